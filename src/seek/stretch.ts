import { Deflate } from '../format/deflate.js';
import { NO_BYTES } from '../io/bytes.js';

/** The most decoded bytes in a stretch. One is held whole until it has been checked, so this bounds a read's memory. */
export const MAX_STRETCH_LENGTH = 4 * 1024 * 1024;

/** What lies at the start of a stretch. The values are those of the saved index. */
export const enum Start {
  /** A member's header. */
  Member = 0,
  /** A DEFLATE block inside a member. */
  Block = 1,
  /** Nothing that a decoder can start at: it must come through the stretch before. */
  Continued = 2,
}

/** A part of the decoded data that is checked as one. */
export interface Stretch {
  start: Start;
  /** Where it starts in the decoded data. */
  position: number;
  /** Where it starts in the gzip file. */
  offset: number;
  /** The CRC-32, signed, of its decoded bytes. A `.gzi` has none: its stretches are whole members, with their own. */
  crc: number | undefined;

  // These four are 0 or empty unless it starts at a block.
  /** How many low bits of the byte at `offset` belong to the block before. */
  bitOffset: number;
  /** The member's last 32 KiB before the block, as raw DEFLATE data. */
  window: Uint8Array;
  /** The CRC-32, signed, and the length modulo 2^32 of the member's data before the block, for checking its trailer. */
  memberCrc: number;
  memberSize: number;
}

export function newStretch(start: Start, position: number, offset: number): Stretch {
  return { start, position, offset, crc: undefined, bitOffset: 0, window: NO_BYTES, memberCrc: 0, memberSize: 0 };
}

/** What any kind of index says about a gzip file. */
export interface StretchTable {
  /** In order. The first is the start of the file. */
  stretches: Stretch[];
  /** The length of the decoded data. */
  size: number;
  /** Where the last member ends. */
  membersEnd: number;
  /** The length of the file, with anything that follows its members. */
  compressedSize: number;
}

/** Where a stretch ends in the decoded data. */
export function endPosition({ stretches, size }: StretchTable, number: number): number {
  return stretches[number + 1]?.position ?? size;
}

/** Where the bytes of the file end that a stretch needs. It may share the last with the next stretch. */
export function endOffset({ stretches, membersEnd }: StretchTable, number: number): number {
  const next = stretches[number + 1];
  return next ? next.offset + Math.sign(next.bitOffset) : membersEnd;
}

/** The number of the stretch that holds the decoded byte at `position`. */
export function findStretch({ stretches }: StretchTable, position: number): number {
  let low = 0;
  for (let high = stretches.length; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (stretches[middle].position <= position) low = middle;
    else high = middle;
  }
  return low;
}

/** Whether a table could be that of a gzip file. None of its numbers is trusted until this holds. */
export function isPlausible(table: StretchTable): boolean {
  const { stretches, size, membersEnd, compressedSize } = table;
  const [first] = stretches;
  if (first?.start !== Start.Member || first.position !== 0 || first.offset !== 0) return false;
  if (!Number.isSafeInteger(size) || !Number.isSafeInteger(compressedSize)) return false;
  if (membersEnd > compressedSize || size > Deflate.MaxRatio * membersEnd) return false;
  return stretches.every(({ position, offset }, number) => {
    const length = endPosition(table, number) - position;
    return length >= 0 && length <= MAX_STRETCH_LENGTH && offset <= endOffset(table, number) && offset < membersEnd;
  });
}
