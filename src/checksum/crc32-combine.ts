// A CRC-32 is a polynomial over GF(2), with x^0 in its highest bit (RFC 1952 §8).
import { Crc } from './crc32-update.js';

const X_TO_THE_8 = 0x00800000;

function multiply(a: number, b: number): number {
  let product = 0;
  for (; a !== 0; a <<= 1) {
    product ^= (a >> 31) & b;
    b = (b >>> 1) ^ (-(b & 1) & Crc.Polynomial);
  }
  return product;
}

/** The CRC-32 of two runs of bytes joined, from the CRC-32 of each. All three are signed. */
export function crc32Combine(first: number, second: number, secondLength: number): number {
  // Each byte that follows multiplies the first CRC by x^8.
  let power = X_TO_THE_8;
  for (let count = secondLength; count > 0 && first !== 0; count = Math.floor(count / 2)) {
    if (count % 2 === 1) first = multiply(power, first);
    power = multiply(power, power);
  }
  return first ^ second;
}
