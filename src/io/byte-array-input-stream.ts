import { checkBytes, checkRange, skipCount } from './arguments.js';
import { type ByteArray, copyBytes, copyOf, type ResultBytes, viewOf } from './bytes.js';
import { ArrayIndexOutOfBoundsException } from './exceptions.js';
import { InputStream } from './input-stream.js';

/** Reads from an array, which it does not copy: `java.io.ByteArrayInputStream`. */
export class ByteArrayInputStream extends InputStream {
  /** The array. */
  protected buf: ByteArray;
  /** The index of the next byte. */
  protected pos: number;
  /** Where `reset()` goes back to. Java calls this field `mark`. */
  protected markPos: number;
  /** The index just past the last byte. */
  protected count: number;

  /** Reads all of `buf`. */
  constructor(buf: ByteArray);
  /** Reads `length` bytes from `offset`, or as many as the array has. */
  constructor(buf: ByteArray, offset: number, length: number);
  constructor(buf: ByteArray, offset = 0, length?: number) {
    super();
    checkBytes(buf);
    length ??= buf.length;
    this.buf = buf;
    // Java checks neither here: a negative offset fails at the first read, and a negative length is an empty stream.
    this.pos = this.markPos = Number.isInteger(offset) ? offset : -1;
    this.count = Math.min(this.pos + (Number.isInteger(length) ? length : -1), buf.length);
  }

  protected override readOne(): number {
    if (this.pos >= this.count) return -1;
    return this.buf[this.#take(1)] & 0xff;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    checkRange(b, off, len);
    if (this.pos >= this.count) return -1;
    const count = Math.min(len, this.count - this.pos);
    const start = this.#take(count);
    // As in Java, the two ranges may overlap, which only `set` allows for.
    if (b.buffer === this.buf.buffer) b.set(viewOf(this.buf, start, count), off);
    else copyBytes(this.buf, start, b, off, count);
    return count;
  }

  override readAllBytes(): ResultBytes {
    const count = Math.max(this.count - this.pos, 0);
    const start = count && this.#take(count);
    return copyOf(this.buf, start, start + count);
  }

  /** Moves past `count` bytes, and returns the index of the first. */
  #take(count: number): number {
    checkRange(this.buf, this.pos, count, ArrayIndexOutOfBoundsException);
    this.pos += count;
    return this.pos - count;
  }

  override skip(n: number | bigint): number {
    const count = Math.min(Math.max(skipCount(n), 0), this.count - this.pos);
    this.pos += count;
    return count;
  }

  override available(): number {
    return this.count - this.pos;
  }

  override markSupported(): boolean {
    return true;
  }

  override mark(_readlimit: number): void {
    this.markPos = this.pos;
  }

  override reset(): void {
    this.pos = this.markPos;
  }
}
