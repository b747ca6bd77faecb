// Turns the window's bytes into literals and matches, which it adds to `SYMBOLS` and counts in `NEW_COUNTS`.
// Each parser goes on until it has got to `stop`, or a match has taken it past. `| 0` keeps a sum in an integer
// register, and `(a | b) < 0` asks whether either is negative with one branch.
import { Deflate } from '../../format/deflate.js';
import { Chain, link, LINKS, replaceHead } from './hash-chains.js';
import { Strategy } from './levels.js';
import { commonLength, findMatch, Match, worth } from './match-finder.js';
import { Slot, NEW_COUNTS, Packed, SYMBOLS, WINDOW, WORDS } from './workspace.js';

/** Where a stream is in the workspace. */
export interface Progress {
  level: number;
  strategy: Strategy;
  /** The greatest distance that a match may have. */
  reach: number;
  /** No match may reach before this position: what lies there is another stream's, or precedes a full flush. */
  start: number;
  /** The first byte that has no symbol yet. */
  position: number;
  /** The end of the input. */
  end: number;
  symbolCount: number;
  /** How many links are followed in search of a match. */
  depth: number;
  /** Whether literals cost so much that a longer match is better at any distance. */
  wantsLongest: boolean;
}

export const enum Parse {
  /**
   * Data that has had no match for a while will likely have none. So a position is passed over for each 2^shift bytes
   * since the last match. This is the shift at level 1, and it grows by one for each two levels.
   */
  SkipShift = 5,
  /** How much more a match at the next byte must be worth, to pay for a literal. */
  LazyMargin = 2,
  FilteredMinLength = 6,
  /** The source of a match from beyond here may leave the window before the next copy comes. */
  Far = 4096,
  /** So inside such a match the greedy parser links one position in this many. */
  LinkGap = 12,
  /** And of the positions that it passes over, one in this many. */
  SkimGap = 4,
}

/** The greatest length of a match that is passed over. */
export function tooShortFor(strategy: Strategy): number {
  return (strategy === Strategy.Filtered ? Parse.FilteredMinLength : Match.MinLength) - 1;
}

/** Counts a symbol, and returns it. */
export function tally(symbol: number): number {
  NEW_COUNTS[symbol]++;
  return symbol;
}

/** Counts a match's two symbols, and packs it. This inverts `lengthBase` and `distanceBase`. */
export function tallyMatch(length: number, distance: number): number {
  const lengthOffset = (length - Deflate.MinMatch) | 0;
  const lengthBits = (29 - Math.clz32(lengthOffset | 4)) | 0;
  // 258 would be the last length of symbol 284, but has 285 to itself. The last term is 1 for it alone.
  tally((Deflate.FirstLengthSymbol + (lengthBits << 2) + (lengthOffset >> lengthBits) + ((length - 2) >> 8)) | 0);
  const offset = (distance - 1) | 0;
  const extraBits = (30 - Math.clz32(offset | 2)) | 0;
  const symbol = ((extraBits << 1) + (offset >> extraBits)) | 0;
  tally((Slot.Distances + symbol) | 0);
  return (
    (length + Packed.LengthOffset) |
    (symbol << Packed.DistanceShift) |
    ((offset & ~(-1 << extraBits)) << Packed.ExtraShift)
  );
}

/** Takes the best match on the chains, unless the next byte has a better one. The links must be made beforehand. */
export function parseLazily(progress: Progress, stop: number, origin: number): void {
  const window = WINDOW;
  const symbols = SYMBOLS;
  const links = LINKS;
  const { level, strategy, reach, start, end, depth, wantsLongest } = progress;
  // A match of this length is taken without a look at the next byte.
  const lazyLength = 2 * depth;
  const tooShort = tooShortFor(strategy);
  const skipShift = Parse.SkipShift + (level >> 1);
  let position = progress.position | 0;
  let count = progress.symbolCount | 0;
  let matchEnd = position;
  while (position < (stop | 0)) {
    // Most literals have no chain, and need no call.
    const candidate = (links[(origin + position) & Chain.RingMask] - origin) | 0;
    const hasChain = ((candidate + reach - position) | (candidate - start)) >= 0;
    let match = hasChain ? findMatch(start, end, reach, origin, position, tooShort, depth, wantsLongest) : 0;
    if (match) {
      while ((match & Match.LengthMask) < lazyLength) {
        const next = findMatch(
          start,
          end,
          reach,
          origin,
          (position + 1) | 0,
          match & Match.LengthMask,
          depth >> 1,
          wantsLongest,
        );
        if (!next || worth(next) - worth(match) <= Parse.LazyMargin) break;
        symbols[count++] = tally(window[position++]);
        match = next;
      }
      symbols[count++] = tallyMatch(match & Match.LengthMask, match >> Match.DistanceShift);
      matchEnd = position = (position + (match & Match.LengthMask)) | 0;
    } else {
      const next = Math.min((position + 1 + ((position - matchEnd) >> skipShift)) | 0, stop | 0);
      do symbols[count++] = tally(window[position++]);
      while (position < next);
    }
  }
  progress.position = position;
  progress.symbolCount = count;
}

/**
 * Takes each match that it finds. It links positions as it goes, and of a match little more than its ends, which is much
 * faster on long matches. The window's bytes alone would not give those chains, so the caller must drop them afterwards.
 */
export function parseGreedily(progress: Progress, stop: number, origin: number): void {
  const window = WINDOW;
  const symbols = SYMBOLS;
  const words = WORDS;
  const links = LINKS;
  const depth = progress.depth | 0;
  const reach = progress.reach | 0;
  const start = progress.start | 0;
  const end = progress.end | 0;
  let position = progress.position | 0;
  let count = progress.symbolCount | 0;
  let matchEnd = position;
  let length = 0;
  let distance = 0;
  origin |= 0;
  while (position < (stop | 0)) {
    const word = words.getInt32(position, true);
    let serial = replaceHead(position, origin);
    if (depth > 1) links[(origin + position) & Chain.RingMask] = serial;
    // A match of the greatest length most likely goes on, and the place where it does may have no link.
    length =
      length === Deflate.MaxMatch ? commonLength(position - distance, position, Math.min(end - position, length)) : 0;
    length = Math.max(length, Match.MinLength - 1);
    for (let tries = depth; length < Deflate.MaxMatch; serial = links[serial & Chain.RingMask]) {
      const candidate = (serial - origin) | 0;
      if (((candidate + reach - position) | (candidate - start)) < 0) break;
      if (words.getInt32(candidate, true) === word) {
        // In the last three bytes this is negative, and what is found is too short.
        const maxRest = (Math.min((end - position) | 0, Deflate.MaxMatch) - 4) | 0;
        const found = (4 + commonLength((candidate + 4) | 0, (position + 4) | 0, maxRest)) | 0;
        if (found > length) {
          length = found;
          distance = (position - candidate) | 0;
        }
      }
      if (--tries === 0) break;
    }
    if (length >= Match.MinLength) {
      symbols[count++] = tallyMatch(length, distance);
      matchEnd = (position + length) | 0;
      const gap = distance > Parse.Far ? Parse.LinkGap : Deflate.MaxMatch;
      if (depth > 1 || length > 8 * gap) linkMatch(position, matchEnd, origin, gap);
      else replaceHeadsOfEnds(position, matchEnd, origin);
      position = matchEnd;
    } else {
      const next = Math.min((position + 1 + ((position - matchEnd) >> Parse.SkipShift)) | 0, stop | 0);
      for (let skipped = (position + Parse.SkimGap) | 0; skipped < next; skipped += Parse.SkimGap)
        link(skipped, origin);
      do symbols[count++] = tally(window[position++]);
      while (position < next);
    }
  }
  progress.position = position;
  progress.symbolCount = count;
}

/** For the two strategies that need no chains: `Rle` takes each run of the byte before, and `HuffmanOnly` no match. */
export function parseRuns(progress: Progress, stop: number): void {
  const window = WINDOW;
  const symbols = SYMBOLS;
  const { start, end } = progress;
  const takesRuns = progress.strategy === Strategy.Rle;
  let position = progress.position | 0;
  let count = progress.symbolCount | 0;
  while (position < (stop | 0)) {
    const isRun = takesRuns && position > start && window[position - 1] === window[position];
    const length = isRun ? commonLength(position - 1, position, Math.min(end - position, Deflate.MaxMatch)) : 0;
    if (length < Deflate.MinMatch) symbols[count++] = tally(window[position++]);
    else {
      symbols[count++] = tallyMatch(length, 1);
      position += length;
    }
  }
  progress.position = position;
  progress.symbolCount = count;
}

/** Links the second and third positions of a match, then one in `gap`, and its last three, each of them once. */
function linkMatch(start: number, end: number, origin: number, gap: number): void {
  const third = (start + 2) | 0;
  for (let position = (start + 1) | 0; position < end; position = (position + 1) | 0) {
    link(position, origin);
    if (position >= third) position = Math.max(position, Math.min((position + gap - 1) | 0, (end - 4) | 0));
  }
}

/** The same for level 1, which follows no link. Then a position may as well come twice, and that needs no branch. */
function replaceHeadsOfEnds(start: number, end: number, origin: number): void {
  replaceHead((start + 1) | 0, origin);
  replaceHead((start + 2) | 0, origin);
  replaceHead((end - 3) | 0, origin);
  replaceHead((end - 2) | 0, origin);
  replaceHead((end - 1) | 0, origin);
}
