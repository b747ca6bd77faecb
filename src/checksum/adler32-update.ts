const enum Adler {
  /** The largest prime below 2^16 (RFC 1950 §8.2). */
  Modulus = 65521,
  /** Bytes that can be summed between reductions: 255 n (n + 1) / 2 + 65520 (n + 1) stays below 2^31. */
  RunLength = 3840,
}

/** Takes an Adler-32, signed and 1 at first, on over one byte. */
export function adler32OfByte(adler: number, byte: number): number {
  const sum = ((adler & 0xffff) + byte) % Adler.Modulus;
  return ((((adler >>> 16) + sum) % Adler.Modulus) << 16) | sum;
}

/** Takes an Adler-32, signed and 1 at first, on over `words[start, end)`. */
export function adler32(adler: number, words: DataView, start: number, end: number): number {
  let sum = adler & 0xffff;
  let sumOfSums = adler >>> 16;
  let position = start;
  while (end - position >= 8) {
    for (const last = Math.min(position + Adler.RunLength, end) - 8; position <= last; position += 8) {
      // Bytes 0 to 7 are spread in pairs over 16-bit lanes. A multiplication then leaves a weighted sum of the two
      // lanes in its top half: byte k counts 8 - k times towards the sum of sums.
      const low = words.getInt32(position, true);
      const high = words.getInt32(position + 4, true);
      const lowEven = low & 0xff00ff;
      const lowOdd = (low >>> 8) & 0xff00ff;
      const even = lowEven + (high & 0xff00ff);
      const odd = lowOdd + ((high >>> 8) & 0xff00ff);
      const weighted = Math.imul(even, 0x40002) + Math.imul(odd, 0x30001) + Math.imul(lowEven + lowOdd, 0x40004);
      sumOfSums = (sumOfSums + (sum << 3) + (weighted >>> 16)) | 0;
      sum = (sum + (Math.imul(even + odd, 0x10001) >>> 16)) | 0;
    }
    sum %= Adler.Modulus;
    sumOfSums %= Adler.Modulus;
  }
  let result = (sumOfSums << 16) | sum;
  for (; position < end; position++) result = adler32OfByte(result, words.getUint8(position));
  return result;
}
