import { CRC32 } from '../checksum/crc32.js';
import { DeflaterOutputStream } from '../deflate/deflater-output-stream.js';
import { Deflater } from '../deflate/deflater.js';
import { usesDefaultDeflater } from '../deflate/package-private.js';
import type { ByteArray } from '../io/bytes.js';
import { OutputStream } from '../io/output-stream.js';
import { gzipHeader, gzipTrailer } from './gzip-framing.js';

/** Writes one gzip member to another stream: `java.util.zip.GZIPOutputStream`. A subclass can set the level on `def`. */
export class GZIPOutputStream extends DeflaterOutputStream {
  /** The CRC-32 of what has been written to this stream. */
  protected crc = new CRC32();

  /** Writes the header at once. With `syncFlush`, {@link flush} also flushes the compressor. */
  constructor(out: OutputStream, syncFlush?: boolean);
  /** `size` is the most compressed data that it writes to `out` at a time: 512 by default. */
  constructor(out: OutputStream, size?: number, syncFlush?: boolean);
  constructor(out: OutputStream, size?: number | boolean, syncFlush?: boolean) {
    if (typeof size === 'boolean') [size, syncFlush] = [undefined, size];
    super(out, new Deflater(Deflater.DEFAULT_COMPRESSION, true), size, syncFlush);
    this[usesDefaultDeflater] = true;
    this.#writeAll(gzipHeader({}));
  }

  /** By `write(b)`, as in Java. An object that only looks like a stream may know no form but `write(b, off, len)`. */
  #writeAll(bytes: Uint8Array): void {
    if (this.out instanceof OutputStream) this.out.write(bytes);
    else (this.out as OutputStream).write(bytes, 0, bytes.length);
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    super.writeRange(b, off, len);
    this.crc.update(b, off, len);
  }

  /** Writes the rest of the data, and the trailer. `out` is neither flushed nor closed. */
  override finish(): void {
    const { def, buf } = this;
    if (def.finished()) return;
    try {
      def.finish();
      let length = def.deflate(buf, 0, buf.length);
      for (; !def.finished(); length = def.deflate(buf, 0, buf.length)) if (length > 0) this.out.write(buf, 0, length);
      // As in Java, the trailer shares a write with the last data if it fits.
      const trailer = gzipTrailer(this.crc.getValue(), def.getBytesRead());
      if (length + trailer.length <= buf.length) {
        buf.set(trailer, length);
        this.out.write(buf, 0, length + trailer.length);
      } else {
        if (length > 0) this.out.write(buf, 0, length);
        this.#writeAll(trailer);
      }
    } catch (error) {
      def.end();
      throw error;
    }
  }
}
