import type { ByteArray } from '../io/bytes.js';
import { STAGE, Stage, updateStaged } from './stage.js';

const enum Crc {
  /** Lowest power in the highest bit (RFC 1952 §8). */
  Polynomial = 0xedb88320,
  SliceCount = 8,
  /** Below this many bytes, folding costs more than it saves. */
  MinFoldLength = 4096,
}

/**
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the polynomial, and stays one with x^32 in place of x. So the CRC
 * is the same if a 32-bit word is cleared, and XORed into the words that come these distances after it.
 */
const enum Lag {
  A = 300 - 155,
  B = 300 - 117,
  C = 300 - 89,
  Longest = 300,
}

const WORDS = /* @__PURE__ */ new Int32Array(STAGE.buffer);
const VIEW = /* @__PURE__ */ new DataView(STAGE.buffer);

/** Entry `256 * k + byte` is what that byte adds to the CRC when `k` more bytes follow it. */
const SLICES = /* @__PURE__ */ buildSlices();

function buildSlices(): Int32Array {
  const table = new Int32Array(256 * Crc.SliceCount);
  for (let i = 0; i < 256; i++) {
    let remainder = i;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? Crc.Polynomial : 0);
    table[i] = remainder;
  }
  for (let i = 256; i < table.length; i++) table[i] = (table[i - 256] >>> 8) ^ table[table[i - 256] & 0xff];
  return table;
}

/** Takes a CRC-32, signed and 0 at first, on over one byte. */
export function crc32OfByte(crc: number, byte: number): number {
  return ~((~crc >>> 8) ^ SLICES[(~crc ^ byte) & 0xff]);
}

/** Takes a CRC-32, signed and 0 at first, on over `bytes[start, end)`. */
export function crc32(crc: number, bytes: ByteArray, start: number, end: number): number {
  return updateStaged(crc32OfStage, crc, bytes, start, end);
}

function crc32OfStage(crc: number, end: number): number {
  if (end < Stage.Start + Crc.MinFoldLength) return slice(crc, Stage.Start, end);
  // The CRC so far goes into the first word, which leaves the register clear: ~0 as a CRC.
  VIEW.setInt32(Stage.Start, VIEW.getInt32(Stage.Start, true) ^ ~crc, true);
  const rest = ((end >> 2) - Lag.Longest) & ~3;
  fold(rest);
  return slice(~0, rest << 2, end);
}

/** Moves all the words before `rest` into the 300 from there on. It takes 5 loads for a word, where slicing takes 5 for a byte. */
function fold(rest: number): void {
  for (let i = Stage.Start >> 2; i < rest; i += 4) {
    foldInto(i);
    foldInto(i + 1);
    foldInto(i + 2);
    foldInto(i + 3);
  }
  for (const lag of [Lag.A, Lag.B, Lag.C, Lag.Longest]) {
    for (let i = rest; i < rest + lag; i++) WORDS[i] ^= WORDS[i - lag];
  }
}

function foldInto(i: number): void {
  WORDS[i] ^= WORDS[(i - Lag.A) | 0] ^ WORDS[(i - Lag.B) | 0] ^ WORDS[(i - Lag.C) | 0] ^ WORDS[(i - Lag.Longest) | 0];
}

/** Slicing-by-8 over the stage. */
function slice(crc: number, position: number, end: number): number {
  const view = VIEW;
  for (; position + 8 <= end; position += 8) {
    crc = ~(sliceWord(view.getInt32(position + 4, true), 0) ^ sliceWord(view.getInt32(position, true) ^ ~crc, 0x400));
  }
  while (position < end) crc = crc32OfByte(crc, view.getUint8(position++));
  return crc;
}

/** What a word adds to the CRC, by the four slices from `first` on. */
function sliceWord(word: number, first: number): number {
  return (
    SLICES[first + 0x300 + (word & 0xff)] ^
    SLICES[first + 0x200 + ((word >> 8) & 0xff)] ^
    (SLICES[first + 0x100 + ((word >> 16) & 0xff)] ^ SLICES[first + (word >>> 24)])
  );
}
