/** The order of the bytes in a value: `java.nio.ByteOrder`. There are two instances, to be compared with `===`. */
export class ByteOrder {
  /** The most significant byte comes first. */
  static readonly BIG_ENDIAN: ByteOrder = /* @__PURE__ */ new ByteOrder('BIG_ENDIAN');
  /** The least significant byte comes first. */
  static readonly LITTLE_ENDIAN: ByteOrder = /* @__PURE__ */ new ByteOrder('LITTLE_ENDIAN');

  readonly #name: string;

  private constructor(name: string) {
    this.#name = name;
  }

  /** The order of this machine, which typed arrays use. */
  static nativeOrder(): ByteOrder {
    return new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  /** The constant's name. */
  toString(): string {
    return this.#name;
  }
}
