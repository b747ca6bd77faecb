// The saved index, whose layout is in docs/seeking.md. Files of version 1 must open for ever.
import { crc32 } from '../checksum/crc32-update.js';
import { allocate } from '../io/bytes.js';
import type { ZipException } from '../io/exceptions.js';
import { indexError } from './errors.js';
import { isPlausible, MAX_STRETCH_LENGTH, Start, type Stretch, type StretchTable } from './stretch.js';

/** As in PNG, it shows a transfer that has cleared high bits or changed line ends. */
const MAGIC = [0x89, 0x4a, 0x5a, 0x49, 0x0d, 0x0a, 0x1a, 0x0a];
const VERSION = 1;
const CHECKSUM_LENGTH = 4;
const CONTRADICTION = 'its entries contradict each other';

const enum Header {
  Version = 8,
  Count = 12,
  Size = 16,
  CompressedSize = 24,
  MembersEnd = 32,
  Length = 40,
}

const enum Entry {
  Position = 0,
  Offset = 8,
  Crc = 16,
  Start = 20,
  BitOffset = 21,
  WindowLength = 22,
  MemberCrc = 24,
  MemberSize = 28,
  Length = 32,
}

/** Inexact past 2^53, which no valid field reaches. */
export function getUint64(view: DataView, at: number): number {
  return view.getUint32(at, true) + 2 ** 32 * view.getUint32(at + 4, true);
}

function setUint64(view: DataView, at: number, value: number): void {
  view.setUint32(at, value >>> 0, true);
  view.setUint32(at + 4, Math.floor(value / 2 ** 32), true);
}

export function startsLikeSavedIndex(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => i >= bytes.length || bytes[i] === byte);
}

export function writeSavedIndex({ stretches, size, compressedSize, membersEnd }: StretchTable): Uint8Array {
  let windowStart = Header.Length + stretches.length * Entry.Length;
  const end = stretches.reduce((sum, { window }) => sum + window.length, windowStart);
  const bytes = allocate(end + CHECKSUM_LENGTH);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint32(Header.Version, VERSION, true);
  view.setUint32(Header.Count, stretches.length, true);
  setUint64(view, Header.Size, size);
  setUint64(view, Header.CompressedSize, compressedSize);
  setUint64(view, Header.MembersEnd, membersEnd);
  stretches.forEach((stretch, number) => {
    const at = Header.Length + number * Entry.Length;
    setUint64(view, at + Entry.Position, stretch.position);
    setUint64(view, at + Entry.Offset, stretch.offset);
    view.setInt32(at + Entry.Crc, stretch.crc as number, true);
    view.setUint8(at + Entry.Start, stretch.start);
    view.setUint8(at + Entry.BitOffset, stretch.bitOffset);
    view.setUint16(at + Entry.WindowLength, stretch.window.length, true);
    view.setInt32(at + Entry.MemberCrc, stretch.memberCrc, true);
    view.setUint32(at + Entry.MemberSize, stretch.memberSize, true);
    bytes.set(stretch.window, windowStart);
    windowStart += stretch.window.length;
  });
  view.setInt32(end, crc32(0, bytes, 0, end), true);
  return bytes;
}

/** The table keeps no view of `saved`. */
export function readSavedIndex(saved: Uint8Array): StretchTable {
  checkEnvelope(saved);
  const bytes = new Uint8Array(saved);
  const view = new DataView(bytes.buffer);
  const end = bytes.length - CHECKSUM_LENGTH;
  const entriesEnd = Header.Length + view.getUint32(Header.Count, true) * Entry.Length;
  if (entriesEnd > end) throw damaged('it is too short for its number of entries');

  const stretches: Stretch[] = [];
  let windowStart = entriesEnd;
  for (let at: number = Header.Length; at < entriesEnd; at += Entry.Length) {
    const windowEnd = windowStart + view.getUint16(at + Entry.WindowLength, true);
    const stretch = {
      start: view.getUint8(at + Entry.Start),
      position: getUint64(view, at + Entry.Position),
      offset: getUint64(view, at + Entry.Offset),
      crc: view.getInt32(at + Entry.Crc, true),
      bitOffset: view.getUint8(at + Entry.BitOffset),
      window: bytes.subarray(windowStart, windowEnd),
      memberCrc: view.getInt32(at + Entry.MemberCrc, true),
      memberSize: view.getUint32(at + Entry.MemberSize, true),
    };
    // Junk is refused before it has filled the memory.
    if (!isWellFormed(stretch) || !canFollow(stretch, stretches.at(-1))) throw damaged(CONTRADICTION);
    stretches.push(stretch);
    windowStart = windowEnd;
  }
  const table = {
    stretches,
    size: getUint64(view, Header.Size),
    membersEnd: getUint64(view, Header.MembersEnd),
    compressedSize: getUint64(view, Header.CompressedSize),
  };
  if (windowStart !== end || !isPlausible(table)) throw damaged(CONTRADICTION);
  return table;
}

/** Checks the magic number, the version and the checksum. A later version may lay out all but the first two anew. */
function checkEnvelope(bytes: Uint8Array): void {
  if (!startsLikeSavedIndex(bytes)) throw indexError('Not a gzip index: it lacks the magic number');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = bytes.length < Header.Count ? VERSION : view.getUint32(Header.Version, true);
  if (version !== VERSION) {
    throw indexError(
      `The gzip index has format version ${version}, and only ${VERSION} can be read: it is from a newer release, or damaged`,
    );
  }
  const end = bytes.length - CHECKSUM_LENGTH;
  if (end < Header.Length || view.getInt32(end, true) !== crc32(0, bytes, 0, end)) {
    throw damaged('it is cut short, or its checksum is wrong');
  }
}

function isWellFormed({ start, bitOffset, window, memberCrc, memberSize }: Stretch): boolean {
  if (start === Start.Block) return bitOffset < 8 && window.length > 0;
  return start <= Start.Continued && (bitOffset | window.length | memberCrc | memberSize) === 0;
}

function canFollow({ position }: Stretch, before: Stretch | undefined): boolean {
  return before ? position > before.position && position - before.position <= MAX_STRETCH_LENGTH : position === 0;
}

function damaged(reason: string): ZipException {
  return indexError(`The gzip index is damaged: ${reason}`);
}
