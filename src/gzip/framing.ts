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

/** Yields the length of each field that it wants, 1 to 4 bytes, and is sent its little-endian value. Returns the next place. */
type Parser = Generator<number, Place, number>;

/**
 * The gzip state machine. It parses headers and trailers, and judges what follows a member. It does no I/O and never
 * sees a body: while it {@link needsInput}, its caller gives it a byte or tells it that there are none.
 */
export class GzipFraming {
  place = Place.Header;
  /** The last complete header. */
  header: GzipHeader | undefined;
  /** The offset just past the last member whose trailer was checked. */
  bytesConsumed = 0;
  /** After a `ZipException`: where the header or the trailer's field starts that is wrong. */
  faultOffset: number | undefined;

  /** How many zeros have followed the last member. */
  padding = 0;

  readonly #trailingData: TrailingData;
  readonly #concatenated: boolean;
  readonly #reservedFlags: number;
  /** Whether to look for a member after the present one. */
  #wantsMember = true;
  #failure: ZipException | undefined;
  #offset = 0;
  #parser!: Parser;
  #fieldLength = 0;
  #fieldLeft = 0;
  /** The last four bytes that it took, little-endian. */
  #recent = 0;
  #headerCrc = 0;
  /** The bytes so far of what may be a later header, in case it is none. */
  #lookahead: number[] = [];

  /** The JDK ignores FLG's reserved bits. RFC 1952 §2.3.1.2 says to refuse them, and `reservedFlags` are refused. */
  constructor(trailingData: TrailingData, concatenated: boolean, reservedFlags = 0) {
    this.#reservedFlags = reservedFlags;
    this.#trailingData = checkTrailingData(trailingData);
    this.#concatenated = concatenated;
    this.#start(this.#readHeader());
  }

  /** Whether the first member, or one after the last trailer, has begun. */
  get isInMember(): boolean {
    return this.place === Place.Header ? !this.header || this.#lookahead.length > 0 : this.place !== Place.End;
  }

  /** Whether it is in a header or a trailer. After a `ZipException` it throws that again. */
  needsInput(): boolean {
    if (this.#failure) throw this.#failure;
    return this.place === Place.Header || this.place === Place.Trailer;
  }

  /** Takes the next byte, signed or not. Throws `ZipException` as soon as a whole field is wrong. */
  accept(byte: number): void {
    this.#offset += 1;
    if (this.header && this.place === Place.Header) {
      if (byte === 0 && this.#lookahead.length === 0 && this.#trailingData === 'gzip') {
        this.padding++;
        return;
      }
      if (this.#lookahead.length < Gzip.MaxTextLength) this.#lookahead.push(byte);
    }
    this.#recent = (this.#recent >>> 8) | (byte << 24);
    this.#headerCrc = crc32OfByte(this.#headerCrc, byte);
    this.#fieldLeft -= 1;
    if (this.#fieldLeft === 0) this.#resume();
  }

  /** The source has no more bytes. Returns whether the data may end here; if not, more may still come. */
  endOfInput(): boolean {
    const mayEnd = this.place === Place.Header && (!this.isInMember || this.#forgivesHeader());
    if (mayEnd) this.place = Place.End;
    return mayEnd;
  }

  /** The error for input that may not end here. */
  truncationError(): EOFException {
    return new EOFException(`Unexpected end of file in the GZIP ${this.place === Place.Header ? 'header' : 'trailer'}`);
  }

  /** The body is over after `length` bytes, and the trailer must agree with its output's `crc` and `size`. */
  endBody(length: number, crc: number, size: number): void {
    this.#offset += length;
    this.#start(this.#readTrailer(crc, size));
  }

  /** Has it look for one more member, even if it is not `concatenated` and has stopped after the last. */
  requestMember(): void {
    if (this.#wantsMember || this.#failure) return;
    this.#wantsMember = true;
    if (this.place === Place.Header || this.place === Place.End) this.#start(this.#readHeader());
  }

  /** The bytes after the last member that it took in search of another. Of a damaged header, the first 64 KiB. */
  lookahead(): Uint8Array {
    return concatenate([new Uint8Array(this.padding), new Uint8Array(this.#lookahead)]);
  }

  #start(parser: Parser): void {
    this.#parser = parser;
    this.#resume();
  }

  #resume(): void {
    const { value, done } = this.#parser.next(this.#recent >>> (32 - 8 * this.#fieldLength));
    if (!done) {
      this.#fieldLength = this.#fieldLeft = value;
    } else if (value === Place.Header) {
      this.#start(this.#readHeader());
    } else {
      this.place = value;
    }
  }

  /** RFC 1952 §2.3: ID1 ID2 CM FLG MTIME(4) XFL OS [XLEN(2) extra] [name 0] [comment 0] [CRC16(2)] */
  *#readHeader(): Parser {
    this.place = Place.Header;
    this.#headerCrc = 0;
    if (!this.#wantsMember) {
      // Only strict mode looks at what follows the last member wanted.
      if (this.#trailingData === 'strict') yield 1;
      return this.#noMember();
    }
    // The first header is judged on both magic bytes, as in the JDK. A later one need not wait for the second.
    if (!this.header) {
      if ((yield 2) !== Gzip.Magic) return this.#badHeader('Not in GZIP format');
    } else if ((yield 1) !== (Gzip.Magic & 0xff) || (yield 1) !== Gzip.Magic >> 8) {
      return this.#noMember();
    }
    if ((yield 1) !== Gzip.DeflateMethod) return this.#badHeader('Unsupported compression method');
    const flags = yield 1;
    if (flags & this.#reservedFlags) {
      return this.padding
        ? Place.End
        : this.#fail(new ZipException(`Reserved header flags are set (0x${flags.toString(16)})`));
    }
    const mtime = yield 4;
    const os = (yield 2) >> 8;
    const extra = flags & GzipFlag.Extra ? new Uint8Array(yield 2) : null;
    for (let i = 0; extra && i < extra.length; i++) extra[i] = yield 1;
    // One loop for both texts, because `yield*` would treble the time that each byte takes.
    const texts: (string | null)[] = [null, null];
    for (let i = 0; i < 2; i++) {
      if (!(flags & (i === 0 ? GzipFlag.Name : GzipFlag.Comment))) continue;
      // Joined once, since a string built by `+` can take 32 bytes for a character.
      const characters = [];
      for (let byte; (byte = yield 1);) {
        if (characters.length < Gzip.MaxTextLength) characters.push(String.fromCharCode(byte));
      }
      texts[i] = characters.join('');
    }
    if (flags & GzipFlag.HeaderCrc && (this.#headerCrc & 0xffff) !== (yield 2))
      return this.#badHeader('Corrupt GZIP header');
    const [name, comment] = texts;
    const offset = this.bytesConsumed + this.padding;
    this.header = { name, fileName: name && asUtf8(name), comment, extra, mtime, os, flags, offset };
    this.padding = this.#lookahead.length = 0;
    this.#wantsMember = this.#concatenated;
    return Place.Body;
  }

  *#readTrailer(crc: number, size: number): Parser {
    this.place = Place.Trailer;
    // ISIZE is the length modulo 2^32 (RFC 1952 §2.3.1), so it wraps for members of 4 GiB and more.
    if ((yield 4) !== crc >>> 0 || (yield 4) !== size >>> 0) {
      this.#fail(new ZipException('Corrupt GZIP trailer'), this.#offset - 4);
    }
    this.bytesConsumed = this.#offset;
    return Place.Header;
  }

  #noMember(): Place {
    return this.#trailingData === 'strict' ? this.#fail(trailingDataError(this.bytesConsumed)) : Place.End;
  }

  /** Whether a header that is damaged or cut short is only trailing data: after zeros, and to the JDK any later one. */
  #forgivesHeader(): boolean {
    return this.bytesConsumed > 0 && (this.padding > 0 || this.#trailingData === 'lenient');
  }

  #badHeader(message: string): Place {
    return this.#forgivesHeader() ? Place.End : this.#fail(new ZipException(message));
  }

  #fail(failure: ZipException, offset = this.bytesConsumed): never {
    this.#failure = failure;
    this.faultOffset = offset;
    throw failure;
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
