import { crc32OfByte } from '../checksum/crc32-update.js';
import { trailingDataError } from '../inflate/errors.js';
import type { TrailingData } from '../inflate/options.js';
import { EOFException, ZipException } from '../io/exceptions.js';
import { Gzip, GzipFlag } from './header.js';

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
 * With `'stop'` the data ends, with no fault, at whatever does not start with both bytes of the magic number, zeros
 * included. The caller then judges that.
 */
export type TrailingRule = TrailingData | 'stop';

/**
 * Yields the length of each field that it wants, 1 to 4 bytes, and is sent the field's little-endian value. It returns
 * at the end of the data, with the fault if there is one.
 */
type Parser = Generator<number, ZipException | undefined, number>;

/**
 * The gzip state machine. It parses headers and trailers, and judges what follows a member. It does no I/O and never
 * sees a body: while it {@link needsInput}, its caller gives it a byte or tells it that there are none.
 *
 * It keeps nothing of what it reads, which is enough for `gunzip`. `GzipParser` adds that.
 */
export class BareGzipParser {
  /** The offset just past the last member whose trailer was checked. */
  bytesConsumed = 0;
  /** How many zeros have followed that member. Only `trailingData: 'gzip'` looks past them. */
  padding = 0;
  /** The offset of the next byte. In a body, that of the body's start. */
  bytesTaken = 0;

  protected firstFault: ZipException | undefined;
  /** Whether to look for a member after the present one. */
  protected wantsMember = true;
  private readonly parser: Parser;

  // The field that the parser waits for.
  private fieldLength = 0;
  private fieldLeft = 0;
  /** The last four bytes, little-endian. */
  private recent = 0;

  // What the stored sums must be.
  private headerCrc = 0;
  private bodyCrc = 0;
  private bodySize = 0;

  /**
   * A header with one of `reservedFlags` is refused. RFC 1952 §2.3.1.2 asks for that, but the JDK refuses none.
   * With `Place.Body` it starts inside a member.
   */
  constructor(
    public rule: TrailingRule,
    concatenated: boolean,
    reservedFlags: number,
    public place = Place.Header,
  ) {
    this.parser = this.parseMembers(concatenated, reservedFlags);
    this.sendField();
  }

  /** Told each byte of the extra field, the name and the comment. */
  protected onFieldByte?(field: GzipFlag, byte: number): void;

  /** Told when a header is whole. */
  protected onHeader?(flags: number, mtime: number, os: number): void;

  /** Whether it is in a header or a trailer. After a `ZipException` it throws that again. */
  needsInput(): boolean {
    if (this.firstFault) throw this.firstFault;
    return this.place === Place.Header || this.place === Place.Trailer;
  }

  /** Takes the next byte, signed or not. Throws `ZipException` as soon as a whole field is wrong. */
  accept(byte: number): void {
    const isPadding = this.isPadding(byte);
    this.bytesTaken += 1;
    if (isPadding) return void this.padding++;
    if (this.place === Place.Header) this.headerCrc = crc32OfByte(this.headerCrc, byte);
    this.recent = (this.recent >>> 8) | (byte << 24);
    this.fieldLeft -= 1;
    if (this.fieldLeft === 0) this.sendField();
  }

  /** The source has no more bytes. Throws `EOFException` unless the data may end here; more may then still come. */
  endOfInput(): void {
    const isInHeader = this.place === Place.Header;
    if (!this.isBetweenMembers() && !(isInHeader && this.forgivesHeader())) {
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

  /** Whether a member has ended, and nothing but padding has come since. */
  isBetweenMembers(): boolean {
    return this.bytesConsumed > 0 && this.bytesTaken === this.bytesConsumed + this.padding;
  }

  protected isPadding(byte: number): boolean {
    return byte === 0 && this.rule === 'gzip' && this.isBetweenMembers();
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
    // The first header is judged on both magic bytes, as in the JDK. A later one need not wait for the second.
    if (this.place === Place.Header && (yield 2) !== Gzip.Magic) return this.badHeader('Not in GZIP format');
    do {
      // Not a generator of its own, because `yield*` would treble the time that each byte takes.
      if (this.place === Place.Header) {
        if ((yield 1) !== Gzip.DeflateMethod) return this.badHeader('Unsupported compression method');
        const flags = yield 1;
        if (flags & reservedFlags) {
          // Not even 'lenient' lets this pass for trailing data.
          return this.padding ? undefined : new ZipException(`Reserved header flags are set (0x${flags.toString(16)})`);
        }
        const mtime = yield 4;
        const os = (yield 2) >> 8;
        for (let left = flags & GzipFlag.Extra && (yield 2); left > 0; left--) {
          const byte = yield 1;
          this.onFieldByte?.(GzipFlag.Extra, byte);
        }
        for (let flag = GzipFlag.Name; flag <= GzipFlag.Comment; flag *= 2) {
          for (let byte; flags & flag && (byte = yield 1);) this.onFieldByte?.(flag, byte);
        }
        if (flags & GzipFlag.HeaderCrc && (this.headerCrc & 0xffff) !== (yield 2)) {
          return this.badHeader('Corrupt GZIP header');
        }
        this.onHeader?.(flags, mtime, os);
      }
      this.headerCrc = this.padding = 0;
      this.wantsMember = concatenated;

      this.place = Place.Body;
      // ISIZE is the length modulo 2^32 (RFC 1952 §2.3.1), so it wraps for members of 4 GiB and more.
      if ((yield 4) !== this.bodyCrc >>> 0 || (yield 4) !== this.bodySize >>> 0)
        return new ZipException('Corrupt GZIP trailer');
      this.bytesConsumed = this.bytesTaken;
      // After the last member that is wanted, only strict mode looks at what follows.
      this.place = this.wantsMember || this.rule === 'strict' ? Place.Header : Place.End;
    } while ((yield 1) === (Gzip.Magic & 0xff) && this.wantsMember && (yield 1) === Gzip.Magic >> 8);
    return this.rule === 'strict' ? trailingDataError(this.bytesConsumed) : undefined;
  }

  /** Whether a header that is damaged or cut short is only trailing data: after zeros, and to the JDK any later one. */
  private forgivesHeader(): boolean {
    return this.bytesConsumed > 0 && (this.padding > 0 || this.rule === 'lenient');
  }

  private badHeader(message: string): ZipException | undefined {
    return this.forgivesHeader() ? undefined : new ZipException(message);
  }
}
