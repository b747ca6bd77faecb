// How a dynamic block writes its code lengths (RFC 1951 §3.2.7).
import type { CodeLengths } from './codes.js';

/** The order in which the lengths of the code-length code are written. */
export const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

export interface Run {
  symbol: number;
  extra: number;
  extraBits: number;
}

/** One code length, or a run of them. */
export type LengthItem = number | Run;

/** The previous length, 3 to 6 times more. */
export const again = (count: number): Run => ({ symbol: 16, extra: count - 3, extraBits: 2 });

/** From 3 to 138 zeros. */
export const zeros = (count: number): Run =>
  count <= 10 ? { symbol: 17, extra: count - 3, extraBits: 3 } : { symbol: 18, extra: count - 11, extraBits: 7 };

export const symbolOf = (item: LengthItem): number => (typeof item === 'number' ? item : item.symbol);

/** Writes the lengths with the longest runs that fit. */
export function withRuns(lengths: CodeLengths): LengthItem[] {
  const items: LengthItem[] = [];
  for (let index = 0; index < lengths.length;) {
    const length = lengths[index];
    const limit = length === 0 ? 138 : length === lengths[index - 1] ? 6 : 1;
    let count = 1;
    while (count < limit && lengths[index + count] === length) count++;
    if (count < 3) count = 1;
    items.push(count === 1 ? length : length === 0 ? zeros(count) : again(count));
    index += count;
  }
  return items;
}
