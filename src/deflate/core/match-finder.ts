// Turns bytes into literals and matches.
import { Deflate } from '../../format/deflate.js';
import { LINKS, WORDS } from './hash-chains.js';
import { DEPTHS, LAZY_LENGTHS, Strategy } from './levels.js';
import { Alphabet, NEW_COUNTS, Packed, SYMBOLS, WINDOW } from './workspace.js';

/** Where a stream is in the workspace. */
export interface Progress {
  level: number;
  strategy: Strategy;
  /** No match may reach before this position: what lies there is another stream's, or precedes a full flush. */
  start: number;
  /** The first byte that has no symbol yet. */
  position: number;
  /** The end of the input. */
  end: number;
  symbolCount: number;
}

/** Adds symbols to `SYMBOLS` and `NEW_COUNTS` until it has got to `stop`, or a match has taken it past. */
export function findMatches(progress: Progress, stop: number): void {
  const window = WINDOW;
  const words = WORDS;
  const links = LINKS;
  const symbols = SYMBOLS;
  const counts = NEW_COUNTS;
  const start = progress.start | 0;
  const end = progress.end | 0;
  const depth = progress.strategy === Strategy.HuffmanOnly ? 0 : DEPTHS[progress.level] | 0;
  const lazyLength = LAZY_LENGTHS[progress.level] | 0;
  const tooShort = progress.strategy === Strategy.Filtered ? 5 : 3;
  let position = progress.position | 0;
  let count = progress.symbolCount | 0;
  let heldLength = 0;
  let distance = 0;

  while (position < stop || heldLength > 0) {
    const maxLength = Math.min(end - position, Deflate.MaxMatch);
    const oldest = Math.max(position - Deflate.WindowSize, start);
    let length = heldLength || tooShort;
    let isFound = false;
    let candidate = position;
    for (let tries = heldLength ? depth >> 1 : depth; tries > 0 && length < maxLength; tries--) {
      candidate -= links[candidate];
      if (candidate < oldest) break;
      if (words.getInt32(candidate + length - 3, true) !== words.getInt32(position + length - 3, true)) continue;
      let same = 0;
      let difference;
      while (!(difference = words.getInt32(candidate + same, true) ^ words.getInt32(position + same, true))) {
        if ((same += 4) >= maxLength) break;
      }
      if (difference) same += (31 - Math.clz32(difference & -difference)) >> 3;
      if (same > length) {
        length = Math.min(same, maxLength);
        distance = position - candidate;
        isFound = true;
      }
    }
    if (heldLength) position--;
    if (isFound === heldLength > 0) {
      const byte = window[position++];
      symbols[count++] = byte;
      counts[byte]++;
      if (!isFound) continue;
    }
    if (isFound && length < lazyLength) {
      heldLength = length;
      position++;
      continue;
    }
    heldLength = 0;
    position += length;
    const lengthBits = 29 - Math.clz32((length - 3) | 4);
    counts[length === 258 ? 285 : 257 + 4 * lengthBits + ((length - 3) >> lengthBits)]++;
    const extraBits = 30 - Math.clz32((distance - 1) | 2);
    const symbol = 2 * extraBits + ((distance - 1) >> extraBits);
    counts[Alphabet.Distances + symbol]++;
    symbols[count++] =
      (length + Packed.LengthOffset) |
      ((symbol + 1) << Packed.DistanceShift) |
      (((distance - 1) & ~(-1 << extraBits)) << Packed.ExtraShift);
  }
  progress.position = position;
  progress.symbolCount = count;
}
