import type { ByteArray } from '../io/bytes.js';
import { STAGE, Stage, updateStaged } from './stage.js';

const enum Adler {
  /** The largest prime below 2^16 (RFC 1950 §8.2). */
  Modulus = 65521,
  /** Bytes summed in 16-bit lanes at a time. With 16 words, a lane's sum of sums is at most 2 × 255 × 120. */
  BlockLength = 64,
  /** Bytes summed between reductions: 255 n (n + 1) / 2 + 65520 (n + 1) stays below 2^31. */
  RunLength = 60 * BlockLength,
  Lanes = 0x00ff00ff,
}

const VIEW = /* @__PURE__ */ new DataView(STAGE.buffer);

/** Takes an Adler-32, signed and 1 at first, on over one byte. */
export function adler32OfByte(adler: number, byte: number): number {
  const sum = ((adler & 0xffff) + byte) % Adler.Modulus;
  return ((((adler >>> 16) + sum) % Adler.Modulus) << 16) | sum;
}

/** Takes an Adler-32, signed and 1 at first, on over `bytes[start, end)`. */
export function adler32(adler: number, bytes: ByteArray, start: number, end: number): number {
  return updateStaged(adler32OfStage, adler, bytes, start, end);
}

function adler32OfStage(adler: number, end: number): number {
  const view = VIEW;
  let position: number = Stage.Start;
  while (position + Adler.BlockLength <= end) {
    let sum = adler & 0xffff;
    let sumOfSums = adler >>> 16;
    for (const last = Math.min(position + Adler.RunLength, end) - Adler.BlockLength; position <= last;) {
      // Bytes 0 and 2 of each word add up in the two lanes of `even`, and bytes 1 and 3 in those of `odd`.
      let even = 0;
      let odd = 0;
      let earlier = 0;
      for (const blockEnd = position + Adler.BlockLength; position < blockEnd; position = (position + 8) | 0) {
        const first = view.getInt32(position, true);
        const second = view.getInt32((position + 4) | 0, true);
        earlier = (earlier + even + odd) | 0;
        even = (even + (first & Adler.Lanes)) | 0;
        odd = (odd + ((first >> 8) & Adler.Lanes)) | 0;
        earlier = (earlier + even + odd) | 0;
        even = (even + (second & Adler.Lanes)) | 0;
        odd = (odd + ((second >> 8) & Adler.Lanes)) | 0;
      }
      // A byte counts four times for each later word, and 4, 3, 2 or 1 times for its place in its own. A product's
      // top half is the weighted sum of the two lanes.
      const byWord = 4 * ((earlier & 0xffff) + (earlier >>> 16));
      const byPlace = (Math.imul(even, 0x40002) + Math.imul(odd, 0x30001)) >>> 16;
      sumOfSums = (sumOfSums + sum * Adler.BlockLength + byWord + byPlace) | 0;
      sum = (sum + (Math.imul(even + odd, 0x10001) >>> 16)) | 0;
    }
    adler = ((sumOfSums % Adler.Modulus) << 16) | (sum % Adler.Modulus);
  }
  while (position < end) adler = adler32OfByte(adler, view.getUint8(position++));
  return adler;
}
