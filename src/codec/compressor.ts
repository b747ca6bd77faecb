import type { Format } from '../format/names.js';
import { ChunkEncoder, settingsFor } from './chunk-encoder.js';
import type { CompressOptions, PlainData } from './compress-options.js';
import { type DataCallback, PushPump, refuseLastFlag } from './push-pump.js';
import { TextChunks } from './text-chunks.js';

/**
 * Compresses chunks as they are pushed, synchronously, in place of pako's `Deflate` and fflate's `Gzip`.
 * If `onData` throws, so does every later call.
 */
export class Compressor {
  readonly #encoder: ChunkEncoder;
  readonly #pump: PushPump;
  readonly #text = new TextChunks();

  /** `onData` is given the output, during the calls that produce it. */
  constructor(format: Format, onData: DataCallback, options?: CompressOptions | null) {
    this.#encoder = new ChunkEncoder(settingsFor(format, options));
    this.#pump = new PushPump(this.#encoder, onData);
  }

  /**
   * Takes more data, whose output may come in a later call. The chunk may be reused once this returns.
   * Text may be cut anywhere, even inside a surrogate pair.
   */
  push(chunk: PlainData): void;
  push(chunk: PlainData, flag?: unknown, third?: unknown): void {
    refuseLastFlag(flag, third);
    this.#pump.run(() => this.#encoder.push(this.#text.encode(chunk)));
  }

  /** A sync flush: `onData` gets all that a reader needs to decode the data so far. */
  flush(): void {
    this.#pump.run(() => this.#encoder.flush('sync'));
  }

  /** Gives `onData` the rest of the output, with the trailer. */
  end(): void {
    this.#pump.end(() => this.#encoder.push(this.#text.end()));
  }
}
