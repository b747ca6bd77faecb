import { ChunkEncoder } from '../codec/chunk-encoder.js';
import type { CompressOptions } from '../codec/compress-options.js';
import type { Format } from '../format/names.js';
import type { BinaryData } from '../io/bytes.js';
import { WebPump } from './web-pump.js';

/** A pair of web streams that stands in for `CompressionStream`: `body.pipeThrough(new DeflateStream('gzip'))`. */
export class DeflateStream {
  /** The compressed data, in chunks that are the reader's to keep. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the data, as bytes. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<BinaryData>;

  /** `format` is `'gzip'`, `'deflate'` (zlib) or `'deflate-raw'`. */
  constructor(format: Format, options?: CompressOptions | null) {
    const pump = new WebPump(new ChunkEncoder(format, options));
    this.readable = pump.readable;
    this.writable = pump.writable;
  }
}
