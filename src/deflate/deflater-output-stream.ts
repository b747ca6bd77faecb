import { checkBareRange, isCount, newBuffer, requireNonNull, requireOutputStream } from '../io/arguments.js';
import type { ByteArray } from '../io/bytes.js';
import { IllegalArgumentException, IOException } from '../io/exceptions.js';
import { FilterOutputStream } from '../io/filter-output-stream.js';
import { checkWritable, type OutputStream } from '../io/output-stream.js';
import { Flush } from './core/encoder.js';
import { Deflater, requireDeflater } from './deflater.js';
import { usesDefaultDeflater } from './package-private.js';

/** Compresses what is written to it, and writes the result to another stream: `java.util.zip.DeflaterOutputStream`. */
export class DeflaterOutputStream extends FilterOutputStream {
  /** The compressor. */
  protected def: Deflater;
  /** Holds output on its way to `out`. */
  protected buf: ByteArray;
  /** @internal */
  [usesDefaultDeflater]: boolean;
  readonly #syncFlush: boolean;
  #closed = false;

  /** Writes zlib data at the default level. With `syncFlush`, {@link flush} also flushes the compressor. */
  constructor(out: OutputStream, syncFlush?: boolean);
  /** Compresses with `def`, which stays the caller's to end. */
  constructor(out: OutputStream, def: Deflater, syncFlush?: boolean);
  /** `size` is the most that it writes to `out` at a time: 512 by default. */
  constructor(out: OutputStream, def: Deflater, size?: number, syncFlush?: boolean);
  constructor(out: OutputStream, def?: Deflater | boolean, size?: number | boolean, syncFlush = false) {
    super(requireOutputStream(out));
    if (typeof def === 'boolean') [def, syncFlush] = [undefined, def];
    if (typeof size === 'boolean') [size, syncFlush] = [undefined, size];
    this[usesDefaultDeflater] = def === undefined;
    this.def = def === undefined ? new Deflater() : requireDeflater(def);
    if (size !== undefined && (!isCount(size) || size === 0)) throw new IllegalArgumentException('buffer size <= 0');
    this.buf = newBuffer(size ?? 512);
    this.#syncFlush = syncFlush;
  }

  protected override writeOne(b: number): void {
    this.write(Uint8Array.of(b), 0, 1);
  }

  /** @internal */
  override [checkWritable](): void {
    if (this.def.finished()) throw new IOException('write beyond end of stream');
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    this[checkWritable]();
    checkBareRange(b, off, len);
    if (len === 0) return;
    this.def.setInput(b, off, len);
    while (!this.def.needsInput()) {
      // After a `finish` that failed, the stream can end with this input untaken. Java then loops for ever.
      this[checkWritable]();
      this.deflate();
    }
  }

  /** Writes the compressor's next output, if it has any, to `out`. */
  protected deflate(): void {
    const length = this.def.deflate(this.buf, 0, this.buf.length);
    if (length > 0) requireNonNull(this.out).write(this.buf, 0, length);
  }

  /** Flushes `out`. With `syncFlush`, it first writes all that a reader needs to decode the data so far. */
  override flush(): void {
    if (this.#syncFlush && !this.def.finished()) {
      for (let length = this.buf.length; length === this.buf.length;) {
        length = this.def.deflate(this.buf, 0, this.buf.length, Flush.Sync);
        if (length > 0) this.out.write(this.buf, 0, length);
      }
    }
    super.flush();
  }

  /** Writes the rest of the compressed stream. `out` is neither flushed nor closed. */
  finish(): void {
    if (this.def.finished()) return;
    try {
      this.def.finish();
      while (!this.def.finished()) this.deflate();
    } catch (error) {
      if (this[usesDefaultDeflater]) this.def.end();
      throw error;
    }
  }

  /** Finishes, and closes `out` even if that fails. It ends a deflater that it made. A second call does nothing. */
  override close(): void {
    if (this.#closed) return;
    this.#closed = true;
    try {
      this.finish();
    } finally {
      if (this[usesDefaultDeflater]) this.def.end();
      this.out.close();
    }
  }
}
