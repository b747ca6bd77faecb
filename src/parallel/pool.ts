import { isCount } from '../io/arguments.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import type { PoolWorker } from './pool-worker.js';
import { Scheduler } from './scheduler.js';
import { countCores, spawnWorker } from './spawn.js';

/** Each worker takes memory, and past this many the calling thread is what limits the speed. */
const MAX_DEFAULT_THREADS = 8;

/** The options of a {@link WorkerPool}. */
export interface WorkerPoolOptions {
  /** How many workers it may start. The default is one for each core, up to 8. With 0 the calling thread does all. */
  threads?: number;
  /** Returns a `Worker` that runs `jinflate/worker`, for a page whose content security policy allows only its own files. */
  createWorker?: () => PoolWorker;
}

/**
 * Workers that calls share, in turn. It starts them when it has work for them, lets idle ones go, and keeps a process
 * alive only while a call is pending.
 */
export class WorkerPool {
  /** @internal */
  readonly scheduler: Scheduler;

  constructor(options?: WorkerPoolOptions) {
    const threads = options?.threads ?? Math.min(countCores(), MAX_DEFAULT_THREADS);
    const createWorker = options?.createWorker ?? spawnWorker;
    if (!isCount(threads)) throw new IllegalArgumentException('threads must be a whole number, 0 or more');
    if (typeof createWorker !== 'function') throw new TypeError('createWorker must be a function');
    this.scheduler = new Scheduler(threads, () => createWorker());
  }

  /** How many workers it may start. It reads 0 once the pool has found that none can start. */
  get threads(): number {
    return this.scheduler.threads;
  }

  /** Ends the workers, and resolves when they have gone. Pending and later calls reject with `IllegalStateException`. */
  close(): Promise<void> {
    return this.scheduler.close();
  }
}
