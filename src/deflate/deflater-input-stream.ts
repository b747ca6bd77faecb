import { checkRange, isCount, newBuffer, requireInputStream, zipSkipCount } from '../io/arguments.js';
import { type ByteArray } from '../io/bytes.js';
import { CLOSED, requireOpen } from '../io/closeable.js';
import { IllegalArgumentException, IOException } from '../io/exceptions.js';
import { FilterInputStream } from '../io/filter-input-stream.js';
import type { InputStream } from '../io/input-stream.js';
import { Deflater, requireDeflater } from './deflater.js';

/** Reads another stream, and gives its data compressed: `java.util.zip.DeflaterInputStream`. */
export class DeflaterInputStream extends FilterInputStream {
  /** The compressor. */
  protected readonly def: Deflater;
  /** Holds input on its way from `in`. */
  protected readonly buf: ByteArray;
  readonly #ownsDeflater: boolean;
  #isAtEnd = false;

  /** Without a `deflater` it gives zlib data. `bufLen` is the most that it reads from `source` at a time. */
  constructor(source: InputStream, deflater?: Deflater, bufLen = 512) {
    super(requireInputStream(source, 'Null input'));
    this.#ownsDeflater = deflater === undefined;
    this.def = deflater === undefined ? new Deflater() : requireDeflater(deflater, 'Null deflater');
    if (!isCount(bufLen) || bufLen === 0) throw new IllegalArgumentException('Buffer size < 1');
    this.buf = newBuffer(bufLen);
  }

  protected override readOne(): number {
    const byte = new Uint8Array(1);
    return this.read(byte, 0, 1) > 0 ? byte[0] : -1;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    requireOpen(this.in);
    checkRange(b, off, len);
    if (len === 0) return 0;
    let count = 0;
    while (count < len && !this.def.finished()) {
      if (this.def.needsInput()) this.#fill();
      count += this.def.deflate(b, off + count, len - count);
    }
    if (count > 0) return count;
    this.#isAtEnd = true;
    return -1;
  }

  #fill(): void {
    const length = this.in.read(this.buf, 0, this.buf.length);
    if (length < 0) this.def.finish();
    else if (length > 0) this.def.setInput(this.buf, 0, length);
  }

  /** Skips compressed bytes, at most 2^31 - 1 of them. */
  override skip(n: number | bigint): number {
    const wanted = zipSkipCount(n);
    requireOpen(this.in);
    const scratch = new Uint8Array(512);
    let skipped = 0;
    while (skipped < wanted) {
      const count = this.read(scratch, 0, Math.min(wanted - skipped, scratch.length));
      if (count < 0) break;
      skipped += count;
    }
    return skipped;
  }

  /** 1 until a read has met the end, and then 0. */
  override available(): number {
    requireOpen(this.in);
    return this.#isAtEnd ? 0 : 1;
  }

  override markSupported(): boolean {
    return false;
  }

  override mark(_readLimit: number): void {}

  override reset(): void {
    throw new IOException('mark/reset not supported');
  }

  /** Closes the source, and ends a deflater that it made. A second call does nothing. */
  override close(): void {
    const source = this.in;
    if (source === CLOSED) return;
    this.in = CLOSED;
    if (this.#ownsDeflater) this.def.end();
    source.close();
  }
}
