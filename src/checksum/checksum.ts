import { checkedLength } from '../io/arguments.js';
import type { ByteArray } from '../io/bytes.js';

/** A running checksum: `java.util.zip.Checksum`. */
export interface Checksum {
  /** Adds the low 8 bits of a number, or all of an array. */
  update(b: number | ByteArray): void;
  /** Adds `b[off, off + len)`. */
  update(b: ByteArray, off: number, len: number): void;
  /** The checksum so far, unsigned. */
  getValue(): number;
  /** Starts again. */
  reset(): void;
}

/** Updates a checksum with `bytes[start, end)`. Both values are signed 32-bit. */
type Algorithm = (value: number, bytes: ByteArray, start: number, end: number) => number;

const oneByte = /* @__PURE__ */ new Uint8Array(1);

/** Java's `Checksum` calls, on top of an algorithm's plain function. */
export abstract class RunningChecksum implements Checksum {
  readonly #initial: number;
  readonly #algorithm: Algorithm;
  #value: number;

  protected constructor(initial: number, algorithm: Algorithm) {
    this.#value = this.#initial = initial;
    this.#algorithm = algorithm;
  }

  update(b: number | ByteArray): void;
  update(b: ByteArray, off: number, len: number): void;
  update(b: number | ByteArray, off?: number, len?: number): void {
    if (typeof b === 'number' && off === undefined && len === undefined) {
      oneByte[0] = b;
      b = oneByte;
    }
    const length = checkedLength(b as ByteArray, off, len);
    off ??= 0;
    this.#value = this.#algorithm(this.#value, b as ByteArray, off, off + length);
  }

  getValue(): number {
    return this.#value >>> 0;
  }

  reset(): void {
    this.#value = this.#initial;
  }
}
