import { splitInflater } from '../inflate/arguments.js';
import type { Inflater } from '../inflate/inflater.js';
import type { DecodeOptions } from '../inflate/options.js';
import { tailMode } from '../inflate/package-private.js';
import { SingleStreamDecoder } from '../inflate/format-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { checkTail } from '../inflate/tail.js';
import type { Given } from '../io/options.js';
import { AsyncInputStream, type AsyncInputStreamOptions } from './async-input-stream.js';
import { BorrowedInflater } from './borrowed-inflater.js';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import type { AsyncSource } from './chunk-source.js';
import { SourcePump } from './source-pump.js';

/** Reads zlib or raw DEFLATE data from an asynchronous source: `InflaterInputStream`, with promises. */
export class AsyncInflaterInputStream extends AsyncInputStream {
  readonly #pump: SourcePump;
  readonly #inflater: Inflater | undefined;
  readonly #options: Given<DecodeOptions>;

  /**
   * Reads nothing yet. Without an `inflater` the data is zlib; pass `new Inflater(true)` for raw DEFLATE.
   * An inflater that is passed is never ended by the stream.
   */
  constructor(source: AsyncSource, inflater?: Inflater, options?: Given<AsyncInputStreamOptions> | null);
  constructor(source: AsyncSource, options: Given<AsyncInputStreamOptions>);
  constructor(
    source: AsyncSource,
    second?: Inflater | Given<AsyncInputStreamOptions>,
    third?: Given<AsyncInputStreamOptions> | null,
  ) {
    const [inflater, given] = splitInflater(second, third ?? undefined);
    const options = { ...given };
    const tail = inflater?.[tailMode] ?? checkTail(options.tail);
    const pump = new SourcePump(startStream(inflater, options), source);
    super(pump, tail);
    this.#pump = pump;
    this.#inflater = inflater;
    this.#options = options;
  }

  /** Starts on a new compressed stream, at the first byte that the last one left. It follows any pending calls. */
  resetInflater(): void {
    const pump = this.#pump;
    pump.ensureOpen();
    if (pump.isIdle) this.#restart();
    else pump.enqueue(() => this.#restart()).catch((error) => pump.fail(error));
  }

  #restart(): void {
    const rest = this.#pump.decoder.remainingInput();
    this.#inflater?.reset();
    this.#pump.decoder = startStream(this.#inflater, this.#options);
    this.#pump.decoder.push(rest);
  }
}

function startStream(inflater: Inflater | undefined, options: Given<DecodeOptions>): ChunkDecoder {
  const decoder = inflater ? new BorrowedInflater(inflater) : new ZlibDecoder();
  const chunks = new ChunkDecoder(new SingleStreamDecoder(decoder, options), options);
  // The caller's inflater holds on to its input, and `getRemaining()` counts to the end of the chunk.
  if (inflater) chunks.maxInputPerCall = Infinity;
  return chunks;
}
