import { checkFormat, type Format } from '../../format/names.js';
import type { BinaryData } from '../../io/bytes.js';
import { refuse } from '../../io/options.js';
import type { ParallelCompressOptions } from './functions.js';
import { PieceEncoder } from './piece-encoder.js';
import { piecesOfChunks } from './pieces.js';
import { StreamPair } from '../stream-pair.js';

/**
 * A pair of web streams that compresses bulk data on worker threads: `body.pipeThrough(new DeflateStream('gzip'))`.
 * It holds input back until it has 256 KiB for a worker, or the end.
 */
export class DeflateStream {
  /** The compressed data, in chunks that are the reader's to keep. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the data, as bytes. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<BinaryData>;

  /** `format` is `'gzip'`, `'deflate'` (zlib) or `'deflate-raw'`. */
  constructor(format: Format, options?: ParallelCompressOptions | null) {
    const encoder = new PieceEncoder(checkFormat(format), options);
    refuse(Object(options).flush != null, 'flush', "the DeflateStream of 'jinflate'");
    const history = encoder.history();
    const pair = new StreamPair(options, (chunks, call) => encoder.encode(piecesOfChunks(chunks, history), call));
    this.readable = pair.readable;
    this.writable = pair.writable;
  }
}
