import type { Cursor } from '../io/cursor.js';
import type { BitReader } from './bit-reader.js';
import { Entry, Table } from './table-layout.js';

const enum Fast {
  /** A pass refills up to three times. Each reads 4 bytes, and moves on by at most 3. */
  InputMargin = 3 + 3 + 4,
  /** Matches are copied 16 bytes at a time, so a copy can run up to 15 bytes over. Two literals fit in that too. */
  OutputMargin = 16,
  /** Positions must stay int32. Past this one, the careful loop does all the work. */
  MaxPosition = 0x7fff0000,
  /** From this length on, the engine's own copy and fill are worth their call. */
  LongMatch = 96,
  /** What a distance may use of the 32 bits, and still leave enough to look up the next symbol. */
  MaxDistanceBits = 32 - Table.LiteralRootBits,
  LiteralMask = (1 << Table.LiteralRootBits) - 1,
  DistanceMask = (1 << Table.DistanceRootBits) - 1,
}

/** Whether both buffers have the margins that {@link decodeFast} needs to start. */
export function hasFastMargins(input: Cursor, output: Cursor): boolean {
  return (
    input.position + Fast.InputMargin + 3 < Math.min(input.end, Fast.MaxPosition) &&
    output.position + Fast.OutputMargin < Math.min(output.end, Fast.MaxPosition)
  );
}

/**
 * Decodes literals and matches while nothing can go wrong. It stops short of all else (the end of a buffer or of the
 * block, a bad code, a distance before `historyStart`) and leaves it unread for the careful loop to judge.
 *
 * Call it between symbols, when {@link hasFastMargins}. Returns the length of a match whose distance is still to be
 * read, or 0 if it stopped between symbols.
 */
export function decodeFast(
  reader: BitReader,
  table: Int32Array,
  input: Cursor,
  output: Cursor,
  historyStart: number,
): number {
  const source = input.words;
  const target = output.words;
  const inLimit = (Math.min(input.end, Fast.MaxPosition) - Fast.InputMargin) | 0;
  const outLimit = (Math.min(output.end, Fast.MaxPosition) - Fast.OutputMargin) | 0;
  const floor = historyStart | 0;
  let inPos = input.position | 0;
  let outPos = output.position | 0;
  let count = reader.count | 0;
  let bits = reader.bits | (source.getInt32(inPos, true) << count);
  let entry = table[bits & Fast.LiteralMask];
  let unfinishedLength = 0;

  // A refill has no branch: it ORs in a whole word, and then counts only the whole bytes that fitted. So after it all
  // 32 bits are the stream's, though `count` says 24 to 31. The spare ones let each table lookup go ahead of the
  // refill, which takes the refill off the chain of dependent loads.
  //
  // At the top of each pass, `entry` is the root entry for the next bits, and both margins hold.
  while (inPos < inLimit && outPos < outLimit) {
    bits |= source.getInt32(inPos, true) << count;
    inPos = (inPos + ((31 - count) >> 3)) | 0;
    count |= 24;

    if (entry & Entry.Literal) {
      target.setUint8(outPos, entry >> Entry.ValueShift);
      outPos = (outPos + 1) | 0;
      bits = (bits >>> entry) | 0;
      count = (count - (entry & Entry.BitCountMask)) | 0;
      entry = table[bits & Fast.LiteralMask];
      if (entry & Entry.Literal) {
        target.setUint8(outPos, entry >> Entry.ValueShift);
        outPos = (outPos + 1) | 0;
        bits = (bits >>> entry) | 0;
        count = (count - (entry & Entry.BitCountMask)) | 0;
        entry = table[bits & Fast.LiteralMask];
        continue;
      }
      bits |= source.getInt32(inPos, true) << count;
      inPos = (inPos + ((31 - count) >> 3)) | 0;
      count |= 24;
    }

    if (entry & (Entry.Link | Entry.EndOfBlock | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits >>> Table.LiteralRootBits) & ((1 << entry) - 1))];
      }
      if (entry & (Entry.EndOfBlock | Entry.Invalid)) break;
      if (entry & Entry.Literal) {
        target.setUint8(outPos, entry >> Entry.ValueShift);
        outPos = (outPos + 1) | 0;
        bits = (bits >>> entry) | 0;
        count = (count - (entry & Entry.BitCountMask)) | 0;
        entry = table[bits & Fast.LiteralMask];
        continue;
      }
    }

    const length = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    bits = (bits >>> entry) | 0;
    count = (count - (entry & Entry.BitCountMask)) | 0;
    entry = table[Table.DistanceStart + (bits & Fast.DistanceMask)];
    bits |= source.getInt32(inPos, true) << count;
    inPos = (inPos + ((31 - count) >> 3)) | 0;
    count |= 24;

    if (entry & (Entry.Link | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits >>> Table.DistanceRootBits) & ((1 << entry) - 1))];
      }
      if (entry & Entry.Invalid || (entry & Entry.BitCountMask) > Fast.MaxDistanceBits) {
        unfinishedLength = length;
        break;
      }
    }
    const distance = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    let from = (outPos - distance) | 0;
    const matchEnd = (outPos + length) | 0;
    if (from < floor || matchEnd > outLimit) {
      unfinishedLength = length;
      break;
    }
    bits = (bits >>> entry) | 0;
    count = (count - (entry & Entry.BitCountMask)) | 0;
    entry = table[bits & Fast.LiteralMask];

    if (distance >= 4) {
      // Each word is read after the one before it is written, so a match may overlap itself.
      do {
        target.setInt32(outPos, target.getInt32(from, true), true);
        target.setInt32((outPos + 4) | 0, target.getInt32((from + 4) | 0, true), true);
        target.setInt32((outPos + 8) | 0, target.getInt32((from + 8) | 0, true), true);
        target.setInt32((outPos + 12) | 0, target.getInt32((from + 12) | 0, true), true);
        from = (from + 16) | 0;
        outPos = (outPos + 16) | 0;
      } while (outPos < matchEnd);
    } else {
      // A word holds the pattern of 1, 2 or 3 bytes, and is stored at every whole number of patterns.
      const pattern = target.getInt32(from, true) & ~(-1 << (distance << 3));
      const word = Math.imul(pattern, distance === 1 ? 0x01010101 : 1 + (1 << (distance << 3)));
      const step = distance === 3 ? 3 : 4;
      do {
        target.setInt32(outPos, word, true);
        outPos = (outPos + step) | 0;
        target.setInt32(outPos, word, true);
        outPos = (outPos + step) | 0;
      } while (outPos < matchEnd);
    }
    outPos = matchEnd;
  }

  // Whole bytes go back, so that the input's position is exact. Those of an earlier input can't.
  const returned = Math.min(count >> 3, inPos - input.position);
  reader.count = count - 8 * returned;
  reader.bits = bits & ~(-1 << reader.count);
  input.position = inPos - returned;
  output.position = outPos;
  return unfinishedLength;
}
