import { crc32OfByte } from '../checksum/crc32-update.js';
import { trailingDataError } from '../inflate/errors.js';
import { checkTrailingData, type TrailingData } from '../inflate/options.js';
import { concatenate } from '../io/bytes.js';
import { EOFException, ZipException } from '../io/exceptions.js';
import { Gzip, GzipFlag, type GzipHeader } from './header.js';

/** Where the framing is. */
export const enum Place {
  /** In a header, or whatever else follows a member. */
  Header,
  /** The caller decodes the body, and then calls `endBody`. */
  Body,
  Trailer,
  End,
}

/**
 * Yields the length of each field that it wants, 1 to 4 bytes, and is sent the field's little-endian value. It returns
 * at the end of the data, with the fault if there is one.
 */
type Parser = Generator<number, ZipException | undefined, number>;

/**
 * The gzip state machine. It parses headers and trailers, and judges what follows a member. It does no I/O and never
 * sees a body: while it {@link needsInput}, its caller gives it a byte or tells it that there are none.
 */
export class GzipParser {
  place = Place.Header;
  /** The last complete header. */
  header: GzipHeader | undefined;
  /** The offset just past the last member whose trailer was checked. */
  bytesConsumed = 0;
  /** How many zeros have followed that member. Only `trailingData: 'gzip'` looks past them. */
  padding = 0;

  private readonly trailingRule: TrailingData;
  private readonly parser: Parser;
  private firstFault: ZipException | undefined;
  private bytesTaken = 0;
  /** Whether to look for a member after the present one. */
  private wantsMember = true;
  /** The bytes so far of what may be a later header, in case it is none. */
  private nextHeader: number[] = [];

  // The field that the parser waits for.
  private fieldLength = 0;
  private fieldLeft = 0;
  /** The last four bytes, little-endian. */
  private recent = 0;

  // What the stored sums must be.
  private headerCrc = 0;
  private bodyCrc = 0;
  private bodySize = 0;

  /** A header with one of `reservedFlags` is refused. RFC 1952 §2.3.1.2 asks for that, but the JDK refuses none. */
  constructor(trailingData: TrailingData, concatenated: boolean, reservedFlags: number) {
    this.trailingRule = checkTrailingData(trailingData);
    this.parser = this.parseMembers(concatenated, reservedFlags);
    this.sendField();
  }

  /** Whether the first member, or one after the last trailer, has begun. */
  get isInMember(): boolean {
    return this.place === Place.Header ? !this.header || this.nextHeader.length > 0 : this.place !== Place.End;
  }

  /** After a `ZipException`: where the header, or the trailer's field, starts that is wrong. */
  get faultOffset(): number | undefined {
    return this.firstFault && (this.place === Place.Header ? this.bytesConsumed : this.bytesTaken - 4);
  }

  /** Whether it is in a header or a trailer. After a `ZipException` it throws that again. */
  needsInput(): boolean {
    if (this.firstFault) throw this.firstFault;
    return this.place === Place.Header || this.place === Place.Trailer;
  }

  /** Takes the next byte, signed or not. Throws `ZipException` as soon as a whole field is wrong. */
  accept(byte: number): void {
    this.bytesTaken += 1;
    if (this.place === Place.Header) {
      if (byte === 0 && !this.isInMember && this.trailingRule === 'gzip') return void this.padding++;
      if (this.header && this.nextHeader.length < Gzip.MaxTextLength) this.nextHeader.push(byte);
      this.headerCrc = crc32OfByte(this.headerCrc, byte);
    }
    this.recent = (this.recent >>> 8) | (byte << 24);
    this.fieldLeft -= 1;
    if (this.fieldLeft === 0) this.sendField();
  }

  /** The source has no more bytes. Throws `EOFException` unless the data may end here; more may then still come. */
  endOfInput(): void {
    const isInHeader = this.place === Place.Header;
    if (!isInHeader || (this.isInMember && !this.forgivesHeader())) {
      throw new EOFException(`Unexpected end of file in the GZIP ${isInHeader ? 'header' : 'trailer'}`);
    }
    this.place = Place.End;
  }

  /** The body is over after `length` bytes, and the trailer must agree with its output's `crc` and `size`. */
  endBody(length: number, crc: number, size: number): void {
    this.place = Place.Trailer;
    this.bytesTaken += length;
    this.bodyCrc = crc;
    this.bodySize = size;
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

  private sendField(): void {
    const { value, done } = this.parser.next(this.recent >>> (32 - 8 * this.fieldLength));
    if (!done) this.fieldLength = this.fieldLeft = value;
    else if (value) throw (this.firstFault = value);
    else this.place = Place.End;
  }

  /**
   * RFC 1952 §2.3. A file is a series of these:
   *
   *     ID1 ID2 CM FLG MTIME(4) XFL OS [XLEN(2) extra] [name 0] [comment 0] [CRC16(2)] body CRC32(4) ISIZE(4)
   */
  private *parseMembers(concatenated: boolean, reservedFlags: number): Parser {
    const isStrict = this.trailingRule === 'strict';
    // The first header is judged on both magic bytes, as in the JDK. A later one need not wait for the second.
    if ((yield 2) !== Gzip.Magic) return this.badHeader('Not in GZIP format');
    do {
      if ((yield 1) !== Gzip.DeflateMethod) return this.badHeader('Unsupported compression method');
      const flags = yield 1;
      if (flags & reservedFlags) {
        // Not even 'lenient' lets this pass for trailing data.
        return this.padding ? undefined : new ZipException(`Reserved header flags are set (0x${flags.toString(16)})`);
      }
      const mtime = yield 4;
      const os = (yield 2) >> 8;
      const extra = flags & GzipFlag.Extra ? new Uint8Array(yield 2) : null;
      for (let i = 0; extra && i < extra.length; i++) extra[i] = yield 1;
      // One loop for both texts, because `yield*` would treble the time that each byte takes.
      const texts = [];
      for (let flag = GzipFlag.Name; flag <= GzipFlag.Comment; flag *= 2) {
        // Joined once, since a string built by `+` can take 32 bytes for a character.
        const characters = [];
        for (let byte; flags & flag && (byte = yield 1);) {
          if (characters.length < Gzip.MaxTextLength) characters.push(String.fromCharCode(byte));
        }
        texts.push(flags & flag ? characters.join('') : null);
      }
      const [name, comment] = texts;
      if (flags & GzipFlag.HeaderCrc && (this.headerCrc & 0xffff) !== (yield 2)) {
        return this.badHeader('Corrupt GZIP header');
      }
      const offset = this.bytesConsumed + this.padding;
      this.header = { name, fileName: name && asUtf8(name), comment, extra, mtime, os, flags, offset };
      this.nextHeader = [];
      this.headerCrc = this.padding = 0;
      this.wantsMember = concatenated;

      this.place = Place.Body;
      // ISIZE is the length modulo 2^32 (RFC 1952 §2.3.1), so it wraps for members of 4 GiB and more.
      if ((yield 4) !== this.bodyCrc >>> 0 || (yield 4) !== this.bodySize >>> 0)
        return new ZipException('Corrupt GZIP trailer');
      this.bytesConsumed = this.bytesTaken;
      // After the last member that is wanted, only strict mode looks at what follows.
      this.place = this.wantsMember || isStrict ? Place.Header : Place.End;
    } while ((yield 1) === (Gzip.Magic & 0xff) && this.wantsMember && (yield 1) === Gzip.Magic >> 8);
    return isStrict ? trailingDataError(this.bytesConsumed) : undefined;
  }

  /** Whether a header that is damaged or cut short is only trailing data: after zeros, and to the JDK any later one. */
  private forgivesHeader(): boolean {
    return this.bytesConsumed > 0 && (this.padding > 0 || this.trailingRule === 'lenient');
  }

  private badHeader(message: string): ZipException | undefined {
    return this.forgivesHeader() ? undefined : new ZipException(message);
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
