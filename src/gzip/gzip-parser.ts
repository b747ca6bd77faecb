import { concatenate } from '../io/bytes.js';
import { BareGzipParser, Place } from './bare-gzip-parser.js';
import { Gzip, GzipFlag, type GzipHeader } from './header.js';

export { Place } from './bare-gzip-parser.js';

/** The gzip parser for those who look at members: it keeps their headers, and what it has read past the last. */
export class GzipParser extends BareGzipParser {
  /** The last complete header. */
  header: GzipHeader | undefined;
  // Of the header that is being read. A text is joined once, since one built by `+` can take 32 bytes for a character.
  private extra: number[] = [];
  private name: string[] = [];
  private comment: string[] = [];
  /** The bytes so far of what may be a later header, in case it is none. */
  private nextHeader: number[] = [];

  /** After a `ZipException`: where the header, or the trailer's field, starts that is wrong. */
  get faultOffset(): number | undefined {
    return this.firstFault && (this.place === Place.Header ? this.bytesConsumed : this.bytesTaken - 4);
  }

  override accept(byte: number): void {
    const isLater = this.place === Place.Header && this.bytesConsumed > 0;
    if (isLater && !this.isPadding(byte) && this.nextHeader.length < Gzip.MaxTextLength) this.nextHeader.push(byte);
    super.accept(byte);
  }

  override endOfInput(): void {
    if (this.rule === 'stop' && this.nextHeader.length === 1) this.place = Place.End;
    else super.endOfInput();
  }

  /** Has it look for one more member, even if it is not `concatenated` and has stopped after the last. */
  requestMember(): void {
    if (!this.wantsMember && this.place === Place.End) this.place = Place.Header;
    this.wantsMember = true;
  }

  /** The bytes after the last member that it took in search of another. Of a damaged header, the first 64 KiB. */
  lookahead(): Uint8Array {
    return concatenate([new Uint8Array(this.padding), new Uint8Array(this.nextHeader)]);
  }

  protected override onFieldByte(field: GzipFlag, byte: number): void {
    if (field === GzipFlag.Extra) return void this.extra.push(byte);
    const text = field === GzipFlag.Name ? this.name : this.comment;
    if (text.length < Gzip.MaxTextLength) text.push(String.fromCharCode(byte));
  }

  protected override onHeader(flags: number, mtime: number, os: number): void {
    const name = flags & GzipFlag.Name ? this.name.join('') : null;
    const comment = flags & GzipFlag.Comment ? this.comment.join('') : null;
    const extra = flags & GzipFlag.Extra ? new Uint8Array(this.extra) : null;
    const offset = this.bytesConsumed + this.padding;
    this.header = { name, fileName: name && asUtf8(name), comment, extra, mtime, os, flags, offset };
    this.extra = [];
    this.name = [];
    this.comment = [];
    this.nextHeader = [];
  }
}

/** Reads ISO-8859-1 text again as UTF-8, if it is valid as that. These two built-ins are smaller than any decoder. */
function asUtf8(text: string): string {
  try {
    return decodeURIComponent(escape(text));
  } catch {
    return text;
  }
}
