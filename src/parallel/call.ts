import { TimeSlice } from '../async/time-slice.js';
import { IllegalStateException } from '../io/exceptions.js';
import { throwIfAborted } from '../io/abort.js';
import { type Job, startJob } from './job.js';
import { trimViews } from './messages.js';
import { WorkerPool } from './pool.js';
import type { Scheduler } from './scheduler.js';
import type { Task } from './task.js';

/** The options that everything in `jinflate/parallel` has, beside those of its namesake. */
export interface ParallelOptions {
  /** When it is aborted, the call rejects with its reason at once, and its waiting work is dropped. */
  signal?: AbortSignal;
  /** The workers to use. By default all calls share one pool. */
  pool?: WorkerPool;
}

let defaultPool: WorkerPool | undefined;

/** One function call's or one stream's use of a pool. A promise of a job may be dropped: it is never left unhandled. */
export class Call {
  readonly #scheduler: Scheduler;
  readonly #signal?: AbortSignal;
  readonly #slice = new TimeSlice();
  #tasks?: Set<Task>;
  #ended?: { reason: unknown };
  #stopWatching?: () => void;

  /** @param onStop Told, never synchronously, if the signal or the pool's `close()` has ended the call. */
  constructor(options: ParallelOptions | null | undefined, onStop?: (reason: unknown) => void) {
    const { signal, pool } = options ?? {};
    if (signal != null && typeof signal.addEventListener !== 'function') {
      throw new TypeError('signal must be an AbortSignal');
    }
    if (pool != null && !(pool instanceof WorkerPool)) throw new TypeError('pool must be a WorkerPool');
    this.#scheduler = (pool ?? (defaultPool ??= new WorkerPool())).scheduler;
    this.#signal = signal ?? undefined;
    // Nobody can close the default pool.
    if (signal || pool) void this.#watch(onStop);
  }

  /** How many workers the pool may start. It falls to 0 if none can. */
  get threads(): number {
    return this.#scheduler.threads;
  }

  /**
   * Runs a job on a worker, on another if that dies, or here if there are none. Leave `input` alone until it settles.
   * @param inputAfterDeath Gives the input for another try. A job that writes to shared memory needs it, and that memory
   * must never be used again: a web worker may run on for seconds after `terminate()`.
   */
  run<Input, Output>(job: Job<Input, Output>, input: Input, inputAfterDeath?: () => Input): Promise<Output> {
    const tasks = (this.#tasks ??= new Set());
    const outcome = new Promise<Output>((resolve, reject) => {
      this.throwIfEnded();
      const settle = (): void => {
        task.isSettled = true;
        tasks.delete(task);
      };
      const task: Task = {
        job,
        input,
        inputAfterDeath,
        caller: this,
        isSettled: false,
        deaths: 0,
        resolve: (output) => (settle(), resolve(output as Output)),
        reject: (error) => (settle(), reject(error)),
        runHere: () => this.#runHere(job, task.input as Input),
      };
      tasks.add(task);
      this.#scheduler.submit(task);
    });
    return handled(outcome);
  }

  /** Runs a job on the calling thread, in time slices. */
  runHere<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output> {
    return handled(this.#runHere(job, input));
  }

  /** Whether {@link pause} would wait. Ask just before a step: during any `await`, other calls may use up the time. */
  get mustPause(): boolean {
    return this.#slice.isOver;
  }

  /** Lets the event loop turn if the calling thread has had its share of time. Throws if the call has ended. */
  async pause(): Promise<void> {
    if (this.#slice.isOver) await this.#slice.pause();
    this.throwIfEnded();
  }

  throwIfEnded(): void {
    if (this.#ended) throw this.#ended.reason ?? endedError();
    throwIfAborted(this.#signal);
    if (this.#scheduler.closed) throw this.#scheduler.closed;
  }

  /** Drops the waiting work. Pending and later jobs reject with `reason`. */
  end(reason?: unknown): void {
    if (this.#ended) return;
    this.#ended = { reason };
    this.#stopWatching?.();
    if (!this.#tasks) return;
    for (const task of this.#tasks) task.reject(reason ?? endedError());
    this.#scheduler.drop(this);
  }

  async #watch(onStop?: (reason: unknown) => void): Promise<void> {
    const untilEnded = (): Promise<void> => new Promise((resolve) => (this.#stopWatching = resolve));
    try {
      this.throwIfEnded();
      await this.#scheduler.calls.for(untilEnded, this.#signal);
    } catch (reason) {
      this.end(reason);
      if (onStop) void Promise.resolve(reason).then(onStop);
    }
  }

  async #runHere<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output> {
    const steps = startJob(job, input);
    try {
      for (;;) {
        if (this.#slice.isOver) await this.#slice.pause();
        this.throwIfEnded();
        const { done, value } = steps.next();
        if (done) return trimViews(value);
      }
    } finally {
      // Lets a job that is cut short give back what it has borrowed.
      steps.return(undefined as Output);
    }
  }
}

/** Makes a function's promise: it rejects as soon as the call is stopped, whatever `work` is waiting for. */
export function withCall<Result>(
  options: ParallelOptions | null | undefined,
  work: (call: Call) => Result | Promise<Result>,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const call = new Call(options, reject);
    const run = async (): Promise<Result> => {
      try {
        call.throwIfEnded();
        return await work(call);
      } finally {
        call.end();
      }
    };
    run().then(resolve, reject);
  });
}

function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

function endedError(): IllegalStateException {
  return new IllegalStateException('The work was dropped');
}
