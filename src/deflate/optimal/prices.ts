// What each symbol is taken to cost in the next pass, in bits. Prices depend on the path and the path on prices, so
// each pass starts from the counts that earlier ones gave.
import { Deflate } from '../../format/deflate.js';
import { timesLog } from '../core/block-splitter.js';
import { Slot } from '../core/workspace.js';
import { totalOf } from './symbols.js';

const enum Price {
  /** No codeword is shorter. */
  Min = 1,
  /** A symbol that has not occurred costs as if it had occurred once, but no more than this. */
  MaxUnseen = 14,
  /** An alphabet that has hardly been used is priced as if it had this many symbols. */
  MinTotal = 32,
}

function log2(n: number): number {
  return timesLog(n) / n;
}

/** Each symbol's entropy, which unlike its code length answers to a small change of counts. */
export function entropies(counts: Int32Array): Float64Array {
  const prices = new Float64Array(Slot.Size);
  for (const [first, end] of [
    [0, Slot.Distances],
    [Slot.Distances, Slot.Size],
  ]) {
    const ofOne = log2(Math.max(totalOf(counts, first, end), Price.MinTotal));
    for (let slot = first; slot < end; slot++) {
      const count = counts[slot];
      prices[slot] = count > 0 ? Math.max(ofOne - log2(count), Price.Min) : Math.min(ofOne, Price.MaxUnseen);
    }
  }
  return prices;
}

/** The lazy parser takes no match of three bytes. This gives them one in twelve, so that the first pass tries them. */
export function withShortMatches(counts: Int32Array): Int32Array {
  const guess = counts.slice();
  guess[Deflate.FirstLengthSymbol] += totalOf(counts, Slot.Distances, Slot.Size) / 12;
  return guess;
}

/** Counts drift one way for many passes. This takes their last step again, which gets there in fewer. */
export function extrapolated(counts: Int32Array, before: Int32Array): Int32Array {
  return counts.map((count, slot) => Math.max(2 * count - before[slot], (count + 1) >> 1));
}

/** Scales each count by a half to one and a half, by a hash, so that the passes may settle somewhere new. */
export function shaken(counts: Int32Array, seed: number): Int32Array {
  return counts.map((count, slot) => {
    const mixed = Math.imul(seed * Slot.Size + slot, 0x9e3779b1);
    return Math.round(count * (0.5 + (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 24) / 256));
  });
}
