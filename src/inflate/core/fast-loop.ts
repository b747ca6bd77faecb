import type { BitReader } from './bit-reader.js';
import { Entry, Table } from './table-layout.js';
import { TABLE, WORDS, WORDS_4, WORDS_8, WORDS_12 } from './workspace.js';

export const enum Fast {
  /** A word that is loaded from any bit position holds at least this many bits of the stream. */
  PeekBits = 32 - 7,
  /** What a length may use of them, and leave enough to look up its distance. */
  MaxLengthBits = PeekBits - Table.DistanceRootBits,
  /** The most bits that a pass takes: two root entries, a length and a distance. */
  InputMargin = 2 * Table.LiteralRootBits + MaxLengthBits + PeekBits,
  /** How far into a pass its last symbol can start: it is the second literal of the third pair. */
  OutputMargin = 5,
  LiteralMask = (1 << Table.LiteralRootBits) - 1,
  DistanceMask = (1 << Table.DistanceRootBits) - 1,
}

/**
 * Decodes literals and matches to the workspace from `written` on, and returns where they end. The last may start at
 * `limit`, but none after it. It stops before all that needs judging (the end of the input or of the block, a bad code,
 * a distance before `historyStart`), and leaves that symbol unread for the careful loop.
 */
export function decodeFast(reader: BitReader, historyStart: number, written: number, limit: number): number {
  const words = WORDS;
  const words4 = WORDS_4;
  const words8 = WORDS_8;
  const words12 = WORDS_12;
  const table = TABLE;
  // Each bound is a sum, so that the engine converts it to an integer here, and not on every pass.
  const inEnd = (reader.end - Fast.InputMargin) | 0;
  const outEnd = (limit - Fast.OutputMargin) | 0;
  const beforeHistory = (historyStart - 1) | 0;
  let inPos = reader.position | 0;
  let outPos = written | 0;
  let bits = words.getInt32(inPos >> 3, true) >> (inPos & 7);
  let entry = table[bits & Fast.LiteralMask];

  // A pass decodes up to three literal entries, or up to two and a match. At the top of each:
  //   - `inPos` counts bits, `bits` holds the 25 or more from there on, and `entry` is their root entry;
  //   - the input holds all that the pass can take, and the workspace has slack for all that it can write.
  //
  // There is no bit buffer to refill, which leaves the engine registers to spare: `bits` is loaded afresh for each
  // symbol. What a symbol leaves of them is enough to look up the next, so that lookup does not wait for the load.
  // `| 0` keeps a sum in an integer register.
  while (inPos <= inEnd && outPos <= outEnd) {
    if (entry & Entry.Literal) {
      words.setInt16(outPos, entry >> Entry.ValueShift, true);
      outPos = (outPos + 1 + (entry >> Entry.PairShift)) | 0;
      inPos = (inPos + (entry & Entry.BitCountMask)) | 0;
      entry = table[(bits >> entry) & Fast.LiteralMask];
      bits = words.getInt32(inPos >> 3, true) >> (inPos & 7);
      if (entry & Entry.Literal) {
        words.setInt16(outPos, entry >> Entry.ValueShift, true);
        outPos = (outPos + 1 + (entry >> Entry.PairShift)) | 0;
        inPos = (inPos + (entry & Entry.BitCountMask)) | 0;
        entry = table[(bits >> entry) & Fast.LiteralMask];
        bits = words.getInt32(inPos >> 3, true) >> (inPos & 7);
        if (entry & Entry.Literal) {
          words.setInt16(outPos, entry >> Entry.ValueShift, true);
          outPos = (outPos + 1 + (entry >> Entry.PairShift)) | 0;
          inPos = (inPos + (entry & Entry.BitCountMask)) | 0;
          entry = table[(bits >> entry) & Fast.LiteralMask];
          bits = words.getInt32(inPos >> 3, true) >> (inPos & 7);
          continue;
        }
      }
    }
    if (entry & (Entry.Link | Entry.EndOfBlock | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))];
      }
      if (entry & Entry.Literal) {
        words.setInt16(outPos, entry >> Entry.ValueShift, true);
        outPos = (outPos + 1 + (entry >> Entry.PairShift)) | 0;
        inPos = (inPos + (entry & Entry.BitCountMask)) | 0;
        entry = table[(bits >> entry) & Fast.LiteralMask];
        bits = words.getInt32(inPos >> 3, true) >> (inPos & 7);
        continue;
      }
      if (entry & (Entry.EndOfBlock | Entry.Invalid) || (entry & Entry.BitCountMask) > Fast.MaxLengthBits) break;
    }

    const matchEnd =
      (outPos + (entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    const distancePos = (inPos + (entry & Entry.BitCountMask)) | 0;
    entry = table[Table.DistanceStart + ((bits >> entry) & Fast.DistanceMask)];
    bits = words.getInt32(distancePos >> 3, true) >> (distancePos & 7);
    if (entry & (Entry.Link | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))];
      }
      if (entry & Entry.Invalid || (entry & Entry.BitCountMask) > Fast.PeekBits) break;
    }
    const distance = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    let from = (outPos - distance) | 0;
    if (from <= beforeHistory) break;
    inPos = (distancePos + (entry & Entry.BitCountMask)) | 0;
    bits = words.getInt32(inPos >> 3, true) >> (inPos & 7);
    entry = table[bits & Fast.LiteralMask];

    // A copy may run past the match's end: what follows overwrites that.
    if (distance >= 4) {
      // Most matches take one round, so the branch is predicted. Each word is read after the one before it is written,
      // so a match may overlap itself.
      do {
        words.setInt32(outPos, words.getInt32(from, true), true);
        words4.setInt32(outPos, words4.getInt32(from, true), true);
        words8.setInt32(outPos, words8.getInt32(from, true), true);
        words12.setInt32(outPos, words12.getInt32(from, true), true);
        from = (from + 16) | 0;
        outPos = (outPos + 16) | 0;
      } while (outPos < matchEnd);
    } else {
      // A pattern of 1, 2 or 3 bytes repeats after three words. Only with 3 do they differ: abca, bcab, cabc.
      let at = (outPos - 4) | 0;
      let first = words.getInt32(at, true) >>> (32 - 8 * distance);
      first |= first << (8 * distance);
      if (distance === 1) first |= first << 16;
      const phase = distance === 3 ? 8 : 0;
      const second = (first >>> phase) | (first << (2 * phase));
      const third = (second >>> phase) | (second << (2 * phase));
      do {
        words4.setInt32(at, first, true);
        words8.setInt32(at, second, true);
        words12.setInt32(at, third, true);
        at = (at + 12) | 0;
        words4.setInt32(at, first, true);
        words8.setInt32(at, second, true);
        words12.setInt32(at, third, true);
        at = (at + 12) | 0;
      } while (((at + 4) | 0) < matchEnd);
    }
    outPos = matchEnd;
  }

  reader.position = inPos;
  return outPos;
}
