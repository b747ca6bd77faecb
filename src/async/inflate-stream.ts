import { createFormatDecoder } from '../codec/formats.js';
import type { DecodeOptions, Format } from '../inflate/options.js';
import { Step } from '../inflate/format-decoder.js';
import { concatenate } from '../io/bytes.js';
import { CHUNK_SIZE } from '../codec/chunk-codec.js';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { bytesOfChunk, type InputChunk } from './input-chunk.js';

type OutputChunk = Uint8Array<ArrayBuffer>;

/**
 * A pair of web streams that stands in for `DecompressionStream`: `body.pipeThrough(new InflateStream('gzip'))`.
 *
 * It is no `TransformStream`, which would decode the whole of a chunk however slowly it is read, and on an error
 * would drop the output that it has queued. This decodes at most 64 KiB ahead, and delivers that before an error.
 */
export class InflateStream {
  /** The decoded data, in chunks that are the reader's to keep. */
  readonly readable: ReadableStream<OutputChunk>;
  /** Takes the compressed data. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<InputChunk>;

  readonly #decoder: ChunkDecoder;
  #readableController!: ReadableStreamDefaultController<OutputChunk>;
  #writableController!: WritableStreamDefaultController;
  /** The `write` or `close` whose input is being decoded. */
  #pendingWrite: { resolve(): void; reject(reason: unknown): void } | undefined;
  /** Output that no one has asked for yet. It waits here, since an error empties a stream's own queue. */
  #ready: OutputChunk[] = [];
  #readyLength = 0;
  #isReaderWaiting = false;
  /** Once decoding has stopped for good: how the readable side is to end, after the last of the output. */
  #ending: 'close' | { error: unknown } | undefined;
  #isReadableOver = false;

  /** `format` is `'gzip'`, `'deflate'` (zlib) or `'deflate-raw'`. As on the web, `trailingData` is `'strict'`. */
  constructor(format: Format, options: DecodeOptions = {}) {
    const decoder = createFormatDecoder(format, { ...options, trailingData: options.trailingData ?? 'strict' });
    this.#decoder = new ChunkDecoder(decoder, options);
    this.readable = new ReadableStream<OutputChunk>(
      {
        start: (controller) => void (this.#readableController = controller),
        pull: () => {
          this.#isReaderWaiting = true;
          this.#pump();
        },
        cancel: (reason) => this.#cancel(reason),
      },
      { highWaterMark: 0 },
    );
    this.writable = new WritableStream<InputChunk>({
      start: (controller) => {
        this.#writableController = controller;
        // `abort` below is called only after the pending write, which may hold a gigabyte.
        controller.signal?.addEventListener('abort', () => this.#pendingWrite && this.#abort(controller.signal.reason));
      },
      write: (chunk) => this.#write(() => this.#decoder.push(bytesOfChunk(chunk))),
      close: () => this.#write(() => this.#decoder.endInput()),
      abort: (reason) => this.#abort(reason),
    });
  }

  #write(supplyInput: () => void): Promise<void> | undefined {
    if (this.#ending) return undefined; // What follows the end of the data is ignored.
    return new Promise((resolve, reject) => {
      this.#pendingWrite = { resolve, reject };
      try {
        supplyInput();
      } catch (error) {
        this.#fail(error);
      }
      this.#pump();
    });
  }

  #pump(): void {
    try {
      // For a reader that is waiting, one piece will do: a second would have to be joined to it.
      while (this.#pendingWrite && this.#readyLength < (this.#isReaderWaiting ? 1 : CHUNK_SIZE)) this.#decodeSome();
    } catch (error) {
      this.#fail(error);
    }
    if (this.#readyLength === 0) {
      this.#endReadableIfDue();
    } else if (this.#isReaderWaiting) {
      this.#deliver();
      this.#pump();
    }
  }

  #endReadableIfDue(): void {
    const ending = this.#ending;
    if (!ending || this.#isReadableOver) return;
    // An error waits to be asked for, or it could overtake the last chunk on its way through a `tee` or a transform.
    if (ending !== 'close' && this.#decoder.bytesWritten > 0 && !this.#isReaderWaiting) return;
    this.#isReadableOver = true;
    if (ending === 'close') this.#readableController.close();
    else this.#readableController.error(ending.error);
  }

  #decodeSome(): void {
    const step = this.#decoder.next(CHUNK_SIZE - this.#readyLength);
    if (typeof step === 'object') {
      this.#ready.push(step.slice());
      this.#readyLength += step.length;
    } else if (step === Step.NeedsInput || step === Step.End) {
      if (step === Step.End) this.#ending = 'close';
      this.#pendingWrite?.resolve();
      this.#pendingWrite = undefined;
    }
  }

  #deliver(): void {
    const ready = this.#ready;
    const chunk = ready.length === 1 ? ready[0] : concatenate(ready);
    this.#ready = [];
    this.#readyLength = 0;
    this.#isReaderWaiting = false;
    this.#readableController.enqueue(chunk); // This may call `pull`.
  }

  /** The writer hears at once, and so frees its source. The reader hears when it has had the output. */
  #fail(error: unknown): void {
    this.#ending ??= { error };
    this.#pendingWrite?.reject(error);
    this.#pendingWrite = undefined;
  }

  #abort(reason: unknown): void {
    this.#fail(reason);
    this.#pump();
  }

  #cancel(reason: unknown): void {
    this.#isReadableOver = true;
    this.#ready = [];
    this.#readyLength = 0;
    this.#fail(reason);
    this.#writableController.error(reason);
  }
}
