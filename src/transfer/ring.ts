import { copyBytes } from '../io/bytes.js';

/** The last `capacity` bytes of a stream, addressed by their positions in it. */
export class Ring {
  readonly #bytes: Uint8Array;
  #end = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  get capacity(): number {
    return this.#bytes.length;
  }

  /** How many bytes have ever been appended. */
  get end(): number {
    return this.#end;
  }

  /** Appends as much of `bytes` as leaves everything from `keepFrom` on in place, and returns the count. */
  append(bytes: Uint8Array, keepFrom: number): number {
    const count = Math.min(bytes.length, this.capacity - (this.#end - keepFrom));
    const start = this.#end % this.capacity;
    const beforeWrap = Math.min(count, this.capacity - start);
    copyBytes(bytes, 0, this.#bytes, start, beforeWrap);
    copyBytes(bytes, beforeWrap, this.#bytes, 0, count - beforeWrap);
    this.#end += count;
    return count;
  }

  /** A copy of the stream's bytes `[from, to)`, which must still be in the ring. */
  copy(from: number, to: number): Uint8Array {
    const copy = new Uint8Array(to - from);
    const start = from % this.capacity;
    const beforeWrap = Math.min(copy.length, this.capacity - start);
    copyBytes(this.#bytes, start, copy, 0, beforeWrap);
    copyBytes(this.#bytes, 0, copy, beforeWrap, copy.length - beforeWrap);
    return copy;
  }
}
