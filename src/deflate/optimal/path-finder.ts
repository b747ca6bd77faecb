// Finds the cheapest path through a stretch of the window: the literals and matches that take the fewest bits, at given
// prices. It goes backwards, so that each position needs only the costs from those that its symbols lead to.
import { Deflate } from '../../format/deflate.js';
import { Packed, Size, Slot, WINDOW } from '../core/workspace.js';
import type { MatchTree } from './match-tree.js';
import { distanceSymbolOf, extraBitsOf, greater, lengthOf, lesser, slotOf } from './symbols.js';

/**
 * An offer is a cost above the symbol that it is for, so the least of some offers also tells which symbol won.
 *
 *   bits 0-13   a packed symbol, less its distance's extra bits
 *   bits 14-31  the cost, which wraps around after 16,384 bits
 *
 * The costs from two positions within a match of each other differ by at most 258 literals and a match. So with no
 * price above 30 bits, `lesser` tells which offer is less.
 */
const enum Offer {
  CostShift = Packed.ExtraShift,
  SymbolMask = (1 << CostShift) - 1,
  UnitsPerBit = 16,
  /** Where the distance symbols' offers start, after those of the literals and lengths. */
  Distances = Packed.ValueMask + 1,
}

/**
 * A match is cut by at most `Most` bytes, and where that leaves more than `EveryLength`, only to the longest length of a
 * symbol. So long matches take no more time than short ones.
 */
const enum Cut {
  Most = 11,
  EveryLength = 14,
}

export class PathFinder {
  /** For each position, the first symbol of the cheapest path from there, less its distance's extra bits. */
  readonly choices = new Int32Array(Size.Window);
  /** For each position, what that path costs, as an offer. */
  private readonly costs = new Int32Array(Size.Window + 1);
  private readonly offers = new Int32Array(Offer.Distances + Deflate.MaxDistanceSymbols);

  constructor(private readonly tree: MatchTree) {}

  /** Fills `choices[start, end)`. `prices` has the bits that each slot's code takes. */
  find(start: number, end: number, prices: ArrayLike<number>): void {
    const { offers } = this;
    const costOf = (slot: number): number =>
      Math.round((prices[slot] + extraBitsOf(slot)) * Offer.UnitsPerBit) << Offer.CostShift;
    for (let value = 0; value < Offer.Distances; value++) offers[value] = costOf(slotOf(value)) | value;
    for (let symbol = 0; symbol < Deflate.MaxDistanceSymbols; symbol++) {
      offers[Offer.Distances + symbol] = costOf(Slot.Distances + symbol) | (symbol << Packed.DistanceShift);
    }
    this.goBackwards(start, end);
  }

  private goBackwards(start: number, end: number): void {
    const { choices, costs, offers } = this;
    const { matches, firstMatch } = this.tree;
    const window = WINDOW;
    let cost = (costs[end] = 0);
    let matchesEnd = firstMatch[end];
    for (let position = (end - 1) | 0; position >= (start | 0); position = (position - 1) | 0) {
      let best = (cost + offers[window[position]]) | 0;
      const matchesStart = firstMatch[position];
      // Lengths are counted as their packed values, and `origin + value` is where a match ends.
      const origin = (position - Packed.LengthOffset) | 0;
      const maxValue = (end - origin) | 0;
      let value = Packed.LengthOffset + Deflate.MinMatch;
      // The best length so far, to which each further match can be cut. At first it is one that can't win.
      let bestLength = best | Offer.SymbolMask;
      for (let index = matchesStart; index < matchesEnd; index = (index + 1) | 0) {
        const match = matches[index];
        const whole = lesser(match & Packed.ValueMask, maxValue);
        for (value = greater(value, (whole - Cut.Most) | 0); value <= whole; value = (value + 1) | 0) {
          if (value > Packed.LengthOffset + Cut.EveryLength) value = lesser(whole, longestOfSymbol(value));
          bestLength = lesser(bestLength, (costs[(origin + value) | 0] + offers[value]) | 0);
        }
        best = lesser(best, (bestLength + offers[(Offer.Distances + distanceSymbolOf(match)) | 0]) | 0);
      }
      matchesEnd = matchesStart;
      choices[position] = best & Offer.SymbolMask;
      cost = costs[position] = best & ~Offer.SymbolMask;
    }
  }

  /** Copies the path from `start` to `end` into `path`, with whole distances. */
  copyTo(path: Int32Array, start: number, end: number): void {
    const { choices } = this;
    const { matches, firstMatch } = this.tree;
    for (let position = start; position < end; position += lengthOf(path[position])) {
      let symbol = choices[position];
      if (symbol >= Deflate.EndOfBlock) {
        let index = firstMatch[position];
        while (distanceSymbolOf(matches[index] ^ symbol) !== 0) index++;
        symbol |= matches[index] & ~Offer.SymbolMask;
      }
      path[position] = symbol;
    }
  }
}

/** Sets the extra bits of a length's packed value, which are all but the top three of the length less 3. */
function longestOfSymbol(value: number): number {
  return value | (-1 >>> (Math.clz32(value & 255) + 3));
}
