import { type ByteArray, copyBytes } from '../io/bytes.js';
import { STAGE, STAGE_WORDS, Stage } from './stage.js';

const enum Crc {
  /** Lowest power in the highest bit (RFC 1952 §8). */
  Polynomial = 0xedb88320,
}

/**
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the polynomial, and stays one with x^8 in place of x. So the CRC is
 * the same if a byte is cleared, and XORed into the bytes that come these distances after it.
 */
const enum Lag {
  A = 300 - 155,
  B = 300 - 117,
  C = 300 - 89,
  Longest = 300,
}

/** Entry `256 * k + byte` is what that byte adds to the CRC when `k` more bytes follow it. */
const SLICES = /* @__PURE__ */ buildSlices();

function buildSlices(): Int32Array {
  const slices = new Int32Array(4 * 256);
  for (let i = 0; i < 4 * 256; i++) {
    let remainder = i < 256 ? i : slices[i - 256];
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 && Crc.Polynomial);
    slices[i] = remainder;
  }
  return slices;
}

/** Takes a CRC-32, signed and 0 at first, on over one byte. */
export function crc32OfByte(crc: number, byte: number): number {
  return ~((~crc >>> 8) ^ SLICES[(~crc ^ byte) & 0xff]);
}

/** Takes a CRC-32, signed and 0 at first, on over `bytes[start, end)`. */
export function crc32(crc: number, bytes: ByteArray, start: number, end: number): number {
  for (let length; (length = Math.min(end - start, Stage.Size) & ~3); start += length) {
    copyBytes(bytes, start, STAGE, Stage.Start, length);
    // The CRC so far goes into the first word, which leaves the register clear.
    STAGE_WORDS.setInt32(Stage.Start, STAGE_WORDS.getInt32(Stage.Start, true) ^ ~crc, true);
    crc = ~foldStage(Stage.Start + length);
  }
  while (start < end) crc = crc32OfByte(crc, bytes[start++]);
  return crc;
}

/**
 * Folds all the words on the stage into the last 300 bytes, and looks up only those (slicing-by-4). Folding needs no
 * table and has no chain from word to word, so it beats slicing-by-16 in both speed and size.
 *
 * The function is a bare loop on purpose: V8 compiles it during its first call, before code round the loop has run.
 */
function foldStage(end: number): number {
  const words = STAGE_WORDS;
  const slices = SLICES;
  let register = 0;
  for (let position: number = Stage.Start; position < end; position = (position + 4) | 0) {
    let word =
      words.getInt32(position, true) ^
      words.getInt32((position - Lag.A) | 0, true) ^
      words.getInt32((position - Lag.B) | 0, true) ^
      words.getInt32((position - Lag.C) | 0, true) ^
      words.getInt32((position - Lag.Longest) | 0, true);
    if (position >= ((end - Lag.Longest) | 0)) {
      word ^= register;
      register =
        slices[0x300 + (word & 0xff)] ^
        slices[0x200 + ((word >> 8) & 0xff)] ^
        (slices[0x100 + ((word >> 16) & 0xff)] ^ slices[word >>> 24]);
      word = 0;
    }
    words.setInt32(position, word, true);
  }
  return register;
}
