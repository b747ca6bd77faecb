import type { BitReader } from './bit-reader.js';
import { Entry, Table } from './table-layout.js';
import { BYTES, TABLE, WORDS, WORDS_4, WORDS_8, WORDS_12, WORDS_16, WORDS_20 } from './workspace.js';

const enum Fast {
  /** The most bits that a pass reads: a literal from the root table, then a length and a distance with their extras. */
  InputMargin = Table.LiteralRootBits + (15 + 5) + (15 + 13),
  /** What a distance may use of the 32 bits, and still leave enough to look up the next symbol. */
  MaxDistanceBits = 32 - Table.LiteralRootBits,
  LiteralMask = (1 << Table.LiteralRootBits) - 1,
  DistanceMask = (1 << Table.DistanceRootBits) - 1,
}

/**
 * Decodes literals and matches to the workspace from `written` on, and returns where they end. The last may start at
 * `limit`, but none after it. It stops short of all that needs judging (the end of the input or of the block, a bad
 * code, a distance before `historyStart`), and leaves that symbol unread for the careful loop.
 */
export function decodeFast(reader: BitReader, historyStart: number, written: number, limit: number): number {
  const bytes = BYTES;
  const words = WORDS;
  const words4 = WORDS_4;
  const words8 = WORDS_8;
  const words12 = WORDS_12;
  const words16 = WORDS_16;
  const words20 = WORDS_20;
  const table = TABLE;
  const inLimit = (reader.end - Fast.InputMargin) >> 3;
  let outPos = written | 0;
  let inPos = (reader.position >> 3) + 3;
  let count = 24 - (reader.position & 7);
  let bits = (words.getInt32(inPos - 3, true) >>> (reader.position & 7)) | 0;
  let entry = table[bits & Fast.LiteralMask];
  let unreadBits = 0;

  // At the top of each pass:
  //   - the low five bits of `count` say how many bits of `bits` come from before `inPos`. The rest of it is rubbish,
  //     left by subtracting whole entries, which saves masking them;
  //   - `entry` is the root entry for those bits;
  //   - the input holds all that the pass can read, and the workspace has slack for all that it can write.
  //
  // A refill has no branch: it ORs in a whole word, and then counts only the whole bytes that fitted. So after it all
  // 32 bits are the stream's, though `count` says 24 to 31. The spare ones let each table lookup go ahead of the next
  // refill, which takes the refill off the chain of dependent loads. `| 0` keeps a sum in an integer register.
  while (inPos <= inLimit && outPos < (limit | 0)) {
    bits |= words.getInt32(inPos, true) << count;
    inPos = (inPos + ((~count >> 3) & 3)) | 0;
    count |= 24;

    if (entry & Entry.Literal) {
      bytes[outPos] = entry >> Entry.ValueShift;
      outPos = (outPos + 1) | 0;
      bits = (bits >>> entry) | 0;
      count = (count - entry) | 0;
      entry = table[bits & Fast.LiteralMask];
      if (entry & Entry.Literal) {
        bytes[outPos] = entry >> Entry.ValueShift;
        outPos = (outPos + 1) | 0;
        bits = (bits >>> entry) | 0;
        count = (count - entry) | 0;
        entry = table[bits & Fast.LiteralMask];
        continue;
      }
      bits |= words.getInt32(inPos, true) << count;
      inPos = (inPos + ((~count >> 3) & 3)) | 0;
      count |= 24;
    }

    if (entry & (Entry.Link | Entry.EndOfBlock | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))];
      }
      if (entry & (Entry.EndOfBlock | Entry.Invalid)) break;
      if (entry & Entry.Literal) {
        bytes[outPos] = entry >> Entry.ValueShift;
        outPos = (outPos + 1) | 0;
        bits = (bits >>> entry) | 0;
        count = (count - entry) | 0;
        entry = table[bits & Fast.LiteralMask];
        continue;
      }
    }

    const lengthEntry = entry;
    const length = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    bits = (bits >>> entry) | 0;
    count = (count - entry) | 0;
    entry = table[Table.DistanceStart + (bits & Fast.DistanceMask)];
    bits |= words.getInt32(inPos, true) << count;
    inPos = (inPos + ((~count >> 3) & 3)) | 0;
    count |= 24;

    if (entry & (Entry.Link | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))];
      }
      if (entry & Entry.Invalid || (entry & Entry.BitCountMask) > Fast.MaxDistanceBits) {
        unreadBits = lengthEntry & Entry.BitCountMask;
        break;
      }
    }
    const distance = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    let from = (outPos - distance) | 0;
    if (from < (historyStart | 0)) {
      unreadBits = lengthEntry & Entry.BitCountMask;
      break;
    }
    bits = (bits >>> entry) | 0;
    count = (count - entry) | 0;
    entry = table[bits & Fast.LiteralMask];

    const matchEnd = (outPos + length) | 0;
    if (distance >= 4) {
      // Most matches are done in one turn, so the branch is predicted; what runs over is overwritten by what follows.
      // Each word is read after the one before it is written, so a match may overlap itself.
      do {
        words.setInt32(outPos, words.getInt32(from, true), true);
        words4.setInt32(outPos, words4.getInt32(from, true), true);
        words8.setInt32(outPos, words8.getInt32(from, true), true);
        words12.setInt32(outPos, words12.getInt32(from, true), true);
        words16.setInt32(outPos, words16.getInt32(from, true), true);
        words20.setInt32(outPos, words20.getInt32(from, true), true);
        from = (from + 24) | 0;
        outPos = (outPos + 24) | 0;
      } while (outPos < matchEnd);
    } else {
      // One word holds the pattern of 1, 2 or 3 bytes, repeated, and is stored a whole number of patterns apart.
      let word = words.getInt32(from, true) & ~(-1 << (8 * distance));
      word |= word << (8 * distance);
      if (distance === 1) word |= word << 16;
      for (; outPos < matchEnd; outPos = (outPos + (distance === 3 ? 3 : 4)) | 0) words.setInt32(outPos, word, true);
    }
    outPos = matchEnd;
  }

  reader.position = 8 * inPos - (count & Entry.BitCountMask) - unreadBits;
  return outPos;
}
