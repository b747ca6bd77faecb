// What the symbols of a compressed block stand for (RFC 1951 §3.2.5), and the fixed codes for them (§3.2.6).
import { HuffmanCode } from './huffman.js';

/** One alphabet holds the literal bytes (0 to 255), the end of the block, and the lengths of matches (257 to 285). */
export const END_OF_BLOCK = 256;
export const FIRST_LENGTH_SYMBOL = 257;

/** A length or a distance is its symbol's base, plus a number in the extra bits that follow the symbol. */
export type Range = [base: number, extraBits: number];

/** For the symbols 257 to 285. */
// prettier-ignore
export const LENGTHS: Range[] = [
  [3, 0], [4, 0], [5, 0], [6, 0], [7, 0], [8, 0], [9, 0], [10, 0],
  [11, 1], [13, 1], [15, 1], [17, 1],
  [19, 2], [23, 2], [27, 2], [31, 2],
  [35, 3], [43, 3], [51, 3], [59, 3],
  [67, 4], [83, 4], [99, 4], [115, 4],
  [131, 5], [163, 5], [195, 5], [227, 5],
  [258, 0],
];
export const LONGEST_MATCH = 258;
export const LONGEST_MATCH_SYMBOL = 285;

/** For the symbols 0 to 29 of the second alphabet. */
// prettier-ignore
export const DISTANCES: Range[] = [
  [1, 0], [2, 0], [3, 0], [4, 0], [5, 1], [7, 1], [9, 2], [13, 2], [17, 3], [25, 3],
  [33, 4], [49, 4], [65, 5], [97, 5], [129, 6], [193, 6], [257, 7], [385, 7], [513, 8], [769, 8],
  [1025, 9], [1537, 9], [2049, 10], [3073, 10], [4097, 11], [6145, 11], [8193, 12], [12289, 12],
  [16385, 13], [24577, 13],
];

export interface BlockCodes {
  literals: HuffmanCode;
  distances: HuffmanCode;
}

export function blockCodes(literalLengths: number[], distanceLengths: number[]): BlockCodes {
  return {
    literals: new HuffmanCode('literal/length code', literalLengths),
    distances: new HuffmanCode('distance code', distanceLengths),
  };
}

/** Each has two symbols more than its alphabet. They make the code complete, and never occur. */
export const FIXED_CODES = blockCodes(
  new Array<number>(288).fill(8, 0, 144).fill(9, 144, 256).fill(7, 256, 280).fill(8, 280, 288),
  new Array<number>(32).fill(5),
);
