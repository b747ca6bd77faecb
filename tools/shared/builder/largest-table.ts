import { MAX_CODE_LENGTH } from './codes.js';

const IMPOSSIBLE = -Infinity;

/**
 * The complete code that needs the largest two-level lookup table, found by exhaustive search. The first level is
 * indexed by `rootBits` bits. Longer codes that share those bits share a subtable, as large as their longest needs.
 *
 * Codes are handed out from the shortest up. At each point `free` codes of `length` bits are left for `symbols`
 * symbols, and there are two moves: give one to a symbol, or split them all into codes one bit longer.
 */
export function largestTable(symbolCount: number, rootBits: number): { lengths: number[]; entries: number } {
  const stride = symbolCount + 1;
  const known = new Float64Array((MAX_CODE_LENGTH + 1) * stride * stride).fill(-1);

  /** The most subtable entries that the remaining symbols can need. */
  function most(length: number, free: number, symbols: number): number {
    if (free === 0) return symbols === 0 ? 0 : IMPOSSIBLE;
    if (length > MAX_CODE_LENGTH || free > symbols) return IMPOSSIBLE;
    const key = (length * stride + free) * stride + symbols;
    if (known[key] === -1)
      known[key] = Math.max(afterGiving(length, free, symbols), most(length + 1, 2 * free, symbols));
    return known[key];
  }

  /** The code that fills a subtable is its longest, and so sets its size. */
  function afterGiving(length: number, free: number, symbols: number): number {
    const size = length > rootBits ? 1 << (length - rootBits) : 0;
    return (size > 0 && (free - 1) % size === 0 ? size : 0) + most(length, free - 1, symbols - 1);
  }

  const lengths: number[] = [];
  for (let length = 1, free = 2; free > 0;) {
    const symbols = symbolCount - lengths.length;
    if (afterGiving(length, free, symbols) > most(length + 1, 2 * free, symbols)) {
      lengths.push(length);
      free--;
    } else {
      length++;
      free *= 2;
    }
  }
  return { lengths, entries: 2 ** rootBits + most(1, 2, symbolCount) };
}
