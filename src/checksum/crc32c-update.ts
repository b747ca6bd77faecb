import { type ByteArray, copyBytes } from '../io/bytes.js';
import { sliceWord, slicingTables, wordsBack } from './crc-slicing.js';
import { SCRATCH, SCRATCH_WORDS, Scratch } from './scratch.js';

// The method is that of crc32-update.ts, which explains it. The multiple of this polynomial is
// x^209 + x^144 + x^54 + x^39 + x^14 + 1, so a word is folded into those 65, 155, 170, 195 and 209 after it.
// The loops are written again so that the engine compiles each CRC for its own constant tables.

const enum Crc {
  /** Castagnoli's, with the lowest power in the highest bit. */
  Polynomial = 0x82f63b78,
  /** Whole groups, and no fewer than the longest distance. */
  UnfoldedWords = 4 * 56,
  /** No more than the shortest distance. */
  GroupWords = 56,
  MinFoldedWords = 512,
}

const WORDS = /* @__PURE__ */ wordsBack(0);
const BACK_65 = /* @__PURE__ */ wordsBack(65);
const BACK_155 = /* @__PURE__ */ wordsBack(155);
const BACK_170 = /* @__PURE__ */ wordsBack(170);
const BACK_195 = /* @__PURE__ */ wordsBack(195);
const BACK_209 = /* @__PURE__ */ wordsBack(209);
const SLICES = /* @__PURE__ */ slicingTables(Crc.Polynomial);

/** Updates a CRC-32C with `bytes[start, end)`. A CRC is a signed 32-bit number, and that of no data is 0. */
export function crc32c(crc: number, bytes: ByteArray, start: number, end: number): number {
  let register = ~crc;
  while (end - start >= 16) {
    const length = Math.min(end - start, Scratch.Size) & ~15;
    copyBytes(bytes, start, SCRATCH, Scratch.Start, length);
    SCRATCH_WORDS.setInt32(Scratch.Start, SCRATCH_WORDS.getInt32(Scratch.Start, true) ^ register, true);
    register = length >> 2 > Crc.MinFoldedWords ? foldAndSlice(length >> 2) : slice(0, 0, length >> 2);
    start += length;
  }
  while (start < end) register = (register >>> 8) ^ SLICES[(register ^ bytes[start++]) & 0xff];
  return ~register;
}

function foldAndSlice(wordCount: number): number {
  fold(0, wordCount - Crc.UnfoldedWords);
  let register = 0;
  for (let first = wordCount - Crc.UnfoldedWords; first < wordCount; first += Crc.GroupWords) {
    fold(first, first + Crc.GroupWords);
    register = slice(register, first, first + Crc.GroupWords);
    WORDS.fill(0, first, first + Crc.GroupWords);
  }
  return register;
}

function fold(first: number, end: number): void {
  const words = WORDS;
  const back65 = BACK_65;
  const back155 = BACK_155;
  const back170 = BACK_170;
  const back195 = BACK_195;
  const back209 = BACK_209;
  for (let i = first | 0; i < end;) {
    words[i] ^= back65[i] ^ back155[i] ^ back170[i] ^ back195[i] ^ back209[i++];
    words[i] ^= back65[i] ^ back155[i] ^ back170[i] ^ back195[i] ^ back209[i++];
  }
}

function slice(register: number, first: number, end: number): number {
  const words = SCRATCH_WORDS;
  const slices = SLICES;
  for (let position = Scratch.Start + 4 * first; position < Scratch.Start + 4 * end; position += 16) {
    register =
      sliceWord(slices, words.getInt32(position + 12, true), 0) ^
      sliceWord(slices, words.getInt32(position + 8, true), 4 * 256) ^
      sliceWord(slices, words.getInt32(position + 4, true), 8 * 256) ^
      sliceWord(slices, words.getInt32(position, true) ^ register, 12 * 256);
  }
  return register;
}
