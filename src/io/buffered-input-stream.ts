import { checkBareRange, checkBufferSize, isCount, newBuffer, skipCount } from './arguments.js';
import { type ByteArray, copyBytes, MAX_INT } from './bytes.js';
import { CLOSED, requireOpen } from './closeable.js';
import { IOException } from './exceptions.js';
import { FilterInputStream } from './filter-input-stream.js';
import { InputStream } from './input-stream.js';

/** Reads its source in large pieces, and adds `mark` and `reset`: `java.io.BufferedInputStream`. */
export class BufferedInputStream extends FilterInputStream {
  /** The buffer, which grows to keep a mark. It is `null` once the stream is closed. */
  protected buf: ByteArray;
  /** The index just past the last valid byte. */
  protected count = 0;
  /** The index of the next byte. */
  protected pos = 0;
  /** The index of the mark, or -1. */
  protected markpos = -1;
  /** How far reading may go before the mark may be dropped. */
  protected marklimit = 0;

  /** `size` is the buffer's length. */
  constructor(source: InputStream | null, size = 8192) {
    super(source);
    checkBufferSize(size, 'Buffer size <= 0');
    this.buf = newBuffer(size);
  }

  protected override readOne(): number {
    if (this.pos >= this.count && !this.#refill()) return -1;
    return requireOpen(this.buf)[this.pos++] & 0xff;
  }

  /** Goes on reading for as long as the source says that it has bytes at hand. */
  protected override readRange(b: ByteArray, off: number, len: number): number {
    requireOpen(this.buf);
    checkBareRange(b, off, len);
    let total = 0;
    while (total < len) {
      const count = this.#readPiece(b, off + total, len - total);
      if (count <= 0) return total || count;
      total += count;
      if (total < len && this.in?.available() <= 0) break;
    }
    return total;
  }

  /** Reads the source at most once. */
  #readPiece(b: ByteArray, off: number, len: number): number {
    if (this.pos >= this.count) {
      const bufferIsNoHelp = this.markpos < 0 && len >= requireOpen(this.buf).length;
      if (bufferIsNoHelp) return requireOpen(this.in).read(b, off, len);
      if (!this.#refill()) return -1;
    }
    const count = Math.min(len, this.count - this.pos);
    copyBytes(this.buf, this.pos, b, off, count);
    this.pos += count;
    return count;
  }

  /** Reads into a buffer that is used up, and tells whether anything came. */
  #refill(): boolean {
    if (this.pos >= requireOpen(this.buf).length && this.markpos >= 0) this.#makeSpaceAfterMark();
    if (this.markpos < 0) this.pos = 0;
    this.count = this.pos;
    this.count += Math.max(requireOpen(this.in).read(this.buf, this.pos, this.buf.length - this.pos), 0);
    return this.pos < this.count;
  }

  /** Drops what lies before the mark; failing that, grows up to the mark's limit; failing that, drops the mark. */
  #makeSpaceAfterMark(): void {
    const { buf, markpos, marklimit } = this;
    if (markpos > 0) {
      buf.copyWithin(0, markpos, this.pos);
      this.pos -= markpos;
      this.markpos = 0;
    } else if (buf.length < marklimit) {
      this.buf = new Uint8Array(Math.min(2 * buf.length, marklimit));
      this.buf.set(buf);
    } else {
      this.markpos = -1;
    }
  }

  override skip(n: number | bigint): number {
    requireOpen(this.buf);
    const wanted = skipCount(n);
    if (wanted <= 0) return 0;
    if (wanted === Infinity) return InputStream.prototype.skip.call(this, wanted);
    if (this.pos >= this.count) {
      if (this.markpos < 0) return requireOpen(this.in).skip(wanted);
      this.#refill();
    }
    const count = Math.min(wanted, this.count - this.pos);
    this.pos += count;
    return count;
  }

  override available(): number {
    return Math.min(this.count - this.pos + requireOpen(this.in).available(), MAX_INT);
  }

  override mark(readlimit: number): void {
    this.marklimit = isCount(readlimit) || readlimit === Infinity ? readlimit : -1;
    this.markpos = this.pos;
  }

  override reset(): void {
    requireOpen(this.buf);
    if (this.markpos < 0) throw new IOException('Resetting to invalid mark');
    this.pos = this.markpos;
  }

  override markSupported(): boolean {
    return true;
  }

  override close(): void {
    const source = this.in;
    this.in = this.buf = CLOSED;
    source?.close();
  }
}
