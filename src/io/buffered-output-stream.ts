import { checkRange, checkBufferSize, newBuffer, requireNonNull } from './arguments.js';
import { type ByteArray, copyBytes } from './bytes.js';
import { ArrayIndexOutOfBoundsException } from './exceptions.js';
import { FilterOutputStream } from './filter-output-stream.js';
import type { OutputStream } from './output-stream.js';

/**
 * Gathers small writes into large ones: `java.io.BufferedOutputStream`.
 * As in Java, a write after `close()` fails only once it reaches the destination.
 */
export class BufferedOutputStream extends FilterOutputStream {
  /** The buffer, of which the first `count` bytes are in use. */
  protected buf: ByteArray;
  /** How many bytes are waiting. */
  protected count = 0;

  /** `size` is the buffer's length. */
  constructor(out: OutputStream | null, size = 8192) {
    super(out);
    checkBufferSize(size, 'Buffer size <= 0');
    this.buf = newBuffer(size);
  }

  protected override writeOne(b: number): void {
    if (this.count >= this.buf.length) this.#emptyBuffer();
    this.buf[this.count++] = b;
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    const bufferIsNoHelp = len >= this.buf.length;
    if (bufferIsNoHelp || len > this.buf.length - this.count) this.#emptyBuffer();
    if (bufferIsNoHelp) return requireNonNull(this.out).write(b, off, len);
    checkRange(b, off, len, ArrayIndexOutOfBoundsException);
    copyBytes(b, off, this.buf, this.count, len);
    this.count += len;
  }

  override flush(): void {
    this.#emptyBuffer();
    super.flush();
  }

  #emptyBuffer(): void {
    if (this.count > 0) requireNonNull(this.out).write(this.buf, 0, this.count);
    this.count = 0;
  }
}
