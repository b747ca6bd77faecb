import { CHUNK_SIZE } from '../codec/chunk-codec.js';
import { toBytes } from '../io/arguments.js';
import type { BinaryData } from '../io/bytes.js';
import { Call, type ParallelOptions } from './call.js';
import { Condition } from './condition.js';

type OutputChunk = Uint8Array<ArrayBuffer>;

/** Makes a stream's output. A chunk of input is good until it asks for the next, and its output is given away. */
export type Transform = (chunks: AsyncIterable<Uint8Array>, call: Call) => AsyncIterable<Uint8Array>;

/** A `write`, or with no bytes the `close`. */
interface Write {
  bytes?: Uint8Array;
  resolve(): void;
  reject(reason: unknown): void;
}

/**
 * Runs a {@link Transform} between a pair of web streams, as one call. It behaves as `WebPump` does, whose codec cannot
 * wait: it asks for no more output while 64 KiB are unread, and delivers what it has before an error.
 */
export class StreamPair {
  readonly readable: ReadableStream<OutputChunk>;
  readonly writable: WritableStream<BinaryData>;

  readonly #call: Call;
  readonly #change = new Condition();
  #readableController!: ReadableStreamDefaultController<OutputChunk>;
  #writableController!: WritableStreamDefaultController;
  #pendingWrite: Write | undefined;
  /** Once no more input will come, though it has not ended. */
  #inputFailure: { reason: unknown } | undefined;
  /** Output that no one has asked for yet. It waits here, since an error empties a stream's own queue. */
  #ready: OutputChunk[] = [];
  #readyLength = 0;
  #isReaderWaiting = false;
  #hasDelivered = false;
  /** Once the transform is over: how the readable side is to end, after the last of the output. */
  #ending: 'close' | { error: unknown } | undefined;
  #isReadableOver = false;

  constructor(options: ParallelOptions | null | undefined, transform: Transform) {
    this.readable = new ReadableStream<OutputChunk>(
      {
        start: (controller) => void (this.#readableController = controller),
        pull: () => {
          this.#isReaderWaiting = true;
          this.#deliver();
        },
        cancel: (reason) => this.#stop(reason),
      },
      { highWaterMark: 0 },
    );
    this.writable = new WritableStream<BinaryData>({
      start: (controller) => {
        this.#writableController = controller;
        // `abort` below is called only after the pending write. A pipe waits for that too, so this is the writer's wish.
        controller.signal?.addEventListener('abort', () => {
          if (this.#pendingWrite) this.#stop(controller.signal.reason, false);
        });
      },
      write: (chunk) => this.#write(() => toBytes(chunk)),
      close: () => this.#write(() => undefined),
      abort: (reason) => this.#failInput(reason),
    });
    this.#call = new Call(options, (reason) => this.#stop(reason));
    void this.#pump(transform);
  }

  #write(getBytes: () => Uint8Array | undefined): Promise<void> | undefined {
    if (this.#ending) return undefined; // What follows the end of the data is ignored.
    try {
      const bytes = getBytes();
      this.#change.notify();
      return new Promise((resolve, reject) => (this.#pendingWrite = { bytes, resolve, reject }));
    } catch (error) {
      this.#failInput(error);
      throw error;
    }
  }

  #failInput(reason: unknown): void {
    this.#inputFailure ??= { reason };
    this.#change.notify();
  }

  async *#input(): AsyncGenerator<Uint8Array> {
    for (;;) {
      while (!this.#pendingWrite && !this.#inputFailure) await this.#change.wait();
      if (this.#inputFailure) throw this.#inputFailure.reason;
      const write = this.#pendingWrite as Write;
      // The `close` settles with the transform.
      if (!write.bytes) return;
      yield write.bytes;
      this.#pendingWrite = undefined;
      write.resolve();
    }
  }

  async #pump(transform: Transform): Promise<void> {
    try {
      for await (const chunk of transform(this.#input(), this.#call)) {
        if (this.#ending) return;
        if (chunk.length === 0) continue;
        this.#ready.push(chunk as OutputChunk);
        this.#readyLength += chunk.length;
        this.#deliver();
        while (this.#readyLength >= CHUNK_SIZE) await this.#change.wait();
      }
      this.#end('close');
    } catch (error) {
      this.#end({ error });
    }
  }

  #deliver(): void {
    const ending = this.#ending;
    if (this.#isReadableOver) return;
    if (this.#ready.length > 0) {
      if (!this.#isReaderWaiting) return;
      const chunk = this.#ready.shift() as OutputChunk;
      this.#readyLength -= chunk.length;
      this.#hasDelivered = true;
      this.#isReaderWaiting = false;
      this.#change.notify();
      this.#readableController.enqueue(chunk); // This may call `pull`.
      this.#deliver();
    } else if (ending === 'close') {
      this.#isReadableOver = true;
      this.#readableController.close();
    } else if (ending && (this.#isReaderWaiting || !this.#hasDelivered)) {
      // An error waits to be asked for, or it could overtake the last chunk on its way through a `tee` or a transform.
      this.#isReadableOver = true;
      this.#readableController.error(ending.error);
    }
  }

  /** The writer hears at once, and so frees its source. The reader hears when it has had the output. */
  #end(ending: 'close' | { error: unknown }, errorsWritable = true): void {
    if (this.#ending) return;
    this.#ending = ending;
    const reason = ending === 'close' ? undefined : ending.error;
    this.#call.end(reason);
    this.#failInput(reason);
    if (ending === 'close') this.#pendingWrite?.resolve();
    else if (this.#pendingWrite) this.#pendingWrite.reject(reason);
    if (ending !== 'close' && errorsWritable) this.#writableController.error(reason);
    this.#pendingWrite = undefined;
    this.#deliver();
  }

  /** Ends both sides at once, and drops the output. */
  #stop(reason: unknown, errorsWritable = true): void {
    this.#isReadableOver = true;
    this.#ready = [];
    this.#readyLength = 0;
    this.#readableController.error(reason);
    this.#end({ error: reason }, errorsWritable);
  }
}
