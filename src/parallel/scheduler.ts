import { IllegalStateException, IOException } from '../io/exceptions.js';
import { Waits } from '../seek/waits.js';
import type { PoolWorker } from './pool-worker.js';
import type { Task } from './task.js';
import { type Failure, WorkerThread } from './worker-thread.js';

/** A job that has been the death of so many workers is not tried again. */
const MAX_DEATHS = 3;

/** The inside of a `WorkerPool`: it starts workers, and deals out the tasks of the calls in turn. */
export class Scheduler {
  /** How many workers there may be. It falls when one cannot start. */
  threads: number;
  /** What every call rejects with, once the pool is closed. */
  closed?: IllegalStateException;
  /** The calls that a signal or `close()` may stop. */
  readonly calls = new Waits();
  readonly #createWorker: () => PoolWorker;
  readonly #workers = new Set<WorkerThread>();
  /** The tasks of each call that no thread has yet. The call whose turn is next comes first. */
  readonly #waiting = new Map<object, Task[]>();
  #closing?: Promise<unknown>;
  #isCallingThreadBusy = false;

  constructor(threads: number, createWorker: () => PoolWorker) {
    this.threads = threads;
    this.#createWorker = createWorker;
  }

  submit(task: Task): void {
    if (this.closed) return task.reject(this.closed);
    this.#queueOf(task).push(task);
    this.#dispatch();
  }

  /** Forgets a call, whose tasks have all been settled. */
  drop(caller: object): void {
    this.#waiting.delete(caller);
    for (const worker of this.#workers) worker.review();
  }

  async close(): Promise<void> {
    this.calls.rejectAll((this.closed ??= new IllegalStateException('The pool is closed')));
    this.#waiting.clear();
    await (this.#closing ??= Promise.all([...this.#workers].map((worker) => worker.stop())));
  }

  #queueOf({ caller }: Task): Task[] {
    if (!this.#waiting.has(caller)) this.#waiting.set(caller, []);
    return this.#waiting.get(caller) as Task[];
  }

  /** A call that has had its turn goes to the end of the map, where this loop meets it again. */
  #dispatch(): void {
    for (const [caller, tasks] of this.#waiting) {
      if (!this.#hasRoom()) return;
      const task = tasks.shift() as Task;
      this.#waiting.delete(caller);
      if (tasks.length > 0) this.#waiting.set(caller, tasks);
      const worker = this.#leastBusyWorker();
      if (worker) worker.add(task);
      else void this.#runHere(task);
    }
  }

  #hasRoom(): boolean {
    if (this.threads === 0) return !this.#isCallingThreadBusy;
    return this.#workers.size < this.threads || [...this.#workers].some((worker) => worker.hasRoom);
  }

  async #runHere(task: Task): Promise<void> {
    this.#isCallingThreadBusy = true;
    await task.runHere().then(task.resolve, task.reject);
    this.#isCallingThreadBusy = false;
    this.#dispatch();
  }

  /** Starts one, if none is idle and there may be more. */
  #leastBusyWorker(): WorkerThread | undefined {
    const [best] = [...this.#workers].sort((a, b) => a.tasks.length - b.tasks.length);
    if (best?.tasks.length === 0 || this.#workers.size >= this.threads) return best;
    return this.#startWorker() ?? best;
  }

  #startWorker(): WorkerThread | undefined {
    try {
      const worker = new WorkerThread(this.#createWorker(), {
        onRoom: () => this.#dispatch(),
        onExit: (thread, tasks, failure) => this.#onExit(thread, tasks, failure),
      });
      this.#workers.add(worker);
      return worker;
    } catch {
      this.threads = this.#workers.size;
      return undefined;
    }
  }

  #onExit(worker: WorkerThread, tasks: Task[], failure?: Failure): void {
    this.#workers.delete(worker);
    if (!failure) return;
    // It was working on the first.
    const [suspect] = tasks;
    if (!failure.hadStarted) this.threads = this.#workers.size;
    else if (suspect && ++suspect.deaths === MAX_DEATHS) {
      suspect.reject(new IOException('A worker died, and so did each that took over its work', failure.cause));
    }
    for (const task of tasks.filter(({ isSettled }) => !isSettled).reverse()) {
      if (failure.hadStarted && task.inputAfterDeath) task.input = task.inputAfterDeath();
      this.#queueOf(task).unshift(task);
    }
    this.#dispatch();
  }
}
