import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { createFormatDecoder } from '../codec/formats.js';
import { checkOptions, type StreamOptions } from '../codec/options.js';
import type { Format } from '../format/names.js';
import type { BinaryData } from '../io/bytes.js';
import type { Given } from '../io/options.js';
import { WebPump } from './web-pump.js';

/**
 * A pair of web streams that stands in for `DecompressionStream`: `body.pipeThrough(new InflateStream('gzip'))`.
 * It decodes at most 64 KiB ahead of its reader, and delivers that before an error.
 */
export class InflateStream {
  /** The decoded data, in chunks that are the reader's to keep. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the compressed data. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<BinaryData>;

  /** `'deflate'` is zlib, and `'auto'` tells the format by the first bytes. As on the web, `trailingData` is `'strict'`. */
  constructor(format: Format | 'auto', options?: Given<StreamOptions> | null) {
    const checked = checkOptions(options, format);
    const decoder = createFormatDecoder(format, {
      ...checked,
      rejectGarbageAfterEnd: checked.rejectGarbageAfterEnd ?? true,
    });
    const pump = new WebPump(new ChunkDecoder(decoder, checked, checked.allowTruncated));
    this.readable = pump.readable;
    this.writable = pump.writable;
  }
}
