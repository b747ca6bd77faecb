import { bufferCursor, checkBytes, checkRange } from '../io/arguments.js';
import type { ByteBuffer } from '../io/byte-buffer.js';
import { type ByteArray, copyBytes } from '../io/bytes.js';
import { ArrayIndexOutOfBoundsException } from '../io/exceptions.js';

/** A running checksum: `java.util.zip.Checksum`. */
export interface Checksum {
  /** Adds the low 8 bits of a number, all of an array, or what remains of a buffer, which it advances. */
  update(b: number | ByteArray | ByteBuffer): void;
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

const enum Batch {
  Size = 32768,
}

// The algorithms are twice as fast on long data, and a stream with Java's default buffer adds a kilobyte or two at a
// time. So the checksum that was updated last collects its short updates here.
const BATCH = /* @__PURE__ */ new Uint8Array(Batch.Size);
let batchLength = 0;
let batchOwner: RunningChecksum | undefined;

/** Java's `Checksum` calls, on top of an algorithm's plain function. */
export abstract class RunningChecksum implements Checksum {
  readonly #initial: number;
  readonly #algorithm: Algorithm;
  #value: number;

  protected constructor(initial: number, algorithm: Algorithm) {
    this.#value = this.#initial = initial;
    this.#algorithm = algorithm;
  }

  update(b: number | ByteArray | ByteBuffer): void;
  update(b: ByteArray, off: number, len: number): void;
  update(b: number | ByteArray | ByteBuffer, off?: number, len?: number): void {
    const whole = off === undefined && len === undefined;
    const cursor = whole && bufferCursor(b);
    if (cursor) {
      this.#add(cursor.bytes, cursor.position, cursor.end);
      cursor.position = cursor.end;
    } else if (whole && typeof b === 'number') {
      oneByte[0] = b;
      this.#add(oneByte, 0, 1);
    } else {
      checkBytes(b);
      if (whole) this.updateRange(b, 0, b.length);
      else this.updateRange(b, off as number, len as number);
    }
  }

  /** Java's `update(b, off, len)`, for overriding. The range has not been checked yet. */
  protected updateRange(b: ByteArray, off: number, len: number): void {
    checkRange(b, off, len, ArrayIndexOutOfBoundsException);
    this.#add(b, off, off + len);
  }

  #add(bytes: ByteArray, start: number, end: number): void {
    const length = end - start;
    if (batchOwner !== this || batchLength + length > Batch.Size) this.#startBatch();
    if (length > Batch.Size) {
      this.#value = this.#algorithm(this.#value, bytes, start, end);
    } else {
      copyBytes(bytes, start, BATCH, batchLength, length);
      batchLength += length;
    }
  }

  /** Adds the batch to its owner's value, and starts an empty one for this checksum. */
  #startBatch(): void {
    if (batchOwner) batchOwner.#value = batchOwner.#algorithm(batchOwner.#value, BATCH, 0, batchLength);
    batchLength = 0;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    batchOwner = this;
  }

  getValue(): number {
    this.#startBatch();
    return this.#value >>> 0;
  }

  reset(): void {
    this.#startBatch();
    this.#value = this.#initial;
  }
}
