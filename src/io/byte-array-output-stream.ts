import { checkBytes, checkRange, isCount, newBuffer, requireOutputStream } from './arguments.js';
import { allocate, type ByteArray, copyBytes, copyOf, type ResultBytes, viewOf } from './bytes.js';
import { stringOf } from './text/chars.js';
import { charsetForName, decodeReplacing } from './text/charset.js';
import { IllegalArgumentException } from './exceptions.js';
import { OutputStream } from './output-stream.js';

/** Collects bytes in an array that grows: `java.io.ByteArrayOutputStream`. */
export class ByteArrayOutputStream extends OutputStream {
  /** The array, of which the first `count` bytes are in use. */
  protected buf: ByteArray;
  /** How many bytes have been written. */
  protected count = 0;

  /** `size` is the first capacity. */
  constructor(size = 32) {
    super();
    if (!isCount(size)) throw new IllegalArgumentException(`Negative initial size: ${size}`);
    this.buf = newBuffer(size);
  }

  protected override writeOne(b: number): void {
    this.#reserve(1);
    this.buf[this.count++] = b;
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    checkRange(b, off, len);
    this.#reserve(len);
    copyBytes(b, off, this.buf, this.count, len);
    this.count += len;
  }

  #reserve(len: number): void {
    if (this.count + len <= this.buf.length) return;
    const larger = allocate(Math.max(this.count + len, 2 * this.buf.length));
    larger.set(this.buf);
    this.buf = larger;
  }

  /** Writes all of `b`. */
  writeBytes(b: ByteArray): void {
    checkBytes(b);
    this.write(b, 0, b.length);
  }

  /** Writes the contents to another stream. */
  writeTo(out: OutputStream): void {
    requireOutputStream(out).write(this.buf, 0, this.count);
  }

  /** Empties the stream, and keeps its capacity. */
  reset(): void {
    this.count = 0;
  }

  /** A copy of the contents. */
  toByteArray(): ResultBytes {
    return copyOf(this.buf, 0, this.count);
  }

  /** How many bytes have been written. */
  size(): number {
    return this.count;
  }

  /** The contents as text in a charset, UTF-8 by default. Malformed input becomes U+FFFD. */
  override toString(charsetName?: string): string;
  /** @deprecated As in Java: each character has `hibyte` as its high half and a byte as its low half. */
  override toString(hibyte: number): string;
  override toString(how: string | number = 'UTF-8'): string {
    const bytes = viewOf(this.buf, 0, this.count);
    if (typeof how === 'number') return stringOf(Uint16Array.from(bytes, (byte) => (how << 8) | byte));
    return decodeReplacing(bytes, charsetForName(how));
  }
}
