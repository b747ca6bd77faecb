import { type ByteArray, checkBytes, checkRange } from '../io/bytes.js';
import { NO_BYTES } from '../io/cursor.js';
import { ArrayIndexOutOfBoundsException } from '../io/exceptions.js';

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

/** Takes a checksum of earlier bytes on over `words[start, end)`. Both values are signed 32-bit. */
type RangeUpdate = (value: number, words: DataView, start: number, end: number) => number;
type ByteUpdate = (value: number, byte: number) => number;

/** Java's `Checksum` calls, on top of an algorithm's plain functions. */
export abstract class RunningChecksum implements Checksum {
  readonly #initial: number;
  readonly #updateByte: ByteUpdate;
  readonly #updateRange: RangeUpdate;
  #value: number;
  #input = NO_BYTES;

  protected constructor(initial: number, updateByte: ByteUpdate, updateRange: RangeUpdate) {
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
    this.#input = this.#input.over(b, start, length);
    this.#value = this.#updateRange(this.#value, this.#input.words, start, start + length);
  }

  getValue(): number {
    return this.#value >>> 0;
  }

  reset(): void {
    this.#value = this.#initial;
  }
}
