import { type ByteArray, checkBytes, checkRange } from '../io/bytes.js';
import { ArrayIndexOutOfBoundsException } from '../io/exceptions.js';
import type { ChecksumUpdate } from './stage.js';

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

type ByteUpdate = (value: number, byte: number) => number;

/** Java's `Checksum` calls, on top of an algorithm's plain functions. */
export abstract class RunningChecksum implements Checksum {
  readonly #initial: number;
  readonly #updateByte: ByteUpdate;
  readonly #updateRange: ChecksumUpdate;
  #value: number;

  protected constructor(initial: number, updateByte: ByteUpdate, updateRange: ChecksumUpdate) {
    this.#value = this.#initial = initial;
    this.#updateByte = updateByte;
    this.#updateRange = updateRange;
  }

  update(b: number | ByteArray): void;
  update(b: ByteArray, off: number, len: number): void;
  update(b: number | ByteArray, off?: number, len?: number): void {
    const whole = off === undefined && len === undefined;
    if (whole && typeof b === 'number') {
      this.#value = this.#updateByte(this.#value, b & 0xff);
      return;
    }
    checkBytes(b);
    const start = whole ? 0 : (off as number);
    const length = whole ? b.length : (len as number);
    checkRange(b, start, length, ArrayIndexOutOfBoundsException);
    this.#value =
      length === 1
        ? this.#updateByte(this.#value, b[start] & 0xff)
        : this.#updateRange(this.#value, b, start, start + length);
  }

  getValue(): number {
    return this.#value >>> 0;
  }

  reset(): void {
    this.#value = this.#initial;
  }
}
