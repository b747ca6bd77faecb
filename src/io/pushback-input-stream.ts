import { checkBytes, checkRange, checkBufferSize, newBuffer, skipCount } from './arguments.js';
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
    checkBufferSize(size, 'size <= 0');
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
    const whole = off === undefined && len === undefined;
    if (whole && typeof b === 'number') {
      this.#requireSpace(1);
      this.buf[--this.pos] = b;
      return;
    }
    checkBytes(b);
    if (whole) this.unreadRange(b, 0, b.length);
    else this.unreadRange(b, off as number, len as number);
  }

  /** Java's `unread(b, off, len)`, for overriding. The range has not been checked yet. */
  protected unreadRange(b: ByteArray, off: number, len: number): void {
    this.#requireSpace(len);
    checkRange(b, off, len, ArrayIndexOutOfBoundsException);
    this.pos -= len;
    this.buf.set(viewOf(b, off, len), this.pos);
  }

  #requireSpace(length: number): void {
    requireOpen(this.in);
    if (length > this.pos) throw new IOException('Push back buffer is full');
  }

  override skip(n: number | bigint): number {
    const wanted = Math.max(skipCount(n), 0);
    const held = Math.min(this.#held(), wanted);
    this.pos += held;
    return held === wanted ? held : held + this.in.skip(wanted - held);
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
