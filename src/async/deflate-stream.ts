import { ChunkEncoder, settingsFor } from '../codec/chunk-encoder.js';
import type { CompressOptions } from '../codec/compress-options.js';
import { checkFlush, FlushKind, requestFlush } from '../codec/flush-kinds.js';
import type { Format } from '../format/names.js';
import type { BinaryData } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { WebPump } from './web-pump.js';

/** Options of `DeflateStream`. */
export interface DeflateStreamOptions extends CompressOptions {
  /** `Deflater.SYNC_FLUSH` or `FULL_FLUSH` flushes after each chunk, so that a reader can decode it at once. */
  flush?: number | null;
}

/** A pair of web streams that stands in for `CompressionStream`: `body.pipeThrough(new DeflateStream('gzip'))`. */
export class DeflateStream {
  /** The compressed data, in chunks that are the reader's to keep. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the data, as bytes. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<BinaryData>;

  /** `format` is `'gzip'`, `'deflate'` (zlib) or `'deflate-raw'`. */
  constructor(format: Format, options?: DeflateStreamOptions | null) {
    const flush = checkFlush('flush', options?.flush ?? FlushKind.None);
    if (flush === FlushKind.Finish) throw new IllegalArgumentException('flush cannot be Z_FINISH: close the stream');
    const encoder = new ChunkEncoder(settingsFor(format, options));
    const pump = new WebPump(encoder, () => requestFlush(encoder, flush));
    this.readable = pump.readable;
    this.writable = pump.writable;
  }
}
