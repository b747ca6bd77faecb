// Decides where blocks end: where the symbols' statistics change by enough to pay for new codes.
import { Slot, BLOCK_COUNTS, NEW_COUNTS } from './workspace.js';

export const enum Header {
  /** About what a dynamic header takes, in bits: this much, and `BitsPerSymbol` for each symbol in use. */
  Bits = 100,
  BitsPerSymbol = 2,
}

/**
 * n × log2(n), to within n / 500. Engines round `Math.log2` differently, and the output must be the same in all, so
 * this is a cubic between powers of two, in the arithmetic that IEEE 754 fixes.
 */
export function timesLog(n: number): number {
  const exponent = 31 - Math.clz32(n | 1);
  const fraction = n / (1 << exponent) - 1;
  return n * (exponent + fraction * (1.4209 + fraction * (0.1563 * fraction - 0.5772)));
}

/** By their entropy, how many bits one alphabet's new symbols save with a code of their own, less its header. */
function saving(first: number, end: number): number {
  let bits = 0;
  let oldTotal = 0;
  let newTotal = 0;
  for (let symbol = first; symbol < end; symbol++) {
    const oldCount = BLOCK_COUNTS[symbol];
    const newCount = NEW_COUNTS[symbol];
    oldTotal += oldCount;
    newTotal += newCount;
    if (newCount > 0 && oldCount > 0) {
      bits += timesLog(oldCount) + timesLog(newCount) - timesLog(oldCount + newCount) - Header.BitsPerSymbol;
    }
  }
  return bits - timesLog(oldTotal) - timesLog(newTotal) + timesLog(oldTotal + newTotal);
}

/** Whether the open block should end before the new symbols. */
export function shouldEndBlock(): boolean {
  return saving(0, Slot.Distances) + saving(Slot.Distances, Slot.Size) > Header.Bits;
}

/** Moves the new symbols' counts to the open block. */
export function extendBlock(): void {
  for (let symbol = 0; symbol < Slot.Size; symbol++) {
    BLOCK_COUNTS[symbol] += NEW_COUNTS[symbol];
    NEW_COUNTS[symbol] = 0;
  }
}
