import { concatenate, NO_BYTES } from '../../io/bytes.js';
import { EOFException, ZipException } from '../../io/exceptions.js';
import { centralRecordLength, encryptedDirectoryError, hasAnsiTwin } from './central-record.js';
import {
  checkEntryCrc,
  checkEntrySize,
  fitsInEntry,
  type Header,
  isReadable,
  type Totals,
  unreadableError,
  whyJdkCannotRead,
} from './entry-checks.js';
import { decodeName, malformedTextError, nameChecksum } from './entry-text.js';
import { Tag, wholeBlocksOf } from './extra-field.js';
import {
  Central,
  DESCRIPTOR_SIGNATURE,
  End,
  End64,
  Flag,
  int32,
  int64,
  isRecord,
  Local,
  Method,
  SeeZip64,
  uint16,
  uint32,
  UNSPLIT_SIGNATURE,
} from './layout.js';
import { notZipError, type StreamParser } from './parsers.js';
import { type Rules, unzipHint } from './rules.js';

/** What stands before an entry's data. With a descriptor, its totals are 0 unless the writer knew them. */
export interface LocalHeader extends Header {
  /** Whether the CRC and sizes follow the data. */
  readonly hasDescriptor: boolean;
  /** Whether the header announces 64-bit sizes. */
  isZip64: boolean;
}

/** How much other data, such as an APK's signatures, may stand before the directory or the end record. */
const MAX_GAP_LENGTH = 2 ** 20;

/** What a data descriptor's two sizes take. */
const enum Sizes {
  Narrow = 8,
  Wide = 16,
}

/** Sums up a list of names, whatever their order. */
class NameTally {
  count = 0;
  sum = 0;
  asciiSum = 0;

  add(bytes: Uint8Array, length = bytes.length): void {
    this.count++;
    this.sum = (this.sum + nameChecksum(bytes, false, 0, length)) | 0;
    this.asciiSum = (this.asciiSum + nameChecksum(bytes, true, 0, length)) | 0;
  }
}

/** Parses all that stands between the entries' data, for a reader that goes from front to back. */
export class StreamFraming {
  /** After the end: what was read in place of a header. */
  lookahead: Uint8Array[] = [];
  private isAtStart = true;
  private hasEnded = false;
  /** Of the entries so far, to compare with the directory, which may list them in any order. */
  private readonly names = new NameTally();
  private isDirectoryEncrypted = false;

  constructor(private readonly rules: Rules) {}

  /** Reads the next local header, or returns `null` if the entries are over. */
  *readHeader(): StreamParser<LocalHeader | null> {
    if (this.hasEnded) return null;
    const { rules, isAtStart } = this;
    this.isAtStart = false;
    let record = yield Local.Length;
    if (
      isAtStart &&
      rules.isUnzip &&
      [DESCRIPTOR_SIGNATURE, UNSPLIT_SIGNATURE].some((mark) => isRecord(record, mark))
    ) {
      record = concatenate([record.subarray(4), yield 4]);
    }
    if (isRecord(record, Local.Signature, Local.Length)) {
      this.lookahead = [];
      return yield* this.readRestOfHeader(record);
    }

    if (rules.isUnzip) {
      if (isAtStart && record.length === 0) throw new EOFException('Not a zip archive: it is empty');
      if (isAtStart && !(record[0] === 0x50 && record[1] === 0x4b)) {
        throw notZipError(record, 'it starts with no local header, so only ZipFile could find one in it');
      }
      yield record;
      yield* this.checkDirectory();
      this.hasEnded = true;
    } else if (record.length > 0) {
      this.lookahead.push(record);
    }
    return null;
  }

  private *readRestOfHeader(record: Uint8Array): StreamParser<LocalHeader> {
    const { rules } = this;
    const flags = uint16(record, Local.Flags);
    const extraLength = uint16(record, Local.ExtraLength);
    const nameBytes = yield* this.readExactly(uint16(record, Local.NameLength));
    // The JDK judges the header before it reads the extra field, which only a guess at the name needs.
    const earlyExtra = rules.isUnzip ? yield* this.readExactly(extraLength) : undefined;
    const name = decodeName(nameBytes, flags, earlyExtra ?? NO_BYTES, true, rules);
    if (name === null) throw malformedTextError('invalid LOC header (bad entry name)', rules);
    const header = {
      name,
      flags,
      method: uint16(record, Local.Method),
      dosTime: uint32(record, Local.DosTime),
      crc: uint32(record, Local.Crc),
      compressedSize: uint32(record, Local.CompressedSize),
      size: uint32(record, Local.Size),
      extra: NO_BYTES as Uint8Array,
      isUnzip: rules.isUnzip,
      hasDescriptor: (flags & Flag.HasDescriptor) !== 0,
      isZip64: false,
    };
    if (!rules.isUnzip) checkJdkCanRead(header);
    header.extra = earlyExtra ?? (yield* this.readExactly(extraLength));
    readZip64Block(header);

    if (rules.isUnzip) {
      const isSound = fitsInEntry(name, header.extra, null) && header.compressedSize >= 0;
      if (!isSound) throw new ZipException('invalid LOC header (bad header size)');
      this.names.add(nameBytes);
      if (flags & Flag.EncryptedDirectory && flags & Flag.Encrypted) this.isDirectoryEncrypted = true;
    }
    return header;
  }

  /** After an entry's data: reads its descriptor, if it has one, into `claimed`, and compares that with `actual`. */
  *finishEntry(header: LocalHeader, claimed: Totals, actual: Totals): StreamParser<void> {
    const { rules } = this;
    if (header.method === Method.Stored && !rules.isUnzip) {
      // The JDK takes the size for the length, and checks the CRC when it has read a last byte.
      return actual.size > 0 ? checkEntryCrc(claimed.crc, actual.crc) : undefined;
    }
    const hint = header.hasDescriptor ? yield* this.readDescriptor(header, claimed, actual) : null;
    if (!isReadable(header)) return;
    try {
      checkEntrySize('size', claimed.size, actual.size, rules.isUnzip);
    } catch (error) {
      if (hint) (error as Error).cause = hint;
      throw error;
    }
    checkEntrySize('compressed size', claimed.compressedSize, actual.compressedSize, rules.isUnzip);
    checkEntryCrc(claimed.crc, actual.crc);
  }

  /** §4.3.9: [signature] CRC, compressed size, size. Returns a hint if the sizes seem not to be as wide as the JDK expects. */
  private *readDescriptor(header: LocalHeader, claimed: Totals, actual: Totals): StreamParser<ZipException | null> {
    const shouldBeWide = header.isZip64 || Math.max(actual.size, actual.compressedSize) > SeeZip64.Long;
    const guessesWidth = this.rules.isUnzip && isReadable(header);
    const first = yield* this.readExactly(8 + (shouldBeWide && !guessesWidth ? Sizes.Wide : Sizes.Narrow));
    const start = int32(first, 0) === DESCRIPTOR_SIGNATURE ? 8 : 4;
    let sizes = first.subarray(start);

    const isWideSoFar = int64(sizes, 0) === actual.compressedSize;
    const isNarrow = uint32(sizes, 0) === actual.compressedSize >>> 0 && uint32(sizes, 4) === actual.size >>> 0;
    let isWide = shouldBeWide;
    if (guessesWidth) {
      const mayBeWide = isWideSoFar || (shouldBeWide && !isNarrow);
      // Writers get the width wrong both ways. For an empty entry both fit so far, but no record starts with a zero.
      if (mayBeWide) sizes = concatenate([sizes, yield Sizes.Wide - sizes.length]);
      isWide = mayBeWide && sizes.length === Sizes.Wide && (!isNarrow || int64(sizes, 8) === actual.size);
    }
    const length = isWide ? Sizes.Wide : Sizes.Narrow;
    if (sizes.length > length) yield sizes.subarray(length);

    claimed.crc = uint32(first, start - 4);
    claimed.compressedSize = isWide ? int64(sizes, 0) : uint32(sizes, 0);
    claimed.size = isWide ? int64(sizes, 8) : uint32(sizes, 4);
    const fitsOtherWidth = isWide ? isNarrow : isWideSoFar;
    return fitsOtherWidth && !guessesWidth && claimed.size !== actual.size
      ? unzipHint("A data descriptor's sizes are not as wide as announced")
      : null;
  }

  /** Reads from the last entry's end to the archive's. Only the directory can tell that no entry was missed. */
  private *checkDirectory(): StreamParser<void> {
    if (this.isDirectoryEncrypted) throw encryptedDirectoryError();
    yield* this.skipTo([Central.Signature, End64.Signature, End.Signature]);
    const listed = new NameTally();
    let isAsciiOnly = false;
    for (;;) {
      const signature = yield* this.readExactly(4);
      yield signature;
      if (!isRecord(signature, Central.Signature)) break;
      const record = yield* this.readExactly(Central.Length);
      const rest = yield* this.readExactly(centralRecordLength(record, 0) - Central.Length);
      listed.add(rest, uint16(record, Central.NameLength));
      isAsciiOnly ||= hasAnsiTwin(record, 0);
    }
    yield* this.skipTo([End.Signature]);
    const end = yield* this.readExactly(End.Length);
    yield uint16(end, End.CommentLength);
    const { count, sum, asciiSum } = this.names;
    if (listed.count !== count || (isAsciiOnly ? listed.asciiSum !== asciiSum : listed.sum !== sum)) {
      const problem =
        listed.count === count
          ? 'other names than the entries have'
          : `${listed.count} entries, but ${count} were found`;
      throw new ZipException(`The zip archive is damaged: its directory lists ${problem}`);
    }
  }

  /** Reads up to the next of these signatures, and leaves it unread. */
  private *skipTo(signatures: number[]): StreamParser<void> {
    const recent = yield* this.readExactly(4);
    for (let skipped = 0; !signatures.includes(int32(recent, 0)); skipped++) {
      if (skipped === MAX_GAP_LENGTH)
        throw new ZipException('The zip archive is damaged: an entry is followed by no record');
      recent.copyWithin(0, 1).set(yield* this.readExactly(1), 3);
    }
    yield recent;
  }

  private *readExactly(length: number): StreamParser<Uint8Array> {
    const bytes = length > 0 ? yield length : NO_BYTES;
    if (bytes.length === length) return bytes;
    throw this.rules.isUnzip ? cutShortError() : new EOFException();
  }
}

export function cutShortError(): EOFException {
  return new EOFException('The zip archive is cut short: it ends before its end record');
}

/** What a read of this entry throws, or `null` if it can be read. */
export function refusalToRead(header: LocalHeader): ZipException | null {
  if (header.isUnzip) return isReadable(header) ? null : unreadableError(header);
  if (header.method === Method.Deflated || header.method === Method.Stored) return null;
  return new ZipException('invalid compression method', whyJdkCannotRead(header));
}

function checkJdkCanRead(header: LocalHeader): void {
  if (header.flags & Flag.Encrypted)
    throw new ZipException('encrypted ZIP entry not supported', whyJdkCannotRead(header));
  if (header.hasDescriptor && header.method !== Method.Deflated) {
    throw new ZipException('only DEFLATED entries can have EXT descriptor', whyJdkCannotRead(header));
  }
}

/** In a local header, the block holds both sizes (§4.5.3). */
function readZip64Block(header: LocalHeader): void {
  if (header.size !== SeeZip64.Long && header.compressedSize !== SeeZip64.Long) return;
  for (const { tag, start, end } of wholeBlocksOf(header.extra)) {
    if (tag !== Tag.Zip64) continue;
    header.isZip64 = true;
    if (end - start < Sizes.Wide) continue;
    header.size = int64(header.extra, start);
    header.compressedSize = int64(header.extra, start + 8);
  }
}
