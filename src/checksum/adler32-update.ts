import { type ByteArray, copyBytes } from '../io/bytes.js';
import { SCRATCH, SCRATCH_WORDS, Scratch } from './scratch.js';

export const enum Adler {
  /** The largest prime below 2^16 (RFC 1950 §8.2). */
  Modulus = 65521,
  /** Bytes summed in 16-bit lanes at a time. With 16 words, a lane of `earlier` holds at most 2 × 255 × 120. */
  BlockLength = 64,
  Lanes = 0x00ff00ff,
}

/** Updates an Adler-32 with `bytes[start, end)`. It is a signed 32-bit number, and that of no data is 1. */
export function adler32(adler: number, bytes: ByteArray, start: number, end: number): number {
  for (; start < end; start += Scratch.Size) {
    const length = Math.min(end - start, Scratch.Size);
    copyBytes(bytes, start, SCRATCH, Scratch.Start, length);
    // The zeros before the data fill up the first block. Their share of the sum of sums is taken off in advance.
    const padding = -length & (Adler.BlockLength - 1);
    const sum = adler & 0xffff;
    adler = sumScratch(
      sum,
      (adler >>> 16) + padding * (Adler.Modulus - sum),
      Scratch.Start - padding,
      Scratch.Start + length,
    );
  }
  return adler;
}

/** `sum` is reduced only at the end: after 64 KiB it is below 2^25, so 64 times it still fits. */
function sumScratch(sum: number, sumOfSums: number, position: number, end: number): number {
  const words = SCRATCH_WORDS;
  sum |= 0;
  sumOfSums |= 0;
  position |= 0;
  while (position < end) {
    // Bytes 0 and 2 of each word add up in the two lanes of `even`, and bytes 1 and 3 in those of `odd`.
    let even = 0;
    let odd = 0;
    let earlier = 0;
    for (const blockEnd = position + Adler.BlockLength; position < blockEnd; position = (position + 16) | 0) {
      let word = words.getInt32(position, true);
      earlier = (earlier + even + odd) | 0;
      even = (even + (word & Adler.Lanes)) | 0;
      odd = (odd + ((word >> 8) & Adler.Lanes)) | 0;
      word = words.getInt32((position + 4) | 0, true);
      earlier = (earlier + even + odd) | 0;
      even = (even + (word & Adler.Lanes)) | 0;
      odd = (odd + ((word >> 8) & Adler.Lanes)) | 0;
      word = words.getInt32((position + 8) | 0, true);
      earlier = (earlier + even + odd) | 0;
      even = (even + (word & Adler.Lanes)) | 0;
      odd = (odd + ((word >> 8) & Adler.Lanes)) | 0;
      word = words.getInt32((position + 12) | 0, true);
      earlier = (earlier + even + odd) | 0;
      even = (even + (word & Adler.Lanes)) | 0;
      odd = (odd + ((word >> 8) & Adler.Lanes)) | 0;
    }
    // A byte counts four times for each later word, and 4, 3, 2 or 1 times for its place in its own. A product's top
    // half is the weighted sum of the two lanes.
    const byWord = 4 * ((earlier & 0xffff) + (earlier >>> 16));
    const byPlace = (Math.imul(even, 0x40002) + Math.imul(odd, 0x30001)) >>> 16;
    sumOfSums = ((sumOfSums + Math.imul(sum, Adler.BlockLength) + byWord + byPlace) >>> 0) % Adler.Modulus;
    sum = (sum + (Math.imul(even + odd, 0x10001) >>> 16)) | 0;
  }
  return (sumOfSums << 16) | (sum % Adler.Modulus);
}
