import { ChunkDecoder } from '../../codec/chunk-decoder.js';
import { checkOptions, type StreamOptions } from '../../codec/options.js';
import type { Format } from '../../format/names.js';
import { Step } from '../../inflate/format-decoder.js';
import type { BinaryData } from '../../io/bytes.js';
import { EOFException } from '../../io/exceptions.js';
import type { Given } from '../../io/options.js';
import type { ParallelOptions } from '../call.js';
import { StreamPair } from '../stream-pair.js';
import { ParallelDecoder } from './parallel-decoder.js';
import { Plan } from './plan.js';

/**
 * As `jinflate`'s `InflateStream`, on worker threads. It is for bulk data: it takes input ahead of its reader, and may
 * hold it back until there is a piece for a worker.
 */
export class InflateStream {
  /** The decoded data, in chunks that are the reader's to keep. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the compressed data. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<BinaryData>;

  /** `'deflate'` is zlib, and `'auto'` tells the format by the first bytes. As on the web, `trailingData` is `'strict'`. */
  constructor(format: Format | 'auto', options?: (Given<StreamOptions> & ParallelOptions) | null) {
    ({ readable: this.readable, writable: this.writable } = inflatingPair(format, options));
  }
}

export function inflatingPair(
  format: Format | 'auto',
  given?: (Given<StreamOptions> & ParallelOptions) | null,
  plan = new Plan(),
): StreamPair {
  const options = checkOptions(given, format);
  const rejectGarbageAfterEnd = options.rejectGarbageAfterEnd ?? true;
  const decoder = new ParallelDecoder(format, { ...options, rejectGarbageAfterEnd }, plan);
  const codec = new ChunkDecoder(decoder, options, options.allowTruncated);
  return new StreamPair(options, (chunks, call) => {
    decoder.call = call;
    return decodeChunks(chunks[Symbol.asyncIterator](), decoder, codec);
  });
}

/** The workers' output keeps coming while the source is silent. If the source fails, all that it gave is decoded first. */
async function* decodeChunks(
  source: AsyncIterator<Uint8Array>,
  decoder: ParallelDecoder,
  codec: ChunkDecoder,
): AsyncGenerator<Uint8Array> {
  let isReading = false;
  let sourceFailure: { reason: unknown } | undefined;

  async function read(): Promise<void> {
    isReading = true;
    try {
      const { done, value } = await source.next();
      if (done) codec.endInput();
      else codec.push(value);
    } catch (reason) {
      sourceFailure = { reason };
      codec.endInput();
    }
    isReading = false;
    decoder.change.notify();
  }

  try {
    for (let step; step !== Step.End;) {
      do await decoder.ready();
      while (decoder.call?.mustPause);
      step = codec.next();
      if (typeof step === 'object') yield step.slice();
      if (step !== Step.NeedsInput) continue;
      if (!isReading) void read();
      while (isReading && !decoder.hasOutput) await decoder.change.wait();
    }
  } catch (error) {
    if (!(sourceFailure && error instanceof EOFException)) throw error;
  } finally {
    decoder.close();
  }
  if (sourceFailure) throw sourceFailure.reason;
}
