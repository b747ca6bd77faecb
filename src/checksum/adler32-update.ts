import { type ByteArray, copyBytes } from '../io/bytes.js';
import { STAGE, STAGE_WORDS, Stage } from './stage.js';

const enum Adler {
  /** The largest prime below 2^16 (RFC 1950 §8.2). */
  Modulus = 65521,
  /** Bytes that can be summed between reductions: 255 n (n + 1) / 2 + 65520 (n + 1) stays below 2^31. */
  RunLength = 3840,
  Lanes = 0x00ff00ff,
}

/** Takes an Adler-32, signed and 1 at first, on over `bytes[start, end)`. */
export function adler32(adler: number, bytes: ByteArray, start: number, end: number): number {
  for (let length; (length = Math.min(end - start, Adler.RunLength)); start += length) {
    copyBytes(bytes, start, STAGE, Stage.Start, length);
    adler = sumStage(adler & 0xffff, adler >>> 16, Stage.Start + length);
  }
  return adler;
}

function sumStage(sum: number, sumOfSums: number, end: number): number {
  const words = STAGE_WORDS;
  let position: number = Stage.Start;
  for (; position + 8 <= end; position += 8) {
    // Eight bytes are spread in pairs over 16-bit lanes. A multiplication then leaves a weighted sum of the two lanes
    // in its top half: byte k counts 8 - k times towards the sum of sums.
    const low = words.getInt32(position, true);
    const high = words.getInt32((position + 4) | 0, true);
    const lowEven = low & Adler.Lanes;
    const lowOdd = (low >> 8) & Adler.Lanes;
    const even = lowEven + (high & Adler.Lanes);
    const odd = lowOdd + ((high >> 8) & Adler.Lanes);
    const weighted = Math.imul(even, 0x40002) + Math.imul(odd, 0x30001) + Math.imul(lowEven + lowOdd, 0x40004);
    sumOfSums = (sumOfSums + (sum << 3) + (weighted >>> 16)) | 0;
    sum = (sum + (Math.imul(even + odd, 0x10001) >>> 16)) | 0;
  }
  while (position < end) sumOfSums += sum += STAGE[position++];
  return ((sumOfSums % Adler.Modulus) << 16) | (sum % Adler.Modulus);
}
