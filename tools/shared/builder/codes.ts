// Huffman codes, given as the code length of each symbol, and the alphabets of RFC 1951.
// None of this is shared with jinflate's decoder, so that a mistake there cannot find its way into the vectors.
import { type Random, range, repeat } from './data.js';

export const END_OF_BLOCK = 256;
export const FIRST_LENGTH_SYMBOL = 257;
export const MAX_CODE_LENGTH = 15;
export const WINDOW_SIZE = 32_768;
export const LITERAL_LENGTH_SYMBOLS = range(0, 285);
export const DISTANCE_SYMBOLS = range(0, 29);

/** The code length of each symbol; 0 for a symbol without a code. */
export type CodeLengths = readonly number[];

/** The lengths or distances that one symbol stands for (RFC 1951 §3.2.5). */
export interface SymbolRange {
  symbol: number;
  extraBits: number;
  min: number;
  max: number;
}

function symbolRanges(firstSymbol: number, firstValue: number, extraBitCounts: number[]): SymbolRange[] {
  let next = firstValue;
  return extraBitCounts.map((extraBits, index) => {
    const min = next;
    next += 2 ** extraBits;
    return { symbol: firstSymbol + index, extraBits, min, max: next - 1 };
  });
}

export const LENGTH_RANGES: SymbolRange[] = [
  ...symbolRanges(FIRST_LENGTH_SYMBOL, 3, [
    ...repeat(0, 8),
    ...range(1, 4).flatMap((bits) => repeat(bits, 4)),
    5,
    5,
    5,
  ]),
  { symbol: 284, extraBits: 5, min: 227, max: 257 },
  { symbol: 285, extraBits: 0, min: 258, max: 258 },
];

export const DISTANCE_RANGES = symbolRanges(0, 1, [0, 0, ...range(0, 13).flatMap((bits) => [bits, bits])]);

/** RFC 1951 §3.2.6. */
export const FIXED_LITERALS: CodeLengths = [...repeat(8, 144), ...repeat(9, 112), ...repeat(7, 24), ...repeat(8, 8)];
export const FIXED_DISTANCES: CodeLengths = repeat(5, 32);

/** The code of each symbol (RFC 1951 §3.2.2). In an over-subscribed set, the last codes overflow their length. */
export function assignCodes(lengths: CodeLengths): number[] {
  const codes = repeat(0, lengths.length);
  let next = 0;
  for (let length = 1; length <= MAX_CODE_LENGTH; length++, next *= 2) {
    for (const [symbol, own] of lengths.entries()) if (own === length) codes[symbol] = next++;
  }
  return codes;
}

/** Gives the nth symbol the nth length. A string stands for its characters. */
export function code(symbols: readonly (number | string)[], lengths: readonly number[]): number[] {
  const numbers = symbolNumbers(symbols);
  const result = repeat(0, Math.max(...numbers) + 1);
  numbers.forEach((symbol, index) => (result[symbol] = lengths[index]));
  return result;
}

/** A complete code for two or more symbols, whose lengths differ by at most one. */
export function balanced(symbols: readonly (number | string)[]): number[] {
  const distinct = [...new Set(symbolNumbers(symbols))];
  const longest = Math.ceil(Math.log2(distinct.length));
  const shortCount = 2 ** longest - distinct.length;
  return code(distinct, [...repeat(longest - 1, shortCount), ...repeat(longest, distinct.length - shortCount)]);
}

/** A complete code with the lengths 1, 2, 3 and so on; the last two symbols have the same length. */
export function skewed(symbols: readonly (number | string)[]): number[] {
  const count = symbolNumbers(symbols).length;
  return code(symbols, [...range(1, count - 1), count - 1]);
}

/** A complete code of a random shape. */
export function randomCode(symbols: readonly number[], random: Random): number[] {
  const lengths = [1, 1];
  while (lengths.length < symbols.length) {
    // Splitting the newest leaf half of the time makes deep trees common.
    const leaf = random.pick([lengths.length - 1, random.between(0, lengths.length - 1)]);
    if (lengths[leaf] < MAX_CODE_LENGTH) lengths.push(++lengths[leaf]);
  }
  return code(random.shuffled(symbols), lengths);
}

/** Adds symbols without a code, up to `count` in all. */
export function padded(lengths: CodeLengths, count: number): number[] {
  return [...lengths, ...repeat(0, Math.max(0, count - lengths.length))];
}

function symbolNumbers(symbols: readonly (number | string)[]): number[] {
  return symbols.flatMap((symbol) => (typeof symbol === 'string' ? [...Buffer.from(symbol, 'latin1')] : symbol));
}
