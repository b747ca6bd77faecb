import { splitInflater } from '../inflate/arguments.js';
import type { Inflater } from '../inflate/inflater.js';
import { checkTail } from '../inflate/options.js';
import { tailMode } from '../inflate/package-private.js';
import { type DecodeOptions, DeflateUnpacker } from '../inflate/format-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { AsyncInputStream, type AsyncInputStreamOptions } from './async-input-stream.js';
import { BorrowedInflater } from './borrowed-inflater.js';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import type { AsyncSource } from './chunk-source.js';
import { SourceDecoder } from './source-pump.js';

/** Reads zlib or raw DEFLATE data from an asynchronous source: `InflaterInputStream`, with promises. */
export class AsyncInflaterInputStream extends AsyncInputStream {
  readonly #source: SourceDecoder;
  readonly #inflater: Inflater | undefined;
  readonly #options: DecodeOptions;

  /**
   * Reads nothing yet. Without an `inflater` the data is zlib; pass `new Inflater(true)` for raw DEFLATE.
   * An inflater that is passed is never ended by the stream.
   */
  constructor(source: AsyncSource, inflater?: Inflater, options?: AsyncInputStreamOptions);
  constructor(source: AsyncSource, options: AsyncInputStreamOptions);
  constructor(source: AsyncSource, second?: Inflater | AsyncInputStreamOptions, third?: AsyncInputStreamOptions) {
    const [inflater, given] = splitInflater(second, third);
    const options = { ...given };
    const tail = inflater?.[tailMode] ?? checkTail(options.tail);
    const sourceDecoder = new SourceDecoder(startStream(inflater, options), source);
    super(sourceDecoder, tail);
    this.#source = sourceDecoder;
    this.#inflater = inflater;
    this.#options = options;
  }

  /** Starts on a new compressed stream, at the first byte that the last one left. It follows any pending calls. */
  resetInflater(): void {
    const source = this.#source;
    source.ensureOpen();
    if (source.isIdle) this.#restart();
    else source.inTurn(() => this.#restart()).catch((error) => source.fail(error));
  }

  #restart(): void {
    const { unreadInput } = this.#source.decoder;
    this.#inflater?.reset();
    this.#source.decoder = startStream(this.#inflater, this.#options);
    this.#source.decoder.push(unreadInput);
  }
}

function startStream(inflater: Inflater | undefined, options: DecodeOptions): ChunkDecoder {
  const decoder = inflater ? new BorrowedInflater(inflater) : new ZlibDecoder();
  return new ChunkDecoder(new DeflateUnpacker(decoder, options), options.maxOutputBytes);
}
