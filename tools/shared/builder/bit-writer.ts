/** Packs bits into bytes, lowest bit first (RFC 1951 §3.1.1). */
export class BitWriter {
  readonly #bytes: number[] = [];
  #position = 0;

  /** The number of bits written. */
  get position(): number {
    return this.#position;
  }

  /** The number of bits up to the next byte boundary. */
  get bitsToBoundary(): number {
    return -this.#position & 7;
  }

  /** Writes a number, starting with its lowest bit. */
  number(value: number, bitCount: number): void {
    for (let bit = 0; bit < bitCount; bit++) this.#bit((value >>> bit) & 1);
  }

  /** Writes a Huffman code, starting with its highest bit. */
  code(code: number, bitCount: number): void {
    for (let bit = bitCount - 1; bit >= 0; bit--) this.#bit((code >>> bit) & 1);
  }

  toBytes(): Buffer {
    return Buffer.from(this.#bytes);
  }

  #bit(bit: number): void {
    this.#bytes[this.#position >>> 3] |= bit << (this.#position & 7);
    this.#position++;
  }
}
