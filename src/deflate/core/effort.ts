// Spends more effort than the level's where the data repays it. The last symbols tell what the next will need.
import { Deflate } from '../../format/deflate.js';
import { DEPTHS, Level } from './levels.js';
import { takeLinkCount } from './match-finder.js';
import type { Progress } from './parser.js';
import { NEW_COUNTS } from './workspace.js';

const enum Effort {
  /** How many times as deep the search goes where the level's depth cuts most searches short, as with DNA. */
  Deeper = 4,
  /** Literals as varied as this many equally common bytes take nearly 7 bits each, as with floating-point numbers. */
  CostlyAlphabet = 100,
}

/** Adapts the search, whose usual depth is `depth`, to the last `symbolCount` symbols: those of `NEW_COUNTS`. */
export function adaptEffort(progress: Progress, depth: number, symbolCount: number): void {
  let total = 0;
  let squares = 0;
  for (let byte = 0; byte < Deflate.EndOfBlock; byte++) {
    const count = NEW_COUNTS[byte];
    total += count;
    squares += count * count;
  }
  // Unless a third of the symbols are matches, the data is mostly noise.
  progress.wantsLongest = total * total > Effort.CostlyAlphabet * squares && 3 * total < 2 * symbolCount;
  progress.depth =
    takeLinkCount() > depth * symbolCount
      ? Math.min(Effort.Deeper * depth, DEPTHS[Level.Best])
      : Math.max(depth, 1 + +progress.wantsLongest);
}
