import { MAX_CODE_LENGTH } from './codes.js';
import { repeat } from './data.js';

/** The number of codes of each length from some length on, and the subtable entries that they need. */
interface Shape {
  entries: number;
  counts: number[];
}

/**
 * The complete code that needs the largest two-level lookup table, found by exhaustive search. The first level is
 * indexed by `rootBits` bits. Longer codes that share those bits share a subtable, as large as their longest needs.
 */
export function largestTable(symbolCount: number, rootBits: number): { lengths: number[]; entries: number } {
  const known = new Map<number, Shape | null>();

  /** The best way to give `symbols` symbols codes of `length` bits or more, when `free` codes of that length are left. */
  function best(length: number, free: number, symbols: number): Shape | null {
    if (free === 0) return symbols === 0 ? { entries: 0, counts: [] } : null;
    if (length > MAX_CODE_LENGTH || free > symbols) return null;
    const key = (length << 20) | (free << 10) | symbols;
    let winner = known.get(key);
    if (winner !== undefined) return winner;

    winner = null;
    const subtableSize = 2 ** (length - rootBits);
    for (let count = Math.max(0, 2 * free - symbols); count <= free; count++) {
      const rest = best(length + 1, 2 * (free - count), symbols - count);
      if (!rest) continue;
      const subtablesFilled = Math.ceil(free / subtableSize) - Math.ceil((free - count) / subtableSize);
      const entries = rest.entries + (length > rootBits ? subtablesFilled * subtableSize : 0);
      if (!winner || entries > winner.entries) winner = { entries, counts: [count, ...rest.counts] };
    }
    known.set(key, winner);
    return winner;
  }

  const { entries, counts } = best(1, 2, symbolCount)!;
  return { lengths: counts.flatMap((count, index) => repeat(index + 1, count)), entries: 2 ** rootBits + entries };
}
