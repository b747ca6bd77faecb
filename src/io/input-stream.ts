import { checkBytes, checkDispatchDepth, checkRange, isCount, requireOutputStream, skipCount } from './arguments.js';
import { type ByteArray, concatenate, type ResultBytes } from './bytes.js';
import { dispose, requireOpen } from './closeable.js';
import { EOFException, IllegalArgumentException, IOException } from './exceptions.js';
import type { OutputStream } from './output-stream.js';

/** The JDK's sizes, which a subclass can see in the reads that it gets. */
const TRANSFER_SIZE = 16384;
const SKIP_SIZE = 2048;

/** The key of a field that only the library's own streams set. */
export const firstPieceSize = /* @__PURE__ */ Symbol();

/**
 * A source of bytes: `java.io.InputStream`.
 * A subclass overrides {@link readOne}, {@link readRange} or both; each defaults to the other.
 */
export abstract class InputStream {
  /**
   * How much `readAllBytes` and `readNBytes` ask for at first.
   * @internal
   */
  [firstPieceSize] = TRANSFER_SIZE;
  #depth = 0;

  /** A stream that is at its end from the start. */
  static nullInputStream(): InputStream {
    return new NullInputStream();
  }

  /** Reads one byte, from 0 to 255, or returns -1 at the end. */
  read(): number;
  /** Reads up to `b.length` bytes, and returns how many, or -1 at the end. */
  read(b: ByteArray): number;
  /** Reads up to `len` bytes into `b` at `off`, and returns how many, or -1 at the end. */
  read(b: ByteArray, off: number, len: number): number;
  read(b?: ByteArray, off?: number, len?: number): number {
    const whole = off === undefined && len === undefined;
    checkDispatchDepth(this.#depth, 'read');
    this.#depth += 1;
    try {
      if (whole && b === undefined) return this.readOne();
      checkBytes(b);
      return whole ? this.readRange(b, 0, b.length) : this.readRange(b, off as number, len as number);
    } finally {
      this.#depth -= 1;
    }
  }

  /** Java's `read()`, for overriding. */
  protected readOne(): number {
    const one = new Uint8Array(1);
    let count = 0;
    while (count === 0) count = this.read(one, 0, 1);
    return count < 0 ? -1 : one[0];
  }

  /** Java's `read(b, off, len)`, for overriding. The range has not been checked yet. */
  protected readRange(b: ByteArray, off: number, len: number): number {
    checkRange(b, off, len);
    let count = 0;
    try {
      for (; count < len; count++) {
        const byte = this.read();
        if (byte === -1) return count || -1;
        b[off + count] = byte;
      }
    } catch (error) {
      // As in Java, the bytes in hand are returned, and the next read meets the failure again.
      if (count === 0 || !(error instanceof IOException)) throw error;
    }
    return count;
  }

  /** Reads to the end. */
  readAllBytes(): ResultBytes {
    return this.readNBytes(Number.MAX_SAFE_INTEGER);
  }

  /** Reads `len` bytes, or fewer if the stream ends first. Memory grows with what is read, not with `len`. */
  readNBytes(len: number): ResultBytes;
  /** Fills `b[off, off + len)`, and returns a smaller count only if the stream ends first. */
  readNBytes(b: ByteArray, off: number, len: number): number;
  readNBytes(first: ByteArray | number, off?: number, len?: number): Uint8Array | number {
    if (typeof first === 'number') return this.#collect(first);
    checkBytes(first);
    checkRange(first, off as number, len as number);
    return this.#fill(first, off as number, len as number);
  }

  #fill(b: ByteArray, off: number, len: number): number {
    let filled = 0;
    while (filled < len) {
      const count = this.read(b, off + filled, len - filled);
      if (count < 0) break;
      filled += count;
    }
    return filled;
  }

  #collect(len: number): Uint8Array {
    if (!isCount(len)) throw new IllegalArgumentException('len < 0');
    if (len === 0) this.read(new Uint8Array(0), 0, 0); // As in Java, so that a closed stream can object.
    const pieces: Uint8Array[] = [];
    let total = 0;
    for (let ended = false; !ended && total < len;) {
      const piece = new Uint8Array(Math.min(len - total, total ? TRANSFER_SIZE : this[firstPieceSize]));
      const count = this.#fill(piece, 0, piece.length);
      if (count === len) return piece;
      ended = count < piece.length;
      pieces.push(piece.subarray(0, count));
      total += count;
    }
    return concatenate(pieces);
  }

  /** Skips up to `n` bytes, and returns how many. `Infinity` skips to the end. */
  skip(n: number | bigint): number {
    const wanted = Math.max(skipCount(n), 0);
    const scrap = new Uint8Array(Math.min(wanted, SKIP_SIZE));
    let skipped = 0;
    while (skipped < wanted) {
      const count = this.read(scrap, 0, Math.min(scrap.length, wanted - skipped));
      if (count < 0) break;
      skipped += count;
    }
    return skipped;
  }

  /** Skips exactly `n` bytes, or throws `EOFException`. */
  skipNBytes(n: number | bigint): void {
    for (let left = skipCount(n); left > 0;) {
      const skipped = this.skip(left);
      if (skipped < 0 || skipped > left) throw new IOException('Unable to skip exactly');
      if (skipped === 0 && this.read() === -1) throw new EOFException();
      left -= skipped || 1;
    }
  }

  /** An estimate of how many bytes can be read without waiting. */
  available(): number {
    return 0;
  }

  /** Frees what the stream holds. */
  close(): void {}

  /** Remembers this place for {@link reset}, if {@link markSupported}. */
  mark(_readlimit: number): void {}

  /** Goes back to the mark. */
  reset(): void {
    throw new IOException('mark/reset not supported');
  }

  /** Whether {@link mark} and {@link reset} work. */
  markSupported(): boolean {
    return false;
  }

  /** Writes the rest of this stream to `out`, and returns the count. Closes neither. */
  transferTo(out: OutputStream): number {
    requireOutputStream(out, 'out');
    const buffer = new Uint8Array(TRANSFER_SIZE);
    let total = 0;
    for (let count; (count = this.read(buffer, 0, TRANSFER_SIZE)) >= 0; total += count) out.write(buffer, 0, count);
    return total;
  }

  /** Closes the stream at the end of a `using` block. */
  [dispose](): void {
    this.close();
  }
}

class NullInputStream extends InputStream {
  #isOpen = true;

  protected override readRange(b: ByteArray, off: number, len: number): number {
    checkRange(b, off, len);
    if (len === 0) return 0;
    requireOpen(this.#isOpen);
    return -1;
  }

  override skip(): number {
    return this.available();
  }

  override available(): number {
    requireOpen(this.#isOpen);
    return 0;
  }

  override close(): void {
    this.#isOpen = false;
  }
}
