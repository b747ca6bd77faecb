export interface Checksum {
  update(byte: number): void;
  /** Unsigned. */
  readonly value: number;
}

/** The divisor's coefficients, with that of x^0 in the highest bit and without that of x^32. */
const CRC_POLYNOMIAL = 0xedb88320;

/** gzip's checksum (RFC 1952 §8): the remainder of a long division of polynomials, in which subtraction is XOR. */
export class Crc32 implements Checksum {
  #remainder = ~0;

  update(byte: number): void {
    let remainder = this.#remainder ^ byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? CRC_POLYNOMIAL : 0);
    this.#remainder = remainder;
  }

  get value(): number {
    return ~this.#remainder >>> 0;
  }
}

/** The largest prime below 2^16. */
const ADLER_MODULUS = 65_521;

/** zlib's checksum (RFC 1950 §2.2). */
export class Adler32 implements Checksum {
  #sum = 1;
  #sumOfSums = 0;

  update(byte: number): void {
    this.#sum = (this.#sum + byte) % ADLER_MODULUS;
    this.#sumOfSums = (this.#sumOfSums + this.#sum) % ADLER_MODULUS;
  }

  get value(): number {
    return this.#sumOfSums * 2 ** 16 + this.#sum;
  }
}

export function checksumOf(bytes: Uint8Array, checksum: Checksum): number {
  for (const byte of bytes) checksum.update(byte);
  return checksum.value;
}
