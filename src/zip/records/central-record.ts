import { NO_BYTES } from '../../io/bytes.js';
import { EOFException, ZipException } from '../../io/exceptions.js';
import { fitsInEntry, type Header, isReadable, unreadableError, whyJdkCannotRead } from './entry-checks.js';
import { decodeName, decodeText, malformedTextError, nameChecksum, quote } from './entry-text.js';
import { blocksOf, Tag } from './extra-field.js';
import {
  Central,
  DESCRIPTOR_SIGNATURE,
  Flag,
  Host,
  int32,
  int64,
  isRecord,
  Local,
  MAX_RECORD_LENGTH,
  Method,
  SeeZip64,
  uint16,
  uint32,
} from './layout.js';
import type { RangeParser } from './parsers.js';
import { type Rules, tolerate } from './rules.js';

/** An entry of the central directory. */
export interface CentralRecord extends Header {
  readonly comment: string | null;
  readonly host: number;
  readonly versionNeeded: number;
  readonly externalAttributes: number;
  /** The part of a split archive in which the entry starts. */
  readonly disk: number;
  /** Whether that part is not the one in hand. */
  isInOtherPart: boolean;
  /** Its place in the directory. */
  readonly index: number;
  readonly nameChecksum: number;
  readonly hasAnsiTwin: boolean;
  /** Where the local header stands in the file. */
  position: number;
  /** Where the next thing in the file starts, which need not be the directory's next entry. */
  limit: number;
}

/** The fields that a Zip64 block can replace, in its order (§4.5.3), and the JDK's complaint if one is negative. */
const WIDE_FIELDS = [
  ['size', 'Invalid zip64 extra block size value'],
  ['compressedSize', 'Invalid zip64 extra block compressed size value'],
  ['position', 'Invalid zip64 extra block LOC OFFSET value'],
] as const;

/** MS-DOS, NTFS (by APPNOTE's number and by Info-ZIP's), and VFAT. */
const DOS_HOSTS = [0, 10, 11, 14];

/** PKZIP for Windows 2.5, 2.6 and 4.0, which call their host MS-DOS. */
const ANSI_VERSIONS = [25, 26, 40];

/** With the longest name and extra field. */
const MAX_LOCAL_HEADER_LENGTH = Local.Length + 2 * 0xffff;

export function centralHeaderError(problem: string, cause?: ZipException): ZipException {
  return new ZipException(`invalid CEN header (${problem})`, cause);
}

export function overlapError(record: CentralRecord): ZipException {
  return new ZipException(
    `The entry ${quote(record.name)} overlaps what follows it: the archive is damaged, or a zip bomb`,
  );
}

/** The length of the record whose fixed part is at `start`, with its name, extra field and comment. */
export function centralRecordLength(bytes: Uint8Array, start: number): number {
  const nameLength = uint16(bytes, start + Central.NameLength);
  const extraLength = uint16(bytes, start + Central.ExtraLength);
  return Central.Length + nameLength + extraLength + uint16(bytes, start + Central.CommentLength);
}

/** Whether the writer of the record at `start` puts the name in the OEM code page here, and in ANSI in the local header. */
export function hasAnsiTwin(bytes: Uint8Array, start: number): boolean {
  if (bytes[start + Central.Host] !== Host.Dos || uint16(bytes, start + Central.Flags) & Flag.Utf8) return false;
  return ANSI_VERSIONS.includes(bytes[start + Central.Version]);
}

/**
 * Parses and checks the record at `start`, whose fixed part must lie inside `bytes`. Its `position` is still an offset
 * in the archive. `offset`, the record's own in the directory, is for a message.
 */
export function parseCentralRecord(
  bytes: Uint8Array,
  start: number,
  offset: number,
  index: number,
  rules: Rules,
): CentralRecord {
  if (int32(bytes, start) !== Central.Signature) throw centralHeaderError('bad signature');
  const nameStart = start + Central.Length;
  const extraStart = nameStart + uint16(bytes, start + Central.NameLength);
  const commentStart = extraStart + uint16(bytes, start + Central.ExtraLength);
  const end = commentStart + uint16(bytes, start + Central.CommentLength);
  const flags = uint16(bytes, start + Central.Flags);
  const host = bytes[start + Central.Host];
  const extra = extraStart === commentStart ? NO_BYTES : bytes.subarray(extraStart, commentStart);
  const name = decodeName(bytes.subarray(nameStart, extraStart), flags, extra, DOS_HOSTS.includes(host), rules);
  const isAsciiOnly = hasAnsiTwin(bytes, start);
  const record: CentralRecord = {
    name: name ?? '',
    flags,
    method: uint16(bytes, start + Central.Method),
    dosTime: uint32(bytes, start + Central.DosTime),
    crc: uint32(bytes, start + Central.Crc),
    compressedSize: uint32(bytes, start + Central.CompressedSize),
    size: uint32(bytes, start + Central.Size),
    extra,
    isUnzip: rules.isUnzip,
    comment:
      end > commentStart
        ? decodeText(bytes.subarray(commentStart, end), flags, extra, Tag.UnicodeComment, rules)
        : null,
    host,
    versionNeeded: bytes[start + Central.VersionNeeded],
    externalAttributes: uint32(bytes, start + Central.ExternalAttributes),
    disk: uint16(bytes, start + Central.Disk),
    isInOtherPart: false,
    index,
    nameChecksum: rules.isUnzip ? nameChecksum(bytes, isAsciiOnly, nameStart, extraStart) : 0,
    hasAnsiTwin: isAsciiOnly,
    position: uint32(bytes, start + Central.LocalOffset),
    limit: 0,
  };

  if (!rules.isUnzip) checkJdkCanRead(record);
  if (end > Math.min(start + MAX_RECORD_LENGTH, bytes.length) || !fitsInEntry(record.name, extra, record.comment)) {
    throw centralHeaderError('bad header size');
  }
  readZip64Block(record, offset, rules);
  const isCommentBad = record.comment === null && end > commentStart && !rules.isUnzip;
  if (name === null || isCommentBad) throw malformedTextError('invalid CEN header (bad entry name or comment)', rules);
  return record;
}

function checkJdkCanRead(record: CentralRecord): void {
  const { flags, method } = record;
  if (isReadable(record) && method !== Method.Deflate64) return;
  const problem = flags & Flag.Encrypted ? 'encrypted entry' : `bad compression method: ${method}`;
  throw centralHeaderError(problem, whyJdkCannotRead(record));
}

function readZip64Block(record: CentralRecord, offset: number, rules: Rules): void {
  const { extra } = record;
  const hasWideField = Math.max(record.size, record.compressedSize, record.position) === SeeZip64.Long;
  const wide = hasWideField ? WIDE_FIELDS.filter(([field]) => record[field] === SeeZip64.Long) : [];
  const wantedLength = 8 * wide.length + (record.disk === SeeZip64.Short ? 4 : 0);
  if (extra.length === 0) {
    if (wantedLength > 0) throw new ZipException('Invalid CEN header (invalid zip64 extra len size)');
    return;
  }

  for (const { tag, start, end } of blocksOf(extra)) {
    if (end > extra.length) {
      const where = `0x${tag.toString(16).padStart(4, '0')} at ${offset}`;
      const message = `Invalid CEN header (invalid extra data field size for tag: ${where})`;
      return tolerate(rules, 'An extra field ends in the middle of a block', message);
    }
    if (tag !== Tag.Zip64) continue;
    if (end - start !== wantedLength) {
      const message = 'Invalid CEN header (invalid zip64 extra data field size)';
      if (end - start < 8 * wide.length) throw new ZipException(message);
      tolerate(rules, 'A Zip64 field holds more than its header asks for', message);
    }
    wide.forEach(([field, complaint], index) => {
      record[field] = int64(extra, start + 8 * index);
      if (record[field] < 0) throw new ZipException(complaint);
    });
  }
}

/** The compressed size, as far as the entry's space in the file bears it out. These add up to the file's size at most. */
export function plausibleLength({ compressedSize, position, limit }: CentralRecord): number {
  return Math.max(Math.min(compressedSize, limit - position), 0);
}

/** Reads an entry's local header, and returns where its data starts. Every reader of a listed entry begins here. */
export function* locateData(record: CentralRecord): RangeParser<number> {
  if (!isReadable(record)) throw unreadableError(record);
  const { position, compressedSize, limit } = record;
  const runEnd = Math.min(
    position + MAX_LOCAL_HEADER_LENGTH + compressedSize,
    Math.max(limit, position + compressedSize),
  );
  const header = yield { position, length: Local.Length, runEnd };
  if (header.length < Local.Length) throw new EOFException();
  if (!isRecord(header, Local.Signature)) {
    throw new ZipException('ZipFile invalid LOC header (bad signature)', record.isInOtherPart ? splitError() : null);
  }
  const nameLength = uint16(header, Local.NameLength);
  const start = position + Local.Length + nameLength + uint16(header, Local.ExtraLength);
  if (record.isUnzip) {
    if (start + compressedSize > limit) throw overlapError(record);
    const name = yield { position: position + Local.Length, length: nameLength, runEnd };
    if (nameChecksum(name, record.hasAnsiTwin) !== record.nameChecksum) {
      throw new ZipException(
        `The entry ${quote(record.name)} has another name in its local header: the archive is damaged`,
      );
    }
    if (compressedSize === 0) yield* confirmEmpty(record, header, start, runEnd);
  }
  return start;
}

/** A record that damage has filled with zeros passes for an empty entry, CRC and all. The local CRC tells them apart. */
function* confirmEmpty(record: CentralRecord, header: Uint8Array, start: number, runEnd: number): RangeParser<void> {
  let crc = int32(header, Local.Crc);
  if (uint16(header, Local.Flags) & Flag.HasDescriptor && start + 8 <= record.limit) {
    const descriptor = yield { position: start, length: 8, runEnd };
    crc = int32(descriptor, isRecord(descriptor, DESCRIPTOR_SIGNATURE) ? 4 : 0);
  }
  if (crc === 0) return;
  throw new ZipException(
    `The entry ${quote(record.name)} is empty, but not by its local header: the archive is damaged`,
  );
}

export function encryptedDirectoryError(): ZipException {
  return new ZipException("The zip archive's directory is encrypted, which is not supported");
}

export function splitError(): ZipException {
  return new ZipException('This is the last part of a split archive: join the parts with `zip -s 0`');
}
