import { Step } from '../inflate/format-decoder.js';
import { toBytes } from '../io/arguments.js';
import type { BinaryData } from '../io/bytes.js';
import { IOException } from '../io/exceptions.js';
import type { ChunkDecoder } from '../codec/chunk-decoder.js';
import { type AsyncSource, type ChunkResult, type ChunkSource, openSource } from './chunk-source.js';
import { TimeSlice } from './time-slice.js';

/** To read the clock takes long beside a read of a few bytes, so it is done once in so many of those. */
const enum ShortRead {
  MaxLength = 64,
  PerCheck = 16,
}

function closedError(): IOException {
  return new IOException('Stream closed');
}

/**
 * Feeds a {@link ChunkDecoder} from an asynchronous source, as its output is asked for. Its first error, whether the data's or
 * the source's, frees the source and is final: an iterator that has thrown would next claim to have ended.
 */
export class SourcePump {
  decoder: ChunkDecoder;
  readonly #source: ChunkSource;
  readonly #slice = new TimeSlice();
  #shortReads = 0;
  #isSourceOver = false;
  #isPulling = false;
  #isClosed = false;
  /** Boxed, since a source can throw `undefined`. */
  #failure: { error: unknown } | undefined;
  /** Rejects the present {@link waitFor}, if there is one. */
  #interrupt: ((error: unknown) => void) | undefined;
  /** Resolves when the last call that was queued is over. */
  #lastCall: Promise<void> | undefined;

  constructor(decoder: ChunkDecoder, source: AsyncSource) {
    this.decoder = decoder;
    this.#source = openSource(source);
  }

  get isIdle(): boolean {
    return this.#lastCall === undefined;
  }

  ensureOpen(): void {
    if (this.#isClosed) throw closedError();
  }

  /** Runs `task` once all earlier ones are over, so that calls that were not awaited keep their order. */
  async enqueue<T>(task: () => T | Promise<T>): Promise<T> {
    const previous = this.#lastCall;
    let finish!: () => void;
    const call = (this.#lastCall = new Promise((resolve) => (finish = resolve)));
    try {
      if (previous) await previous;
      return await task();
    } finally {
      if (this.#lastCall === call) this.#lastCall = undefined;
      finish();
    }
  }

  /** As {@link ChunkDecoder.next}, but it answers `Step.NeedsInput` itself. Call it only from a queued task. */
  async next(maxLength?: number): Promise<Uint8Array | Step> {
    this.ensureOpen();
    if (this.#failure) throw this.#failure.error;
    try {
      for (;;) {
        if (!this.#skipsCheck(maxLength) && this.#slice.isOver) {
          await this.#slice.pause();
          this.ensureOpen();
        }
        const step = this.decoder.next(maxLength);
        if (this.decoder.hasEnded) this.#source.release();
        if (step !== Step.NeedsInput) return step;
        const result = this.#isSourceOver ? { done: true } : await this.#pull();
        this.ensureOpen();
        this.#isSourceOver = result.done === true;
        if (this.#isSourceOver) this.decoder.endInput();
        else this.decoder.push(toBytes(result.value as BinaryData));
      }
    } catch (error) {
      throw this.fail(error);
    }
  }

  #skipsCheck(maxLength = Infinity): boolean {
    if (this.decoder.isStepHeld) return true;
    return maxLength <= ShortRead.MaxLength && ++this.#shortReads % ShortRead.PerCheck !== 0;
  }

  /** Waits for a turn, if the time budget is used up. */
  async pause(): Promise<void> {
    if (this.#slice.isOver) await this.#slice.pause();
  }

  /** The next 1 to `maxLength` bytes, as a view that is good until the next call, or `undefined` at the end. */
  async nextBytes(maxLength?: number): Promise<Uint8Array | undefined> {
    for (;;) {
      const step = await this.next(maxLength);
      if (typeof step === 'object') return step;
      if (step === Step.End) return undefined;
    }
  }

  /** Makes `error` final, and returns it. */
  fail(error: unknown): unknown {
    this.#failure = { error };
    // There is already an error to report, and a failure to cancel would add nothing to it.
    this.#freeSource(error).catch(() => {});
    return error;
  }

  /** Does not queue: a call that is waiting, for the source or for an output, rejects at once. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.decoder.close();
    const freed = this.#freeSource(undefined);
    this.#interrupt?.(closedError());
    await freed;
  }

  /** Starts `work` and waits for it, but only until {@link close}. Call it only from a queued task. */
  waitFor<T>(work: () => T | Promise<T>): Promise<T> {
    // Racing against one long-lived promise instead would keep every chunk alive.
    return new Promise<T>((resolve, reject) => {
      this.ensureOpen();
      this.#interrupt = reject;
      Promise.resolve(work()).then(resolve, reject);
    }).finally(() => {
      this.#interrupt = undefined;
      this.#isPulling = false;
    });
  }

  #pull(): Promise<ChunkResult> {
    this.#isPulling = true;
    return this.waitFor(() => this.#source.next());
  }

  async #freeSource(reason: unknown): Promise<void> {
    if (this.#isSourceOver) return this.#source.release();
    this.#isSourceOver = true;
    await this.#source.cancel(reason, this.#isPulling);
  }
}
