import type { BitReader } from './bit-reader.js';
import { Entry, Table } from './table-layout.js';
import { BYTES, TABLE, WORDS } from './workspace.js';

const enum Fast {
  /** The most bits that a pass reads: a literal from the root table, and a length and a distance with their extras. */
  InputMargin = Table.LiteralRootBits + (15 + 5) + (15 + 13),
  /** What a distance may use of the 32 bits, and still leave enough to look up the next symbol. */
  MaxDistanceBits = 32 - Table.LiteralRootBits,
  LiteralMask = (1 << Table.LiteralRootBits) - 1,
  DistanceMask = (1 << Table.DistanceRootBits) - 1,
}

const bytes = BYTES;
const words = WORDS;
const table = TABLE;

export function decodeFast(reader: BitReader, historyStart: number, written: number, limit: number): number {
  const inLimit = (reader.end - Fast.InputMargin) >> 3;
  const outLimit = limit | 0;
  const floor = historyStart | 0;
  let outPos = written | 0;
  let inPos = reader.position >> 3;
  let count = 24 - (reader.position & 7);
  let bits = (words.getInt32(inPos, true) >>> (reader.position & 7)) | 0;
  let entry = table[bits & Fast.LiteralMask];
  inPos = (inPos + 3) | 0;

  while (inPos <= inLimit && outPos < outLimit) {
    bits |= words.getInt32(inPos, true) << count;
    inPos = (inPos + ((31 - count) >> 3)) | 0;
    count |= 24;

    if (entry & Entry.Literal) {
      bytes[outPos] = entry >> Entry.ValueShift;
      outPos = (outPos + 1) | 0;
      bits = (bits >>> entry) | 0;
      count = (count - (entry & Entry.BitCountMask)) | 0;
      entry = table[bits & Fast.LiteralMask];
      if (entry & Entry.Literal) {
        bytes[outPos] = entry >> Entry.ValueShift;
        outPos = (outPos + 1) | 0;
        bits = (bits >>> entry) | 0;
        count = (count - (entry & Entry.BitCountMask)) | 0;
        entry = table[bits & Fast.LiteralMask];
        continue;
      }
      bits |= words.getInt32(inPos, true) << count;
      inPos = (inPos + ((31 - count) >> 3)) | 0;
      count |= 24;
    }

    if (entry & (Entry.Link | Entry.EndOfBlock | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits >>> Table.LiteralRootBits) & ~(-1 << entry))];
      }
      if (entry & (Entry.EndOfBlock | Entry.Invalid)) break;
      if (entry & Entry.Literal) {
        bytes[outPos] = entry >> Entry.ValueShift;
        outPos = (outPos + 1) | 0;
        bits = (bits >>> entry) | 0;
        count = (count - (entry & Entry.BitCountMask)) | 0;
        entry = table[bits & Fast.LiteralMask];
        continue;
      }
    }

    const length = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    const lengthBits = entry & Entry.BitCountMask;
    bits = (bits >>> entry) | 0;
    count = (count - lengthBits) | 0;
    entry = table[Table.DistanceStart + (bits & Fast.DistanceMask)];
    bits |= words.getInt32(inPos, true) << count;
    inPos = (inPos + ((31 - count) >> 3)) | 0;
    count |= 24;

    if (entry & (Entry.Link | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits >>> Table.DistanceRootBits) & ~(-1 << entry))];
      }
      if (entry & Entry.Invalid || (entry & Entry.BitCountMask) > Fast.MaxDistanceBits) {
        count = (count + lengthBits) | 0;
        break;
      }
    }
    const distance = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    let from = (outPos - distance) | 0;
    if (from < floor) {
      count = (count + lengthBits) | 0;
      break;
    }
    const matchEnd = (outPos + length) | 0;
    bits = (bits >>> entry) | 0;
    count = (count - (entry & Entry.BitCountMask)) | 0;
    entry = table[bits & Fast.LiteralMask];

    if (distance >= 4) {
      do {
        words.setInt32(outPos, words.getInt32(from, true), true);
        words.setInt32((outPos + 4) | 0, words.getInt32((from + 4) | 0, true), true);
        words.setInt32((outPos + 8) | 0, words.getInt32((from + 8) | 0, true), true);
        words.setInt32((outPos + 12) | 0, words.getInt32((from + 12) | 0, true), true);
        from = (from + 16) | 0;
        outPos = (outPos + 16) | 0;
      } while (outPos < matchEnd);
    } else {
      const pattern = words.getInt32(from, true) & ~(-1 << (distance << 3));
      const word = Math.imul(pattern, distance === 1 ? 0x01010101 : 1 | (1 << (distance << 3)));
      const step = distance === 3 ? 3 : 4;
      do {
        words.setInt32(outPos, word, true);
        outPos = (outPos + step) | 0;
        words.setInt32(outPos, word, true);
        outPos = (outPos + step) | 0;
      } while (outPos < matchEnd);
    }
    outPos = matchEnd;
  }

  reader.position = 8 * inPos - count;
  return outPos;
}
