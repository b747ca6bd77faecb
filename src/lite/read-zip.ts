// A small reader of zip archives that are all in memory. It needs only inflate.ts. The sections cited are those of
// PKWARE's APPNOTE.TXT. From jinflate, under the MIT licence.
//
// Each file is a local header and its data. After the last comes the directory, with a record for each file that says
// where it is, and then an end record that says where the directory is. With Zip64, a field that is too narrow for its
// value has all bits set, and the value is elsewhere.
import { check, crc32, decode, type DecodeOptions, limitOf, readBlocks, resized, toBytes } from './inflate.js';

/** What each kind of record starts with. */
const enum Signature {
  Local = 0x04034b50,
  Descriptor = 0x08074b50,
  Record = 0x02014b50,
  Zip64End = 0x06064b50,
  Locator = 0x07064b50,
  End = 0x06054b50,
}

/** The length of each kind's fixed part. */
const enum Length {
  Local = 30,
  Record = 46,
  Zip64End = 56,
  Locator = 20,
  End = 22,
}

/** §4.4.4 */
const enum Flag {
  Encrypted = 1,
  HasDescriptor = 8,
}

/** §4.4.5 */
const enum Method {
  Stored = 0,
  Deflated = 8,
}

/** The systems that made an entry (§4.4.2): MS-DOS, NTFS by two numberings, and VFAT. */
const DOS_HOSTS = [0, 10, 11, 14];

const ZIP64_TAG = 1;
const SEE_ZIP64 = 0xffffffff;
const MAX_COMMENT_LENGTH = 0xffff;
/** V8 gives all longer strings of one length the same hash, so a `Map` of them would take quadratic time. */
const MAX_NAME_LENGTH = 16383;

/** What `filter` is told of a file. */
export interface ZipEntry {
  /** Its path in the archive. */
  getName(): string;
  /** The length of its content. */
  getSize(): number;
}

/** Options of {@link readZip}. `maxOutputBytes` is for all files together. */
export interface ReadZipOptions extends DecodeOptions {
  /** Chooses the files to read. The others are not decoded. */
  filter?: ((entry: ZipEntry) => unknown) | null;
}

/**
 * The files of a zip archive, without its folders, in the archive's order. Every CRC is checked.
 * A name may be absolute or hold `..`: check it before using it as a path.
 * @throws Error if the archive is damaged or of an unknown layout, a name is not UTF-8 or occurs twice, or a file is
 * encrypted or neither stored nor deflated.
 */
export function readZip(
  bytes: Uint8Array | ArrayBuffer,
  options?: ReadZipOptions | null,
): Map<string, Uint8Array<ArrayBuffer>> {
  const archive = toBytes(bytes);
  let allowed = limitOf(options, 'filter');
  const filter = options?.filter;
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  for (const entry of readDirectory(archive)) {
    const { rawName, host, flags, method, crc, size } = entry;
    const name = decodeUtf8(rawName);
    // On Windows, a folder's name may end with a backslash.
    const isFolder = size === 0 && (DOS_HOSTS.includes(host) ? withSlashes(name) : name).endsWith('/');
    if (!isFolder && filter != null && !filter({ getName: () => name, getSize: () => size })) continue;
    // A folder's local header is checked too, since damage may have made a file look like one.
    const stored = locateData(archive, entry);
    if (isFolder) continue;

    check(!(flags & Flag.Encrypted), 'encrypted');
    check(method === Method.Stored || method === Method.Deflated, 'unknown method');
    check(!files.has(name), 'duplicate name');
    allowed -= size;
    check(allowed >= 0, 'output too long');
    // Some writers call an empty file deflated, and give it no data.
    const isDeflated = method === Method.Deflated && stored.length > 0;
    const data = isDeflated ? decode(readBlocks, stored, size) : resized(stored, stored.length);
    check(data.length === size && crc32(data) >>> 0 === crc, 'invalid checksum');
    files.set(name, data);
  }
  return files;
}

/** What the directory says of a file or folder. */
interface Entry {
  /** A character for each byte. */
  rawName: string;
  host: number;
  flags: number;
  method: number;
  crc: number;
  size: number;
  compressedSize: number;
  /** Where its local header starts, and where the next thing in the archive does. */
  start: number;
  end: number;
}

/**
 * Reads the directory's records (§4.3.12).
 *
 *     0 signature   10 method   20 compressed size   28 name's length    32 comment's length        46 name, extra field
 *     5 host        16 CRC      24 size              30 extra's length   42 local header's offset      and comment
 *     8 flags
 */
function readDirectory(archive: Uint8Array): Entry[] {
  const [directoryStart, directoryEnd, prefixLength, entryCount] = findDirectory(archive);
  // Offsets do not count what was put before the archive, such as a self-extractor's code. But if that starts like a
  // zip, and no end record closes it, we have found an archive inside one that is cut short.
  const isInner =
    read(archive, 0, 4) === Signature.Local && read(archive, prefixLength - Length.End, 4) !== Signature.End;
  checkLayout(prefixLength === 0 || (prefixLength > 0 && !isInner));

  const entries: Entry[] = [];
  for (let record = directoryStart; record !== directoryEnd;) {
    const field = (offset: number, width: number): number => read(archive, record + offset, width);
    checkLayout(field(0, 4) === Signature.Record && field(28, 2) <= MAX_NAME_LENGTH);

    // The extra field is a series of blocks: a tag, a length and data. Zip64's has the values in this order (§4.5.3).
    const extraStart = Length.Record + field(28, 2);
    const extraEnd = extraStart + field(30, 2);
    // Of two such blocks, the last counts.
    let block = extraEnd;
    for (let next = extraStart; next < extraEnd; next += 4 + field(next + 2, 2)) {
      if (field(next, 2) === ZIP64_TAG) block = next;
    }
    const blockEnd = block + 4 + field(block + 2, 2);
    let nextValue = block + 4;
    const [size, compressedSize, offset] = [field(24, 4), field(20, 4), field(42, 4)].map((value) => {
      if (value !== SEE_ZIP64) return value;
      nextValue += 8;
      checkLayout(nextValue <= blockEnd && blockEnd <= extraEnd);
      return field(nextValue - 8, 8);
    });

    entries.push({
      rawName: readText(archive, record + Length.Record, field(28, 2)),
      host: field(5, 1),
      flags: field(8, 2),
      method: field(10, 2),
      crc: field(16, 4),
      size,
      compressedSize,
      start: prefixLength + offset,
      end: 0,
    });
    record += extraEnd + field(32, 2);
  }
  // Writers without Zip64 let the count wrap, or stop at its highest value.
  checkLayout([entries.length, entries.length & 0xffff, Math.min(entries.length, 0xffff)].includes(entryCount));

  // Entries may not overlap: a zip bomb has thousands that share their data.
  let end = directoryStart;
  for (const entry of [...entries].sort((a, b) => b.start - a.start)) {
    checkLayout(entry.start + Length.Local + entry.compressedSize <= end);
    entry.end = end;
    end = entry.start;
  }
  return entries;
}

type Directory = [start: number, end: number, prefixLength: number, entryCount: number];

/**
 * Searches backwards for the end record (§4.3.16). Zip64's (§4.3.14) and its locator stand just before it.
 *
 *                signature   part   entry count   directory's length   its offset   comment's length
 *     End record     0         4        10               12                16              20
 *     Zip64's        0        16        32               40                48
 */
function findDirectory(archive: Uint8Array): Directory {
  for (let record = archive.length - Length.End; ; record--) {
    checkLayout(record >= 0 && record >= archive.length - Length.End - MAX_COMMENT_LENGTH);
    if (read(archive, record, 4) !== Signature.End) continue;
    const wideRecord = record - Length.Locator - Length.Zip64End;
    const isZip64 =
      read(archive, record - Length.Locator, 4) === Signature.Locator &&
      read(archive, wideRecord, 4) === Signature.Zip64End;
    const field = (offset: number, width: number, wideOffset: number): number => {
      const value = read(archive, record + offset, width);
      if (!isZip64) return value;
      const wideValue = read(archive, wideRecord + wideOffset, 8);
      checkLayout(value === wideValue || value === 256 ** width - 1);
      return wideValue;
    };
    const end = isZip64 ? wideRecord : record;
    const start = end - field(12, 4, 40);
    const prefixLength = start - field(16, 4, 48);
    // A record whose comment does not end with the file is either followed by other data, or is itself in a comment.
    const isLast = record + Length.End + read(archive, record + 20, 2) === archive.length;
    if (isLast || (prefixLength >= 0 && (end === 0 || read(archive, start, 4) === Signature.Record))) {
      // The parts of a split archive are numbered from 0, and only the last has an end record.
      checkLayout(field(4, 2, 16) === 0);
      return [start, end, prefixLength, field(10, 2, 32)];
    }
  }
}

/**
 * Checks an entry's local header (§4.3.7), and returns the data after it.
 *
 *     0 signature    6 flags    14 CRC    26 name's length    28 extra's length    30 name, extra
 */
function locateData(archive: Uint8Array, { rawName, compressedSize, start, end }: Entry): Uint8Array {
  const field = (offset: number, width: number): number => read(archive, start + offset, width);
  const headerLength = Length.Local + field(26, 2) + field(28, 2);
  const dataStart = start + headerLength;
  checkLayout(field(0, 4) === Signature.Local && dataStart + compressedSize <= end && field(26, 2) === rawName.length);

  // No checksum covers a name, so damage to it shows only against this copy. Some writers turn the slashes in one.
  const localName = readText(archive, start + Length.Local, rawName.length);
  checkLayout(withSlashes(localName) === withSlashes(rawName));

  // A record that damage has filled with zeros passes for an empty file, CRC and all. The CRC's other copy does not.
  // A writer that streams puts that in a descriptor after the data, with or without a signature (§4.3.9).
  const descriptorCrc = headerLength + (field(headerLength, 4) === Signature.Descriptor ? 4 : 0);
  checkLayout(compressedSize > 0 || field(field(6, 2) & Flag.HasDescriptor ? descriptorCrc : 14, 4) === 0);
  return archive.subarray(dataStart, dataStart + compressedSize);
}

/** A little-endian number. Outside the archive it is NaN, which equals nothing. */
function read(archive: Uint8Array, position: number, width: number): number {
  let value = 0;
  while (width--) value = 256 * value + archive[position + width];
  return value;
}

function readText(archive: Uint8Array, position: number, length: number): string {
  return String.fromCharCode(...archive.subarray(position, position + length));
}

function withSlashes(name: string): string {
  return name.replaceAll('\\', '/');
}

/** Unlike `TextDecoder`, these two built-ins are in every engine. */
function decodeUtf8(rawName: string): string {
  try {
    return decodeURIComponent(escape(rawName));
  } catch {
    throw new Error('name is not UTF-8');
  }
}

function checkLayout(isRight: boolean): void {
  check(isRight, 'invalid zip');
}
