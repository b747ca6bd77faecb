import { checkBytes, checkRange, checkSize, isCount, newBuffer } from './arguments.js';
import { type ByteArray, copyBytes, MAX_INT, viewOf } from './bytes.js';
import { CLOSED, requireOpen } from './closeable.js';
import { ArrayIndexOutOfBoundsException, IOException } from './exceptions.js';
import { FilterInputStream } from './filter-input-stream.js';
import type { InputStream } from './input-stream.js';

/** Lets a reader put bytes back: `java.io.PushbackInputStream`. */
export class PushbackInputStream extends FilterInputStream {
  /** Holds the bytes put back, at its end. It is `null` once the stream is closed. */
  protected buf: ByteArray;
  /** The index of the next byte put back, or the buffer's length if there is none. */
  protected pos: number;

  /** `size` is how many bytes can be put back at a time. */
  constructor(source: InputStream | null, size = 1) {
    super(source);
    checkSize(size, 'size <= 0');
    this.buf = newBuffer(size);
    this.pos = size;
  }

  protected override readOne(): number {
    return this.#held() > 0 ? this.buf[this.pos++] & 0xff : this.in.read();
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    const held = Math.min(this.#held(), len);
    checkRange(b, off, len);
    copyBytes(this.buf, this.pos, b, off, held);
    this.pos += held;
    if (held === len) return len;
    const count = this.in.read(b, off + held, len - held);
    return count < 0 ? held || -1 : held + count;
  }

  /** How many bytes are put back. Throws if the stream is closed. */
  #held(): number {
    requireOpen(this.in);
    return this.buf.length - this.pos;
  }

  /** Puts back the low 8 bits of a number, or all of an array, to be read next. */
  unread(b: number | ByteArray): void;
  /** Puts back `b[off, off + len)`, so that `b[off]` is read next. */
  unread(b: ByteArray, off: number, len: number): void;
  unread(b: number | ByteArray, off?: number, len?: number): void {
    requireOpen(this.in);
    const whole = off === undefined && len === undefined;
    if (whole && typeof b === 'number') {
      this.#requireSpace(1);
      this.buf[--this.pos] = b;
      return;
    }
    checkBytes(b);
    const start = whole ? 0 : (off as number);
    const length = whole ? b.length : (len as number);
    this.#requireSpace(length);
    checkRange(b, start, length, ArrayIndexOutOfBoundsException);
    this.buf.set(viewOf(b, start, length), (this.pos -= length));
  }

  #requireSpace(length: number): void {
    if (length > this.pos) throw new IOException('Push back buffer is full');
  }

  override skip(n: number): number {
    const held = Math.min(this.#held(), n);
    if (!isCount(n)) return 0;
    this.pos += held;
    return held === n ? n : held + this.in.skip(n - held);
  }

  override available(): number {
    return Math.min(this.#held() + this.in.available(), MAX_INT);
  }

  override markSupported(): boolean {
    return false;
  }

  override mark(_readlimit: number): void {}

  override reset(): void {
    throw new IOException('mark/reset not supported');
  }

  override close(): void {
    this.in?.close();
    this.in = this.buf = CLOSED;
  }
}
