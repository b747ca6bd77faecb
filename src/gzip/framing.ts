import { crc32OfByte } from '../checksum/crc32-update.js';
import { trailingDataError } from '../inflate/errors.js';
import { checkTrailingData, type TrailingData } from '../inflate/options.js';
import { EOFException, ZipException } from '../io/exceptions.js';
import { GZIP_MAGIC, type GzipHeader } from './header.js';

/**
 * Where the framing is. In the first three it wants no bytes, and waits for its caller. The rest are the fields of a
 * member, in their order (RFC 1952 §2.3):
 *
 *   ID1 ID2 CM FLG MTIME(4) XFL OS [XLEN(2) extra] [name 0] [comment 0] [CRC16(2)] ...body... CRC32(4) ISIZE(4)
 */
export const enum Place {
  /** The caller decodes the body, and then calls `endBody`. */
  Body,
  /** A trailer has been checked. The caller chooses `expectMember` or `expectEnd`. */
  AfterMember,
  End,

  Magic,
  Method,
  Flags,
  TimeAndSystem,
  ExtraLength,
  Extra,
  Name,
  Comment,
  HeaderCrc,
  Crc,
  Size,
  /** Strict mode, after the only member: the source must end here. */
  NothingMore,
}

const enum Flag {
  HeaderCrc = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
}

const DEFLATE_METHOD = 8;
const MAX_TEXT_LENGTH = 65536;

function blankHeader(offset: number): GzipHeader {
  return { name: null, comment: null, extra: null, mtime: 0, os: 0, flags: 0, offset };
}

/**
 * The gzip state machine. It parses headers and trailers, and judges what follows a member. It does no I/O and never
 * sees a body: while `wanted` is not 0, its caller gives it bytes or tells it that there are none.
 */
export class GzipFraming {
  place = Place.Magic;
  /** How many bytes it is sure to take next, so that its caller need never read too far. */
  wanted = 2;
  /** The last complete header. */
  header: GzipHeader | undefined;
  /** The offset just past the last member whose trailer was checked. */
  bytesConsumed = 0;
  /** The bytes that it took to see that no member follows: at most two. */
  unused: number[] = [];
  /** The fault that stopped it. The caller must give it no more bytes. */
  failure: ZipException | undefined;

  readonly #trailingData: TrailingData;
  #offset = 0;
  #draft = blankHeader(0);
  /** The last four bytes, little-endian: a field of fewer ends up in the high ones. */
  #recent = 0;
  #headerCrc = 0;
  /** What the CRC field now being read must be. */
  #expectedCrc = 0;
  #expectedSize = 0;

  constructor(trailingData: TrailingData) {
    this.#trailingData = checkTrailingData(trailingData);
  }

  /** Takes the next byte, from 0 to 255. Throws `ZipException` as soon as a whole field is wrong. */
  accept(byte: number): void {
    this.#offset++;
    this.#recent = (this.#recent >>> 8) | (byte << 24);
    this.#headerCrc = crc32OfByte(this.#headerCrc, byte);
    this.wanted--;

    const draft = this.#draft;
    const lastTwo = this.#recent >>> 16;
    const isWhole = this.wanted === 0;
    switch (this.place) {
      case Place.Magic:
        return this.#acceptMagic(byte, isWhole ? lastTwo === GZIP_MAGIC : byte === (GZIP_MAGIC & 0xff));
      case Place.Method:
        return byte === DEFLATE_METHOD
          ? this.#enter(Place.Flags, 1)
          : this.#badHeader('Unsupported compression method');
      case Place.Flags:
        draft.flags = byte;
        return this.#enter(Place.TimeAndSystem, 6);
      case Place.TimeAndSystem:
        if (this.wanted === 2) draft.mtime = this.#recent >>> 0;
        draft.os = byte;
        break;
      case Place.ExtraLength:
        if (!isWhole) return;
        draft.extra = new Uint8Array(lastTwo);
        this.#enter(Place.Extra, lastTwo);
        break;
      case Place.Extra:
        (draft.extra as Uint8Array)[(draft.extra as Uint8Array).length - 1 - this.wanted] = byte;
        break;
      case Place.Name:
        draft.name = this.#acceptText(draft.name ?? '', byte);
        break;
      case Place.Comment:
        draft.comment = this.#acceptText(draft.comment ?? '', byte);
        break;
      case Place.HeaderCrc:
        if (isWhole && lastTwo !== (this.#expectedCrc & 0xffff)) return this.#badHeader('Corrupt GZIP header');
        break;
      case Place.NothingMore:
        this.unused.push(byte);
        return this.#endOfMembers();
      default:
        if (isWhole) this.#checkTrailerField();
        return;
    }
    if (this.wanted === 0) this.#enterNextHeaderField();
  }

  /** The source has no more bytes. Throws `EOFException` unless the data may end here; more may then still come. */
  endOfInput(): void {
    const isBetweenMembers = this.header && this.#offset === this.bytesConsumed;
    if (!isBetweenMembers && !(this.place < Place.Crc && this.#forgivesHeader())) throw new EOFException();
    this.#enter(Place.End, 0);
  }

  /** The body is over, and the trailer must agree with its output's `crc` and `size`. */
  endBody(compressedSize: number, crc: number, size: number): void {
    this.#offset += compressedSize;
    this.#expectedCrc = crc | 0;
    // ISIZE is the length modulo 2^32 (RFC 1952 §2.3.1), so it wraps for members of 4 GiB and more.
    this.#expectedSize = size | 0;
    this.#enter(Place.Crc, 4);
  }

  /** After a member: look for another. This may follow `expectEnd`, and then takes back its verdict. */
  expectMember(): void {
    const [taken] = this.unused;
    this.unused = [];
    this.failure = undefined;
    this.#draft = blankHeader((this.#offset = this.bytesConsumed));
    this.#headerCrc = 0;
    this.#enter(Place.Magic, 2);
    if (taken !== undefined) this.accept(taken);
  }

  /** After a member: no other is wanted. Only strict mode looks at what follows. */
  expectEnd(): void {
    if (this.#trailingData === 'strict') this.#enter(Place.NothingMore, 1);
    else this.#enter(Place.End, 0);
  }

  #enter(place: Place, wanted: number): void {
    this.place = place;
    this.wanted = wanted;
  }

  #acceptMagic(byte: number, matches: boolean): void {
    this.unused.push(byte);
    // The first header is judged on both bytes, as in the JDK. A later one need not wait for the second.
    if (!matches && this.header) return this.#endOfMembers();
    if (this.wanted > 0) return;
    if (!matches) return this.#badHeader('Not in GZIP format');
    this.unused = [];
    this.#enter(Place.Method, 1);
  }

  /** Returns a zero-terminated field with one more byte. */
  #acceptText(text: string, byte: number): string {
    if (byte === 0) return text;
    this.wanted = 1;
    return text.length < MAX_TEXT_LENGTH ? text + String.fromCharCode(byte) : text;
  }

  #enterNextHeaderField(): void {
    const { place } = this;
    const { flags } = this.#draft;
    this.#expectedCrc = this.#headerCrc;
    if (place < Place.ExtraLength && flags & Flag.Extra) return this.#enter(Place.ExtraLength, 2);
    if (place < Place.Name && flags & Flag.Name) return this.#enter(Place.Name, 1);
    if (place < Place.Comment && flags & Flag.Comment) return this.#enter(Place.Comment, 1);
    if (place < Place.HeaderCrc && flags & Flag.HeaderCrc) return this.#enter(Place.HeaderCrc, 2);
    this.header = this.#draft;
    this.#enter(Place.Body, 0);
  }

  #checkTrailerField(): void {
    const isCrc = this.place === Place.Crc;
    if (this.#recent !== (isCrc ? this.#expectedCrc : this.#expectedSize)) {
      throw (this.failure = new ZipException('Corrupt GZIP trailer'));
    }
    if (isCrc) return this.#enter(Place.Size, 4);
    this.bytesConsumed = this.#offset;
    this.#enter(Place.AfterMember, 0);
  }

  /** The JDK takes a later header that is cut or damaged for the end of the data. */
  #forgivesHeader(): boolean {
    return this.header !== undefined && this.#trailingData === 'lenient';
  }

  #badHeader(message: string): void {
    if (!this.#forgivesHeader()) throw (this.failure = new ZipException(message));
    this.#enter(Place.End, 0);
  }

  /** What follows the last member is not another. */
  #endOfMembers(): void {
    if (this.#trailingData === 'strict') throw (this.failure = trailingDataError(this.bytesConsumed));
    this.#enter(Place.End, 0);
  }
}
