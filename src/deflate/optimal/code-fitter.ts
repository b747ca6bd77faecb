// Chooses a block's code lengths with its header in mind. Huffman's code makes the symbols shortest, but lengths that
// come in runs, or from a few values, can save more in the header than they lose.
//
// The lengths of a complete code share one unit of space, of which a length l takes 2^-l. If space has a rent in bits,
// the cheapest lengths for the symbols, the header and the rent together are a shortest path through the alphabet. A
// search finds the rent at which they about fill the space, and Huffman's algorithm then makes them fill it exactly.
import { Deflate, Repeat } from '../../format/deflate.js';
import { Field } from '../core/bit-writer.js';
import { buildCodes } from '../core/block-writer.js';
import { ITEM_LENGTHS, planHeader } from '../core/dynamic-header.js';
import { buildLengths } from '../core/huffman.js';
import { Slot } from '../core/workspace.js';
import { totalOf } from './symbols.js';

const enum Fit {
  /** How many rents are tried. */
  Tries = 4,
  /** The price of a header item that the last header did not have. */
  UnusedItemBits = 7,
  /** A run is priced at no more than this, or a header that has few would never get more. */
  RunBits = 2,
  /** About the most bits that one symbol's length can save in the header. */
  MaxGain = 8,
  /** The longest runs that symbols 16 and 18 stand for. */
  MaxRun = 6,
  MaxZeros = 138,
}

/** A state of the search is how many symbols have their lengths, above the length of the last. */
const enum State {
  Shift = 4,
  LengthMask = 15,
}

/** The bits that a block's codewords take. */
export function codeSize(counts: Int32Array, lengths: Uint8Array): number {
  let size = 0;
  for (let slot = 0; slot < Slot.Size; slot++) size += counts[slot] * lengths[slot];
  return size;
}

/** The same with a dynamic header. */
export function dynamicSize(counts: Int32Array, lengths: Uint8Array): number {
  return planHeader(lengths) + codeSize(counts, lengths);
}

export class CodeFitter {
  /** For each state, what the cheapest way to it costs, and the state before it on that way. */
  private readonly costs = new Float64Array((Slot.Distances + 1) << State.Shift);
  private readonly previous = new Int32Array((Slot.Distances + 1) << State.Shift);
  /** For each number of symbols, its cheapest state. */
  private readonly cheapest = new Int32Array(Slot.Distances + 1);
  private readonly itemPrices = new Uint8Array(Deflate.CodeLengthSymbols);
  private readonly weights = new Int32Array(Slot.Size);
  private readonly trial = new Uint8Array(Slot.Size);

  /** Does what `buildCodes` does, with a block that is no larger. */
  fit(counts: Int32Array, lengths: Uint8Array): void {
    buildCodes(counts, lengths);
    this.fitAlphabet(counts, lengths, 0, Slot.Distances, Deflate.MaxCodeLength);
    this.fitAlphabet(counts, lengths, Slot.Distances, Slot.Size, Field.MaxDistanceCodeLength);
  }

  private fitAlphabet(counts: Int32Array, lengths: Uint8Array, first: number, end: number, limit: number): void {
    const { itemPrices, weights, trial } = this;
    let size = dynamicSize(counts, lengths);
    itemPrices.set(ITEM_LENGTHS.map((length) => length || Fit.UnusedItemBits));
    itemPrices[Repeat.Previous] = Math.min(itemPrices[Repeat.Previous], Fit.RunBits);
    let used = end;
    while (used > first && counts[used - 1] === 0) used--;
    const own = counts.subarray(first, used);
    // With no header, and lengths that need not be whole, this rent would be right.
    let rent = totalOf(counts, first, end) * Math.LOG2E;
    for (let tries = 0, step = 0.1; tries < Fit.Tries; tries++, step /= 2) {
      trial.set(lengths);
      const space = this.choose(own, trial.fill(0, first, end).subarray(first), limit, rent);
      for (let slot = first; slot < end; slot++) weights[slot] = trial[slot] && 1 << (limit - trial[slot]);
      buildLengths(weights, trial, first, end, limit);
      const trialSize = dynamicSize(counts, trial);
      if (trialSize < size) {
        size = trialSize;
        lengths.set(trial);
      }
      if (space === 1) return;
      rent *= space > 1 ? 1 + step : 1 - step;
    }
  }

  /** Sets the cheapest lengths at this rent, and returns the space that they take. */
  private choose(counts: Int32Array, lengths: Uint8Array, limit: number, rent: number): number {
    const { costs, previous, cheapest, itemPrices } = this;
    const offer = (state: number, from: number, price: number): void => {
      if (costs[from] + price >= costs[state]) return;
      costs[state] = costs[from] + price;
      previous[state] = from;
    };
    costs.fill(Infinity, 1, (counts.length + 1) << State.Shift);

    for (let done = 1, zeros = 0; done <= counts.length; done++) {
      const row = done << State.Shift;
      const count = counts[done - 1];
      zeros = count > 0 ? 0 : Math.min(zeros + 1, Fit.MaxZeros);
      if (zeros > 0) offer(row, cheapest[done - 1], itemPrices[0]);
      for (let run = Repeat.ZerosBase; run <= zeros; run++) {
        const price =
          run < Repeat.ManyZerosBase
            ? itemPrices[Repeat.Zeros] + Repeat.ZerosExtraBits
            : itemPrices[Repeat.ManyZeros] + Repeat.ManyZerosExtraBits;
        offer(row, cheapest[done - run], price);
      }
      cheapest[done] = row;
      for (let length = 1; length <= limit; length++) {
        const ownRent = rent / (1 << length);
        // A length is not tried if the next one up or down is cheaper by more than the header could make up for.
        if (length < limit && ownRent / 2 - count > Fit.MaxGain) continue;
        if (length > 1 && count - ownRent > Fit.MaxGain) break;
        offer(row | length, cheapest[done - 1], itemPrices[length] + count * length + ownRent);
        let price = itemPrices[Repeat.Previous] + Repeat.PreviousExtraBits;
        for (let run = 1; run <= Fit.MaxRun && run < done; run++) {
          price += counts[done - run] * length + ownRent;
          if (run >= Repeat.PreviousBase) offer(row | length, ((done - run) << State.Shift) | length, price);
        }
        if (costs[row | length] < costs[cheapest[done]]) cheapest[done] = row | length;
      }
    }

    let space = 0;
    for (let state = cheapest[counts.length]; state > 0; state = previous[state]) {
      const length = state & State.LengthMask;
      for (let symbol = previous[state] >> State.Shift; length > 0 && symbol < state >> State.Shift; symbol++) {
        lengths[symbol] = length;
        space += 1 / (1 << length);
      }
    }
    return space;
  }
}
