import { IllegalStateException } from '../io/exceptions.js';
import { Waits } from '../seek/waits.js';
import type { PoolWorker } from './pool.js';
import type { Task, Thread } from './task.js';
import { WorkerThread } from './worker-thread.js';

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

  /** Stands in when there are no workers. */
  readonly #callingThread = {
    hasRoom: true,
    add: async (task: Task): Promise<void> => {
      this.#callingThread.hasRoom = false;
      await task.runHere().then(task.resolve, task.reject);
      this.#callingThread.hasRoom = true;
      this.#dispatch();
    },
  };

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
      const next = tasks.findIndex((task) => threadOfSeries(task)?.hasRoom ?? true);
      if (next < 0) continue;
      const [task] = tasks.splice(next, 1);
      this.#waiting.delete(caller);
      if (tasks.length > 0) this.#waiting.set(caller, tasks);
      if (!task.isSettled) this.#place(task);
    }
  }

  #hasRoom(): boolean {
    if (this.threads === 0) return this.#callingThread.hasRoom;
    return this.#workers.size < this.threads || [...this.#workers].some((worker) => worker.hasRoom);
  }

  #place(task: Task): void {
    const thread = threadOfSeries(task) ?? this.#leastBusyThread();
    if (task.series) task.series.thread = thread;
    if (thread.death) task.reject(thread.death);
    else thread.add(task);
  }

  #leastBusyThread(): Thread {
    const [best] = [...this.#workers].sort((a, b) => a.tasks.length - b.tasks.length || a.series.size - b.series.size);
    const isFree = best && best.tasks.length + best.series.size === 0;
    const started = isFree || this.#workers.size >= this.threads ? undefined : this.#startWorker();
    return started ?? best ?? this.#callingThread;
  }

  #startWorker(): WorkerThread | undefined {
    try {
      const worker = new WorkerThread(this.#createWorker(), {
        onRoom: () => this.#dispatch(),
        onExit: (thread, tasks) => this.#onExit(thread, tasks),
      });
      this.#workers.add(worker);
      return worker;
    } catch {
      this.threads = this.#workers.size;
      return undefined;
    }
  }

  #onExit(worker: WorkerThread, tasks: Task[]): void {
    this.#workers.delete(worker);
    if (this.closed) return;
    if (worker.neverStarted) this.threads = this.#workers.size;
    // It was working on the first.
    else if (tasks.length > 0 && ++tasks[0].deaths === MAX_DEATHS) tasks[0].reject(worker.death);
    for (const task of tasks.reverse()) this.#queueOf(task).unshift(task);
    this.#dispatch();
  }
}

/** The thread that a task must go to, if it has no choice. */
function threadOfSeries({ series }: Task): Thread | undefined {
  return series?.thread?.neverStarted ? undefined : series?.thread;
}
