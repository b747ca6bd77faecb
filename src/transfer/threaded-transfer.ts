import { checkedLength, checkBufferSize, toBytes } from '../io/arguments.js';
import { type BinaryData, type ByteArray, MAX_INT, viewOf } from '../io/bytes.js';
import { dispose } from '../io/closeable.js';
import {
  IllegalArgumentException,
  IllegalStateException,
  IndexOutOfBoundsException,
  InterruptedIOException,
  IOException,
} from '../io/exceptions.js';
import { OutputTask } from './output-task.js';
import { Queue } from '../io/queue.js';
import { Ring } from './ring.js';
import type { TransferOutput } from '../async/sink.js';
import { chunksOf, type TransferSource } from './source.js';
import { TimeSlice } from '../async/time-slice.js';

/** What `ThreadedTransfer.getState()` returns. */
export type TransferState = 'OPEN' | 'ABORTED' | 'CLOSED';

/** A write that did not fit in the ring. */
interface WaitingWrite {
  rest: Uint8Array;
  /** The length that `rest` has, unless its buffer is detached meanwhile. */
  length: number;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Mirrors one stream of bytes to several slow outputs at once, through one ring of `frameCount` × `frameSize` bytes.
 * A fast output can be a whole ring ahead of a slow one. Calls take effect in their order, awaited or not.
 */
export class ThreadedTransfer {
  /** It takes writes. */
  static readonly OPEN = 'OPEN';
  /** `abort()` or `destroy()` has cut it short. */
  static readonly ABORTED = 'ABORTED';
  /** `close()` has been called. */
  static readonly CLOSED = 'CLOSED';

  /** The most that an output is given in one `write`. */
  readonly frame_size: number;

  readonly #description: string;
  readonly #ring: Ring;
  readonly #tasks = new Set<OutputTask>();
  readonly #waitingWrites = new Queue<WaitingWrite>();
  /** The `reject` of each other call that is waiting, and whether that call is in vain once no output is left. */
  readonly #waitingCalls = new Map<(error: unknown) => void, { readonly needsOutput: boolean }>();
  /** Failures that no `onError` has heard of. */
  readonly #unreported: unknown[] = [];
  /** The stream's length, waiting writes included. */
  #length = 0;
  #lastFailure: unknown;
  #state: TransferState = 'OPEN';
  #closing: Promise<void> | undefined;
  /** Whether it has been aborted, or `close()` has finished. */
  #isOver = false;

  /** `description` names the transfer in its errors. */
  constructor(description: string, frameSize = 65536, frameCount = 16) {
    checkBufferSize(frameSize, 'frameSize <= 0');
    checkBufferSize(frameCount, 'frameCount <= 0');
    if (frameSize * frameCount > MAX_INT) throw new IllegalArgumentException('The ring must be smaller than 2 GiB');
    this.#description = description;
    this.frame_size = frameSize;
    this.#ring = new Ring(frameSize * frameCount);
  }

  /** `'OPEN'`, `'ABORTED'` or `'CLOSED'`, which are also constants of this class. */
  getState(): TransferState {
    return this.#state;
  }

  /**
   * Adds an output, which gets what is written from now on. If it fails it is dropped, and the others go on.
   * @param onError hears of that failure; without it, `close()` rejects
   */
  addOutput(out: TransferOutput, onError?: (error: unknown) => void): void {
    this.#requireOpen();
    const task: OutputTask = new OutputTask(out, this.#length, {
      ring: this.#ring,
      frameSize: this.frame_size,
      onProgress: () => this.#admitWaitingWrites(),
      onFailure: (error) => this.#drop(task, error, onError),
    });
    this.#tasks.add(task);
  }

  #drop(task: OutputTask, error: unknown, onError?: (error: unknown) => void): void {
    this.#tasks.delete(task);
    this.#lastFailure = error;
    try {
      if (onError) onError(error);
      else this.#unreported.push(error);
    } catch (handlerError) {
      this.#unreported.push(handlerError);
    }
    // Only now, since `onError` may have added a replacement.
    if (this.#tasks.size > 0) return this.#admitWaitingWrites();
    const noOutput = this.#noOutput();
    this.#rejectWaitingWrites(noOutput);
    for (const [reject, { needsOutput }] of this.#waitingCalls) if (needsOutput) reject(noOutput);
  }

  /**
   * Writes the low 8 bits of a number, or all of an array, and waits only while the ring is full.
   * An array no longer than the ring can be reused at once; a longer one, when the promise has settled.
   */
  write(b: number | ByteArray): Promise<void>;
  /** Writes `b[off, off + len)`. */
  write(b: ByteArray, off: number, len: number): Promise<void>;
  write(b: number | ByteArray, off?: number, len?: number): Promise<void> {
    return ignorableOnceAccepted(() => this.#write(rangeOf(b, off, len)));
  }

  #write(bytes: Uint8Array): Promise<void> {
    this.#requireOutput();
    this.#length += bytes.length;
    const count = this.#waitingWrites.first ? 0 : this.#ring.append(bytes);
    const length = bytes.length - count;
    if (length === 0) return Promise.resolve();
    const rest = length <= this.#ring.capacity ? bytes.slice(count) : bytes.subarray(count);
    return new Promise((resolve, reject) => this.#waitingWrites.add({ rest, length, resolve, reject }));
  }

  #admitWaitingWrites(): void {
    for (let write; (write = this.#waitingWrites.first);) {
      if (write.rest.length < write.length) {
        // The outputs must not be closed as if they had everything.
        write.reject(new IllegalStateException(`${this.#description}: an array was detached while it waited`));
        return this.abort();
      }
      // One pass may not be all: bytes from before the only outputs were added are needed by none.
      const count = this.#ring.append(write.rest);
      if (count === 0) return;
      write.rest = write.rest.subarray(count);
      write.length -= count;
      if (write.length === 0) this.#waitingWrites.take()?.resolve();
    }
  }

  #rejectWaitingWrites(error: IOException): void {
    for (let write; (write = this.#waitingWrites.take());) write.reject(error);
    this.#length = this.#ring.end;
  }

  /** Waits until every output has written and flushed all that came before, or has failed. */
  flush(): Promise<void> {
    return ignorableOnceAccepted(() => {
      this.#requireOpen();
      return this.#requestOfAll('flush');
    });
  }

  /**
   * Waits until every output has written everything and is closed, or has failed. It rejects with the first failure
   * of an output that has no `onError`. A second call returns the same promise.
   */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    this.#requireOpen();
    this.#state = 'CLOSED';
    await this.#requestOfAll('close');
    if (this.#isOver) throw this.#aborted();
    this.#finish();
    if (this.#unreported.length > 0) throw this.#unreported[0];
  }

  #finish(): void {
    this.#isOver = true;
    this.#tasks.clear();
    this.#ring.release();
  }

  async #requestOfAll(call: 'flush' | 'close'): Promise<void> {
    await this.#interruptibly(Promise.all([...this.#tasks].map((task) => task.request(call, this.#length))));
  }

  /** Writes all of `source`, closes it whatever happens, and returns its length. The transfer stays open. */
  async slurp(source: TransferSource): Promise<number> {
    const chunks = chunksOf(source, this.frame_size);
    const slice = new TimeSlice();
    let total = 0;
    let isReading = false;
    try {
      for (;;) {
        this.#requireOutput();
        isReading = true;
        const { done, value } = await this.#interruptibly(chunks.next(), { needsOutput: true });
        isReading = false;
        if (done) break;
        const bytes = toBytes(value as BinaryData);
        await this.write(bytes);
        total += bytes.length;
        if (slice.isOver) await slice.pause();
      }
    } catch (error) {
      // Not awaited: a source that is stuck in a read may never finish closing.
      chunks.cancel(error, isReading).catch(() => {});
      throw error;
    }
    await this.#interruptibly(chunks.cancel(undefined, false));
    return total;
  }

  /** Not `Promise.race`, which would keep every result for as long as the promise of an abort stays pending. */
  #interruptibly<T>(work: Promise<T>, needs = { needsOutput: false }): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#state === 'ABORTED') reject(this.#aborted());
      this.#waitingCalls.set(reject, needs);
      void work.then(resolve, reject).then(() => this.#waitingCalls.delete(reject));
    });
  }

  /**
   * Stops at once, and drops what has not been written. Every call that is waiting, `close()` included, rejects with
   * `InterruptedIOException`. Once `close()` has finished, it does nothing.
   */
  abort(): void {
    if (this.#isOver) return;
    this.#state = 'ABORTED';
    const error = this.#aborted();
    const tasks = [...this.#tasks];
    this.#finish();
    this.#rejectWaitingWrites(error);
    for (const reject of this.#waitingCalls.keys()) reject(error);
    for (const task of tasks) task.abort(error);
  }

  /** Aborts unless `close()` has been called: the call for a `finally` block. */
  destroy(): void {
    if (this.#state !== 'CLOSED') this.abort();
  }

  /** Calls {@link destroy} at the end of a `using` block. */
  [dispose](): void {
    this.destroy();
  }

  #requireOpen(): void {
    if (this.#state === 'ABORTED') throw this.#aborted();
    if (this.#state === 'CLOSED') throw new IOException(`${this.#description}: transfer closed`);
  }

  #requireOutput(): void {
    this.#requireOpen();
    if (this.#tasks.size === 0) throw this.#noOutput();
  }

  #aborted(): InterruptedIOException {
    return new InterruptedIOException(`${this.#description}: transfer aborted`);
  }

  #noOutput(): IOException {
    return new IOException(`${this.#description}: no output to write to`, this.#lastFailure);
  }
}

/**
 * A call that `start` refuses rejects as usual. One that it accepts can fail only by an abort or by its outputs failing,
 * and the program hears of both in other ways: so if it was not awaited, that is no unhandled rejection.
 */
function ignorableOnceAccepted(start: () => Promise<void>): Promise<void> {
  try {
    const accepted = start();
    accepted.catch(() => {});
    return accepted;
  } catch (error) {
    return Promise.reject(error);
  }
}

/** The bytes that the arguments of `write` stand for, as a plain view. */
function rangeOf(b: number | ByteArray, off?: number, len?: number): Uint8Array {
  if (typeof b === 'number' && off === undefined && len === undefined) return Uint8Array.of(b);
  return viewOf(b as ByteArray, off, checkedLength(b as ByteArray, off, len, IndexOutOfBoundsException));
}
