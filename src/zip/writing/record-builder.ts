/** Collects a record's fields, in order. Numbers are little-endian. */
export class RecordBuilder {
  readonly #bytes: number[] = [];

  get length(): number {
    return this.#bytes.length;
  }

  uint8(value: number): this {
    this.#bytes.push(value & 0xff);
    return this;
  }

  uint16(value: number): this {
    return this.uint8(value).uint8(value >> 8);
  }

  uint32(value: number): this {
    return this.uint16(value).uint16(value >> 16);
  }

  uint64(value: number | bigint): this {
    const wide = BigInt(value);
    return this.uint32(Number(wide & 0xffffffffn)).uint32(Number(wide >> 32n));
  }

  append(bytes: Uint8Array): this {
    for (const byte of bytes) this.#bytes.push(byte);
    return this;
  }

  toBytes(): Uint8Array {
    return new Uint8Array(this.#bytes);
  }
}
