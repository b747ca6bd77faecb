import { CHUNK_SIZE, type ChunkCodec, Step } from '../codec/chunk-codec.js';
import { toBytes } from '../io/arguments.js';
import { type BinaryData, concatenate } from '../io/bytes.js';
import { TimeSlice } from './time-slice.js';

type OutputChunk = Uint8Array<ArrayBuffer>;

/**
 * Runs a {@link ChunkCodec} between a pair of web streams.
 *
 * It is no `TransformStream`, which would decode the whole of a chunk however slowly it is read, and on an error
 * would drop the output that it has queued. This works at most 64 KiB ahead, and delivers that before an error.
 */
export class WebPump {
  readonly readable: ReadableStream<OutputChunk>;
  readonly writable: WritableStream<BinaryData>;

  readonly #codec: ChunkCodec;
  readonly #slice = new TimeSlice();
  #isPaused = false;
  #readableController!: ReadableStreamDefaultController<OutputChunk>;
  #writableController!: WritableStreamDefaultController;
  /** The `write` or `close` whose input the codec is working on. */
  #pendingWrite: { resolve(): void; reject(reason: unknown): void } | undefined;
  /** Output that no one has asked for yet. It waits here, since an error empties a stream's own queue. */
  #ready: OutputChunk[] = [];
  #readyLength = 0;
  #isReaderWaiting = false;
  #hasDelivered = false;
  /** Once the codec has stopped for good: how the readable side is to end, after the last of the output. */
  #ending: 'close' | { error: unknown; isAbort: boolean } | undefined;
  #isReadableOver = false;

  /** `afterChunk` is called when the codec has been given a chunk, and before it works on it. */
  constructor(codec: ChunkCodec, afterChunk?: () => void) {
    this.#codec = codec;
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
    this.writable = new WritableStream<BinaryData>({
      start: (controller) => {
        this.#writableController = controller;
        // `abort` below is called only after the pending write, which may hold a gigabyte.
        controller.signal?.addEventListener('abort', () => this.#interrupt(controller.signal.reason));
      },
      write: (chunk) =>
        this.#write(() => {
          codec.push(toBytes(chunk));
          afterChunk?.();
        }),
      close: () => this.#write(() => this.#codec.endInput()),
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

  /** After a pause it `hasTurn`, and takes one step whatever the time. */
  #pump(hasTurn = false): void {
    try {
      // For a reader that is waiting, one piece will do: a second would have to be joined to it.
      while (this.#pendingWrite && !this.#isPaused && this.#readyLength < (this.#isReaderWaiting ? 1 : CHUNK_SIZE)) {
        if (hasTurn || this.#codec.isStepHeld || !this.#slice.isOver) this.#takeOutput();
        else void this.#pause();
        hasTurn = false;
      }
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

  async #pause(): Promise<void> {
    this.#isPaused = true;
    await this.#slice.pause();
    this.#isPaused = false;
    this.#pump(true);
  }

  #endReadableIfDue(): void {
    const ending = this.#ending;
    if (!ending || this.#isReadableOver) return;
    // The codec's error waits to be asked for, or it could overtake the last chunk on its way through a `tee` or a transform.
    if (ending !== 'close' && !ending.isAbort && this.#hasDelivered && !this.#isReaderWaiting) return;
    this.#isReadableOver = true;
    if (ending === 'close') this.#readableController.close();
    else this.#readableController.error(ending.error);
  }

  #takeOutput(): void {
    const step = this.#codec.next(CHUNK_SIZE - this.#readyLength);
    if (typeof step === 'object') {
      this.#ready.push(step.slice());
      this.#readyLength += step.length;
    } else if (step === Step.NeedsInput || step === Step.End) {
      if (step === Step.End) {
        this.#ending = 'close';
        this.#codec.close();
      }
      this.#pendingWrite?.resolve();
      this.#pendingWrite = undefined;
    }
  }

  #deliver(): void {
    const ready = this.#ready;
    const chunk = ready.length === 1 ? ready[0] : concatenate(ready);
    this.#dropReady();
    this.#hasDelivered = true;
    this.#isReaderWaiting = false;
    this.#readableController.enqueue(chunk); // This may call `pull`.
  }

  #dropReady(): void {
    this.#ready = [];
    this.#readyLength = 0;
  }

  /** The writer hears at once, and so frees its source. The reader hears when it has had the output. */
  #fail(error: unknown, isAbort = false): void {
    this.#ending ??= { error, isAbort };
    this.#codec.close();
    this.#pendingWrite?.reject(error);
    this.#pendingWrite = undefined;
  }

  /**
   * A pipe whose source has failed lets its writes finish before it aborts. So an abort during a write is the writer's
   * own wish to stop, and a reader should not have to read on to hear of it.
   */
  #interrupt(reason: unknown): void {
    if (!this.#pendingWrite) return;
    if (this.readable.locked) this.#dropReady();
    this.#abort(reason);
  }

  #abort(reason: unknown): void {
    this.#fail(reason, true);
    this.#pump();
  }

  #cancel(reason: unknown): void {
    this.#isReadableOver = true;
    this.#dropReady();
    this.#fail(reason);
    this.#writableController.error(reason);
  }
}
