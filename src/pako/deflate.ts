import { ChunkEncoder } from '../codec/chunk-encoder.js';
import { requestFlush } from '../codec/flush-kinds.js';
import { encodeAll } from '../deflate/core/encode-all.js';
import { plainBytes } from './arguments.js';
import { Z_BLOCK, Z_FINISH, Z_NO_FLUSH, Z_OK, Z_STREAM_ERROR } from './constants.js';
import { settingsOf } from './encoder-settings.js';
import { flushOf, PushStream } from './push-stream.js';
import type { DeflateFunctionOptions, DeflateOptions, FlushValues, Input, Uint8ArrayReturnType } from './types.js';

const DEFAULT_CHUNK_SIZE = 16384;

/** Compresses to zlib data, unless the options choose another format. */
export function deflate(data: Input, options?: DeflateFunctionOptions): Uint8ArrayReturnType {
  return encodeAll(plainBytes(data), settingsOf(options ?? {})) as Uint8ArrayReturnType;
}

/** Compresses to raw DEFLATE data. */
export function deflateRaw(data: Input, options?: DeflateFunctionOptions): Uint8ArrayReturnType {
  return deflate(data, { ...options, raw: true });
}

/** Compresses to gzip. */
export function gzip(data: Input, options?: DeflateFunctionOptions): Uint8ArrayReturnType {
  return deflate(data, { ...options, gzip: true });
}

/** Compresses chunks that you push. */
export class Deflate extends PushStream<Uint8ArrayReturnType> {
  readonly #encoder: ChunkEncoder;

  /** @throws Error if an option is invalid. */
  constructor(options?: DeflateOptions) {
    const encoder = new ChunkEncoder(settingsOf(options ?? {}));
    super(encoder, options?.chunkSize ?? DEFAULT_CHUNK_SIZE);
    this.#encoder = encoder;
  }

  push(data: Input, mode?: FlushValues | boolean): boolean {
    if (this.ended) return false;
    const encoder = this.#encoder;
    const flush = flushOf(mode);
    const isValid = flush >= Z_NO_FLUSH && flush <= Z_BLOCK;
    if (isValid) {
      this.run(plainBytes(data), () => requestFlush(encoder, flush));
      if (flush !== Z_NO_FLUSH) this.emitHeld();
      if (flush !== Z_FINISH) return true;
    }
    encoder.close();
    return this.end(isValid ? Z_OK : Z_STREAM_ERROR);
  }
}
