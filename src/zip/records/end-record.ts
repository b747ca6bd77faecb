import { EOFException, ZipException } from '../../io/exceptions.js';
import type { Archive } from '../reading/archive.js';
import { Central, End, End64, int32, int64, isRecord, Local, Locator, SeeZip64, uint16, uint32 } from './layout.js';

/** What the end of an archive says about its central directory. */
export interface EndRecord {
  /** Where the record stands, and so where the directory ends. */
  readonly position: number;
  readonly entryCount: number;
  readonly directoryLength: number;
  /** Counted from the start of the archive, which other data may precede. */
  readonly directoryOffset: number;
  readonly comment: Uint8Array;
}

/** How far from the end the JDK looks: the record and the longest comment make 65,557, and it overshoots a little. */
const SEARCH_LENGTH = 65_636;
/** Most archives have a short comment or none, so this much is tried first. */
const FIRST_SEARCH_LENGTH = 256;

/** Finds the last end record that makes sense, and follows it to its Zip64 twin if it has one. */
export function findEndRecord(archive: Archive): EndRecord {
  if (archive.length === 0) throw new ZipException('zip file is empty');
  const end = searchLast(archive, FIRST_SEARCH_LENGTH) ?? searchLast(archive, SEARCH_LENGTH);
  if (end === null) throw new ZipException('zip END header not found');
  return readZip64Twin(archive, end) ?? end;
}

function searchLast(archive: Archive, length: number): EndRecord | null {
  const start = Math.max(archive.length - length, 0);
  const bytes = archive.slice(start, length);
  for (let at = bytes.length - End.Length; at >= 0; at--) {
    if (int32(bytes, at) !== End.Signature) continue;
    const commentStart = at + End.Length;
    const commentEnd = commentStart + uint16(bytes, at + End.CommentLength);
    const end = {
      position: start + at,
      entryCount: uint16(bytes, at + End.EntryCount),
      directoryLength: uint32(bytes, at + End.DirectoryLength),
      directoryOffset: uint32(bytes, at + End.DirectoryOffset),
      comment: bytes.subarray(commentStart, commentEnd),
    };
    // A record that does not end with the file is either followed by other data, or is itself part of a comment.
    if (commentEnd !== bytes.length && !pointsToHeaders(archive, end)) continue;
    if (commentEnd > bytes.length) throw new EOFException();
    return end;
  }
  return null;
}

function pointsToHeaders(archive: Archive, end: EndRecord): boolean {
  const directory = end.position - end.directoryLength;
  const first = directory - end.directoryOffset;
  return (
    first >= 0 &&
    isRecord(archive.slice(directory, 4), Central.Signature) &&
    isRecord(archive.slice(first, 4), Local.Signature)
  );
}

/** The Zip64 end record, if a locator leads to one and it agrees with each field of `end` that has a value. */
function readZip64Twin(archive: Archive, end: EndRecord): EndRecord | null {
  if (end.position < Locator.Length) return null;
  const locator = archive.slice(end.position - Locator.Length, Locator.Length);
  if (!isRecord(locator, Locator.Signature, Locator.Length)) return null;
  const position = int64(locator, Locator.EndOffset);
  if (position < 0) return null;
  const record = archive.slice(position, End64.Length);
  if (!isRecord(record, End64.Signature, End64.Length)) return null;

  const entryCount = int64(record, End64.EntryCount);
  const directoryLength = int64(record, End64.DirectoryLength);
  const directoryOffset = int64(record, End64.DirectoryOffset);
  const agrees =
    [entryCount, SeeZip64.Short].includes(end.entryCount) &&
    [directoryLength, SeeZip64.Long].includes(end.directoryLength) &&
    [directoryOffset, SeeZip64.Long].includes(end.directoryOffset);
  return agrees ? { position, entryCount, directoryLength, directoryOffset, comment: end.comment } : null;
}
