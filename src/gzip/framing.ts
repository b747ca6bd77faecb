import { crc32OfByte } from '../checksum/crc32-update.js';
import { trailingDataError } from '../inflate/errors.js';
import { checkTrailingData, type TrailingData } from '../inflate/options.js';
import { EOFException, ZipException } from '../io/exceptions.js';
import { Gzip, type GzipHeader } from './header.js';

/** Where the framing is. It wants bytes only in a header or a trailer. */
export const enum Place {
  /** The caller decodes the body, and then calls `endBody`. */
  Body,
  /** A header, or whatever else follows a member. */
  Header,
  Trailer,
  /** A trailer has been checked. The caller calls `proceed`. */
  AfterMember,
  End,
}

const enum Flag {
  HeaderCrc = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
}

/** Yields the length of each field that it wants, 1 to 4 bytes, and is sent its little-endian value. Returns where it ends. */
type Parser = Generator<number, Place, number>;

/**
 * The gzip state machine. It parses headers and trailers, and judges what follows a member. It does no I/O and never
 * sees a body: while `wanted` is not 0, its caller gives it bytes or tells it that there are none.
 */
export class GzipFraming {
  place = Place.Header;
  /** How many bytes it is sure to take next, so that its caller need never read too far. */
  wanted = 0;
  /** The last complete header. */
  header: GzipHeader | undefined;
  /** How much of the source has gone by. The caller adds the length of each body. */
  offset = 0;
  /** The offset just past the last member whose trailer was checked. */
  bytesConsumed = 0;
  /** The last four bytes that it took, little-endian. */
  recent = 0;
  /** The fault that stopped it. The caller must go no further. */
  failure: ZipException | undefined;

  readonly #trailingData: TrailingData;
  #parser!: Parser;
  #fieldLength = 0;
  #headerCrc = 0;

  constructor(trailingData: TrailingData) {
    this.#trailingData = checkTrailingData(trailingData);
    this.proceed(true);
  }

  /** Takes the next byte, signed or not. Throws `ZipException` as soon as a whole field is wrong. */
  accept(byte: number): void {
    this.offset++;
    this.recent = (this.recent >>> 8) | (byte << 24);
    this.#headerCrc = crc32OfByte(this.#headerCrc, byte);
    if (--this.wanted === 0) this.#resume();
  }

  /** The source has no more bytes. Throws `EOFException` unless the data may end here; more may then still come. */
  endOfInput(): void {
    const mayEnd = this.offset === this.bytesConsumed || this.#trailingData === 'lenient';
    if (!this.header || this.place === Place.Trailer || !mayEnd) throw new EOFException();
    this.place = Place.End;
    this.wanted = 0;
  }

  /** The body is over, and the trailer must agree with its output's `crc` and `size`. */
  endBody(crc: number, size: number): void {
    this.place = Place.Trailer;
    this.#parser = this.#readTrailer(crc, size);
    this.#resume();
  }

  /** After a member: look for another, or for the end. After `false`, it may be called again with `true`. */
  proceed(wantsMember: boolean): void {
    this.#headerCrc = 0;
    this.place = Place.Header;
    this.#parser = wantsMember ? this.#readHeader() : this.#readEnd();
    this.#resume();
  }

  #resume(): void {
    const { value, done } = this.#parser.next(this.recent >>> (32 - 8 * this.#fieldLength));
    if (done) this.place = value;
    this.wanted = this.#fieldLength = done ? 0 : value;
  }

  /** Only strict mode looks at what follows the last member wanted. */
  *#readEnd(): Parser {
    if (this.#trailingData === 'strict') yield 1;
    return this.#noMember();
  }

  /** RFC 1952 §2.3: ID1 ID2 CM FLG MTIME(4) XFL OS [XLEN(2) extra] [name 0] [comment 0] [CRC16(2)] */
  *#readHeader(): Parser {
    // The first header is judged on both magic bytes, as in the JDK. A later one need not wait for the second.
    if (!this.header) {
      if ((yield 2) !== Gzip.Magic) this.#fail('Not in GZIP format');
    } else if ((yield 1) !== (Gzip.Magic & 0xff) || (yield 1) !== Gzip.Magic >> 8) {
      return this.#noMember();
    }
    if ((yield 1) !== Gzip.DeflateMethod) return this.#badHeader('Unsupported compression method');
    const flags = yield 1;
    const mtime = yield 4;
    const os = (yield 2) >> 8;
    const extra = flags & Flag.Extra ? new Uint8Array(yield 2) : null;
    for (let i = 0; extra && i < extra.length; i++) extra[i] = yield 1;
    // One loop for both texts, because `yield*` would treble the time that each byte takes.
    const texts: (string | null)[] = [null, null];
    for (let i = 0; i < 2; i++) {
      if (!(flags & (i === 0 ? Flag.Name : Flag.Comment))) continue;
      // Joined once, since a string built by `+` can take 32 bytes for a character.
      const characters = [];
      for (let byte; (byte = yield 1);) {
        if (characters.length < Gzip.MaxTextLength) characters.push(String.fromCharCode(byte));
      }
      texts[i] = characters.join('');
    }
    if (flags & Flag.HeaderCrc && (this.#headerCrc & 0xffff) !== (yield 2))
      return this.#badHeader('Corrupt GZIP header');
    this.header = { name: texts[0], comment: texts[1], extra, mtime, os, flags, offset: this.bytesConsumed };
    return Place.Body;
  }

  *#readTrailer(crc: number, size: number): Parser {
    // ISIZE is the length modulo 2^32 (RFC 1952 §2.3.1), so it wraps for members of 4 GiB and more.
    if ((yield 4) !== crc >>> 0 || (yield 4) !== size >>> 0) this.#fail('Corrupt GZIP trailer');
    this.bytesConsumed = this.offset;
    return Place.AfterMember;
  }

  #noMember(): Place {
    if (this.#trailingData === 'strict') throw (this.failure = trailingDataError(this.bytesConsumed));
    return Place.End;
  }

  /** The JDK takes a later header that is damaged for the end of the data. */
  #badHeader(message: string): Place {
    return this.header && this.#trailingData === 'lenient' ? Place.End : this.#fail(message);
  }

  #fail(message: string): never {
    throw (this.failure = new ZipException(message));
  }
}

/** After the end: the bytes that the framing took to see that no member follows. Of a damaged header, the last four. */
export function bytesLookedAt({ place, offset, bytesConsumed, recent }: GzipFraming): Uint8Array {
  const count = place === Place.Header || place === Place.End ? Math.min(offset - bytesConsumed, 4) : 0;
  return new Uint8Array(count).map((_, i) => recent >>> (8 * (4 - count + i)));
}
