import { Sniff } from '../../codec/sniff.js';
import { EOFException, ZipException } from '../../io/exceptions.js';
import {
  Central,
  DESCRIPTOR_SIGNATURE,
  End,
  End64,
  int32,
  int64,
  isRecord,
  Local,
  Locator,
  SeeZip64,
  uint16,
  uint32,
} from './layout.js';
import { notZipError, type RangeParser } from './parsers.js';
import type { Rules } from './rules.js';

/** What the end of an archive says about its central directory. */
export interface EndRecord {
  /** Where the record stands, and so where the directory ends. */
  readonly position: number;
  /** The number of this part of a split archive, from 0. */
  readonly disk: number;
  readonly entryCount: number;
  readonly directoryLength: number;
  /** Counted from the start of the archive, which other data may precede. */
  readonly directoryOffset: number;
  readonly comment: Uint8Array;
  /** Whether the Zip64 record names a cipher for the directory. */
  readonly isEncrypted?: boolean;
}

/** How far from the end the JDK looks: the record and the longest comment make 65,557, and it overshoots a little. */
const SEARCH_LENGTH = 65_636;
/** Most archives have a short comment or none, so this much is tried first. */
const FIRST_SEARCH_LENGTH = 256;
/** Each costs a read, which may be a request to a server. */
const MAX_FALSE_RECORDS = 16;

/** How much of the end of a file holds all of the end records. */
export const TAIL_LENGTH = SEARCH_LENGTH + Locator.Length + End64.Length;

/** Finds the last end record that makes sense, and follows it to its Zip64 twin if it has one. */
export function* findEndRecord(size: number, rules: Rules): RangeParser<EndRecord> {
  if (size === 0) throw new ZipException('zip file is empty');
  const end = (yield* searchLast(size, FIRST_SEARCH_LENGTH, rules)) ?? (yield* searchLast(size, SEARCH_LENGTH, rules));
  if (end) return end;
  if (!rules.isUnzip) throw new ZipException('zip END header not found');
  const head = yield { position: 0, length: Sniff.Length };
  if (isRecord(head, Local.Signature))
    throw new ZipException('The zip archive is cut short or damaged: it has no end record');
  if (isRecord(head, DESCRIPTOR_SIGNATURE))
    throw new ZipException('The zip archive is cut short, or is the first part of a split one');
  throw notZipError(head, 'it has no end record');
}

function* searchLast(size: number, length: number, rules: Rules): RangeParser<EndRecord | null> {
  const start = Math.max(size - length, 0);
  const bytes = yield { position: start, length: size - start };
  for (let at = bytes.length - End.Length, falseCount = 0; at >= 0 && falseCount < MAX_FALSE_RECORDS; at--) {
    if (int32(bytes, at) !== End.Signature) continue;
    const commentStart = at + End.Length;
    const commentEnd = commentStart + uint16(bytes, at + End.CommentLength);
    const plain = {
      position: start + at,
      disk: uint16(bytes, at + End.Disk),
      entryCount: uint16(bytes, at + End.EntryCount),
      directoryLength: uint32(bytes, at + End.DirectoryLength),
      directoryOffset: uint32(bytes, at + End.DirectoryOffset),
      comment: bytes.subarray(commentStart, commentEnd),
    };
    const end = (yield* readZip64Twin(plain, rules)) ?? plain;
    if (commentEnd === bytes.length) return end;

    // A record that does not end with the file is either followed by other data, or is itself part of a comment.
    const judged = rules.isUnzip ? end : plain;
    if (yield* pointsToHeaders(judged, rules)) {
      if (commentEnd > bytes.length && !rules.isUnzip) throw new EOFException();
      return end;
    }
    if (end !== plain || prefixLengthOf(plain) >= 0) falseCount++;
  }
  return null;
}

/** The length of any data before the archive that its offsets do not count, such as a self-extractor's code. */
export function prefixLengthOf(end: EndRecord): number {
  return end.position - end.directoryLength - end.directoryOffset;
}

function* pointsToHeaders(end: EndRecord, rules: Rules): RangeParser<boolean> {
  const start = prefixLengthOf(end);
  if (start < 0) return false;
  if (rules.isUnzip && end.position === 0) return true;
  if (!isRecord(yield { position: start + end.directoryOffset, length: 4 }, Central.Signature)) return false;
  // The JDK also wants a local header at offset 0, where a self-extractor whose offsets count its code has none.
  return rules.isUnzip || isRecord(yield { position: start, length: 4 }, Local.Signature);
}

/** The Zip64 end record, if a locator leads to one and it agrees with each field of `end` that has a value. */
function* readZip64Twin(end: EndRecord, rules: Rules): RangeParser<EndRecord | null> {
  const locatorPosition = end.position - Locator.Length;
  if (locatorPosition < 0) return null;
  const locator = yield { position: locatorPosition, length: Locator.Length };
  if (!isRecord(locator, Locator.Signature, Locator.Length)) return null;

  // The locator's offset is wrong if data was put before the archive, but the record nearly always stands just before it.
  const stated = int64(locator, Locator.EndOffset);
  for (const position of rules.isUnzip ? [locatorPosition - End64.Length, stated] : [stated]) {
    if (position < 0) continue;
    const record = yield { position, length: End64.Length };
    if (!isRecord(record, End64.Signature, End64.Length)) continue;
    const entryCount = int64(record, End64.EntryCount);
    const directoryLength = int64(record, End64.DirectoryLength);
    const directoryOffset = int64(record, End64.DirectoryOffset);
    const agrees =
      [entryCount, SeeZip64.Short].includes(end.entryCount) &&
      [directoryLength, SeeZip64.Long].includes(end.directoryLength) &&
      [directoryOffset, SeeZip64.Long].includes(end.directoryOffset);
    const disk = uint32(record, End64.Disk);
    if (!agrees) continue;
    const isLong =
      uint16(record, End64.VersionNeeded) >= End64.LongVersion && position + End64.LongLength <= locatorPosition;
    const isEncrypted = isLong && uint16(yield { position: position + End64.Cipher, length: 2 }, 0) !== 0;
    return { position, disk, entryCount, directoryLength, directoryOffset, comment: end.comment, isEncrypted };
  }
  return null;
}
