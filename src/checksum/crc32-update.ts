import { type ByteArray, copyBytes } from '../io/bytes.js';
import { sliceWord, slicingTables, wordsBack } from './crc-slicing.js';
import { SCRATCH, SCRATCH_WORDS, Scratch } from './scratch.js';

// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and stays one with x^32 in place of x. So the
// CRC is the same if a 32-bit word is cleared, and XORed into the words 145, 183, 211 and 300 after it. That is folding:
// it needs no table, and is over twice as fast as lookups. Only the last 300 words, which have nothing to be folded
// into, are looked up.

export const enum Crc {
  /** With the lowest power in the highest bit (RFC 1952 §8). */
  Polynomial = 0xedb88320,
  UnfoldedWords = 300,
  GroupWords = 100,
  /** Folding fewer would not repay its fixed cost. */
  MinFoldedWords = 512,
}

// Element i of each is word i of the data, or the one so many before it. They have one length, so the engine checks an
// index once for all five.
const WORDS = /* @__PURE__ */ wordsBack(0);
const BACK_145 = /* @__PURE__ */ wordsBack(145);
const BACK_183 = /* @__PURE__ */ wordsBack(183);
const BACK_211 = /* @__PURE__ */ wordsBack(211);
const BACK_300 = /* @__PURE__ */ wordsBack(300);

const SLICES = /* @__PURE__ */ slicingTables(Crc.Polynomial);

/** Updates a CRC-32 with one byte. A CRC is a signed 32-bit number, and that of no data is 0. */
export function crc32OfByte(crc: number, byte: number): number {
  return ~((~crc >>> 8) ^ SLICES[(~crc ^ byte) & 0xff]);
}

/** Updates a CRC-32 with `bytes[start, end)`. */
export function crc32(crc: number, bytes: ByteArray, start: number, end: number): number {
  while (end - start >= 16) {
    const length = Math.min(end - start, Scratch.Size) & ~15;
    copyBytes(bytes, start, SCRATCH, Scratch.Start, length);
    // The CRC so far goes into the first word, which leaves the register clear.
    SCRATCH_WORDS.setInt32(Scratch.Start, SCRATCH_WORDS.getInt32(Scratch.Start, true) ^ ~crc, true);
    crc = ~registerAfter(length >> 2);
    start += length;
  }
  while (start < end) crc = crc32OfByte(crc, bytes[start++]);
  return crc;
}

/** The CRC's register after so many words of the scratch array, which it overwrites. The count is a multiple of 4. */
function registerAfter(wordCount: number): number {
  if (wordCount <= Crc.MinFoldedWords) return slice(0, 0, wordCount);
  fold(0, wordCount - Crc.UnfoldedWords);
  // The last words take what is folded into them, but must pass nothing on. So they go in groups too short to reach
  // themselves, and each group is cleared once it has been looked up.
  let register = 0;
  for (let first = wordCount - Crc.UnfoldedWords; first < wordCount; first += Crc.GroupWords) {
    fold(first, first + Crc.GroupWords);
    register = slice(register, first, first + Crc.GroupWords);
    WORDS.fill(0, first, first + Crc.GroupWords);
  }
  return register;
}

// The next two are bare loops on purpose: V8 compiles them during their first call, before any code after a loop has
// run, and would have to throw that work away on reaching it.

/** XORs into each of the words `[first, end)` the four that are folded into it. That way round it takes one store. */
function fold(first: number, end: number): void {
  const words = WORDS;
  const back145 = BACK_145;
  const back183 = BACK_183;
  const back211 = BACK_211;
  const back300 = BACK_300;
  for (let i = first | 0; i < end;) {
    words[i] ^= back145[i] ^ back183[i] ^ back211[i] ^ back300[i++];
    words[i] ^= back145[i] ^ back183[i] ^ back211[i] ^ back300[i++];
    words[i] ^= back145[i] ^ back183[i] ^ back211[i] ^ back300[i++];
    words[i] ^= back145[i] ^ back183[i] ^ back211[i] ^ back300[i++];
  }
}

/** Slicing-by-16 over the words `[first, end)`. */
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
