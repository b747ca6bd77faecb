import { type ByteArray, copyBytes } from '../io/bytes.js';
import { STAGE, STAGE_WORDS, Stage } from './stage.js';

const enum Crc {
  /** Lowest power in the highest bit (RFC 1952 §8). */
  Polynomial = 0xedb88320,
  /** How far ahead a word is folded, at most. */
  Reach = 300,
}

/**
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the polynomial, and stays one with x^32 in place of x. So the CRC is
 * the same if a 32-bit word is cleared, and XORed into the words 145, 183, 211 and 300 after it. These views of the
 * stage are shifted by those distances. They have one length, so the engine checks an index once for all five.
 */
const [HERE, FIRST, SECOND, THIRD, FOURTH] = /* @__PURE__ */ [0, 145, 183, 211, Crc.Reach].map(
  (shift) => new Int32Array(STAGE.buffer, 4 * shift, Stage.Size / 4),
);

/** Entry `256 * k + byte` is what that byte adds to the CRC when `k` more bytes follow it. */
const SLICES = new Int32Array(16 * 256);
for (let i = 0; i < 256; i++) {
  let remainder = i;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 && Crc.Polynomial);
  SLICES[i] = remainder;
}
for (let i = 256; i < 16 * 256; i++) SLICES[i] = (SLICES[i - 256] >>> 8) ^ SLICES[SLICES[i - 256] & 0xff];

/** Takes a CRC-32, signed and 0 at first, on over one byte. */
export function crc32OfByte(crc: number, byte: number): number {
  return ~((~crc >>> 8) ^ SLICES[(~crc ^ byte) & 0xff]);
}

/**
 * Takes a CRC-32, signed and 0 at first, on over `bytes[start, end)`. It folds each piece into its last 1,200 bytes,
 * and looks up only those. Folding needs no table, and is faster than the lookups.
 */
export function crc32(crc: number, bytes: ByteArray, start: number, end: number): number {
  for (let length; (length = Math.min(end - start, Stage.Size - Stage.Start) & ~15); start += length) {
    copyBytes(bytes, start, STAGE, Stage.Start, length);
    // The CRC so far goes into the first word, which leaves the register clear.
    STAGE_WORDS.setInt32(Stage.Start, STAGE_WORDS.getInt32(Stage.Start, true) ^ ~crc, true);
    const stageEnd = Stage.Start + length;
    crc = ~slice(4 * fold((stageEnd >> 2) - Crc.Reach - 3), stageEnd);
  }
  while (start < end) crc = crc32OfByte(crc, bytes[start++]);
  return crc;
}

// The next two are bare loops on purpose: V8 compiles them during their first call, before code round a loop has run.

/** Folds words, four at a time, and returns the index of the first that is left. */
function fold(limit: number): number {
  const here = HERE;
  const first = FIRST;
  const second = SECOND;
  const third = THIRD;
  const fourth = FOURTH;
  let i = Stage.Start / 4;
  while (i < limit) {
    // prettier-ignore
    {
      let word;
      word = here[i]; first[i] ^= word; second[i] ^= word; third[i] ^= word; fourth[i++] ^= word;
      word = here[i]; first[i] ^= word; second[i] ^= word; third[i] ^= word; fourth[i++] ^= word;
      word = here[i]; first[i] ^= word; second[i] ^= word; third[i] ^= word; fourth[i++] ^= word;
      word = here[i]; first[i] ^= word; second[i] ^= word; third[i] ^= word; fourth[i++] ^= word;
    }
  }
  return i;
}

/** Slicing-by-16 over the stage, from a clear register. */
function slice(position: number, end: number): number {
  const words = STAGE_WORDS;
  const slices = SLICES;
  let register = 0;
  for (; position < end; position += 16) {
    register =
      sliceWord(slices, words.getInt32(position + 12, true), 0) ^
      sliceWord(slices, words.getInt32(position + 8, true), 4 * 256) ^
      sliceWord(slices, words.getInt32(position + 4, true), 8 * 256) ^
      sliceWord(slices, words.getInt32(position, true) ^ register, 12 * 256);
  }
  return register;
}

/** What a word adds to the CRC, by the four slices from `first` on. */
function sliceWord(slices: Int32Array, word: number, first: number): number {
  return (
    slices[first + 0x300 + (word & 0xff)] ^
    slices[first + 0x200 + ((word >> 8) & 0xff)] ^
    (slices[first + 0x100 + ((word >> 16) & 0xff)] ^ slices[first + (word >>> 24)])
  );
}
