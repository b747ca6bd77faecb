import { Adler } from './adler32-update.js';

/** The Adler-32 of two runs of bytes joined, from the Adler-32 of each. All three are signed. */
export function adler32Combine(first: number, second: number, secondLength: number): number {
  // The second run's sum started at 1, and not at the first run's. So it lacks this, as did each term of its sum of sums.
  const lack = (first & 0xffff) + Adler.Modulus - 1;
  const sum = ((second & 0xffff) + lack) % Adler.Modulus;
  const sumOfSums = ((first >>> 16) + (second >>> 16) + (secondLength % Adler.Modulus) * lack) % Adler.Modulus;
  return (sumOfSums << 16) | sum;
}
