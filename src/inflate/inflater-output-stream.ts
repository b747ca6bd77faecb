import { checkRange, isCount, newBuffer, requireNonNull } from '../io/arguments.js';
import type { ByteArray } from '../io/bytes.js';
import { DataFormatException, IllegalArgumentException, IOException, ZipException } from '../io/exceptions.js';
import { FilterOutputStream } from '../io/filter-output-stream.js';
import { checkWritable, type OutputStream } from '../io/output-stream.js';
import { Inflater } from './inflater.js';

/**
 * Decompresses what is written to it, and writes the result to another stream: `java.util.zip.InflaterOutputStream`.
 * As in Java, bytes after the compressed stream are ignored, and one that is cut short is no error: to find out, pass
 * your own `Inflater` and ask it whether it has `finished()`.
 */
export class InflaterOutputStream extends FilterOutputStream {
  /** The decompressor. */
  protected readonly inf: Inflater;
  /** Holds output on its way to `out`. */
  protected readonly buf: ByteArray;
  readonly #ownsInflater: boolean;
  #closed = false;

  /** Without an `inflater` it takes zlib data. `bufLen` is the most that it writes to `out` at a time. */
  constructor(out: OutputStream, inflater?: Inflater, bufLen = 512) {
    super(requireNonNull(out, 'Null output'));
    this.#ownsInflater = inflater === undefined;
    this.inf = inflater === undefined ? new Inflater() : requireNonNull(inflater, 'Null inflater');
    if (typeof this.inf.inflate !== 'function') throw new TypeError('Expected an Inflater');
    if (!isCount(bufLen) || bufLen === 0) throw new IllegalArgumentException('Buffer size < 1');
    this.buf = newBuffer(bufLen);
  }

  protected override writeOne(b: number): void {
    this.write(Uint8Array.of(b), 0, 1);
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    this[checkWritable]();
    checkRange(b, off, len);
    if (len === 0) return;
    // Input is left over after a missing dictionary or a failure of `out`, and `setInput` would drop it.
    if (!this.inf.needsInput() || this.inf.finished()) this.#drain();
    if (!this.inf.finished() && !this.inf.needsDictionary()) {
      this.inf.setInput(b, off, len);
      this.#drain();
    }
    if (this.inf.needsDictionary()) throw new ZipException('ZLIB dictionary missing');
  }

  /** Writes out all that the input so far determines. */
  #drain(): void {
    for (let count; (count = this.#inflate()) > 0;) this.out.write(this.buf, 0, count);
  }

  #inflate(): number {
    try {
      return this.inf.inflate(this.buf, 0, this.buf.length);
    } catch (error) {
      throw error instanceof DataFormatException ? new ZipException(error.message, error) : error;
    }
  }

  /** Writes out what is pending and flushes `out`. As in Java, it does nothing once the compressed stream has ended. */
  override flush(): void {
    this[checkWritable]();
    if (this.inf.finished()) return;
    if (!this.inf.needsInput()) this.#drain();
    super.flush();
  }

  /** Flushes, and ends the inflater if this stream made it. `out` stays open. */
  finish(): void {
    this[checkWritable]();
    this.flush();
    if (this.#ownsInflater) this.inf.end();
  }

  /** Finishes, and closes `out` even if that fails. As in Java, this stream stays open until `out` has closed. */
  override close(): void {
    if (this.#closed) return;
    try {
      this.finish();
    } finally {
      this.out.close();
      this.#closed = true;
    }
  }

  /** @internal */
  override [checkWritable](): void {
    if (this.#closed) throw new IOException('Stream closed');
  }
}
