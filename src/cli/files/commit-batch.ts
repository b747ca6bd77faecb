import { resolve } from 'node:path';
import { deliverSignals } from '../../node/signals.js';
import type { ByteString } from '../byte-string.js';
import type { AtomicFile } from './atomic-file.js';

/** Each holds a descriptor while it waits. */
const MAX_FILES = 32;
/** How long a batch may gather. It is short of the time after which a job draws its progress bar. */
const MAX_AGE_MS = 250;
/** No file waits behind an input of more than this, which would gain nothing by it. */
const MAX_INPUT_SIZE = 1024 * 1024;

/** A job that waits in {@link CommitBatch.commit}. */
interface Waiter {
  file: AtomicFile;
  failure?: unknown;
  onSafe(): void;
  /** Lets the job go on, and waits for its end. */
  resume(): Promise<void>;
}

/**
 * Makes the outputs of several jobs safe together, since a sync takes far longer than the work on a small file. A job
 * that has written its output is set aside, and the next one starts. Then the files are synced side by side and named,
 * each folder is synced once, the inputs are removed, and the jobs go on in order. Only one job runs at any time.
 */
export class CommitBatch {
  #waiters: Waiter[] = [];
  /** The inputs and outputs of those jobs. */
  readonly #names = new Set<ByteString>();
  #startTime = 0;
  #running!: { ended: Promise<void>; setAside(): void };

  /** Runs a job until it ends or is set aside. */
  async run(job: () => Promise<void>, inputSize: bigint): Promise<void> {
    if (inputSize > MAX_INPUT_SIZE) await this.settle();
    if (this.#waiters.length === 0) this.#startTime = performance.now();
    await new Promise<void>((setAside, reject) => {
      this.#running = { ended: job(), setAside };
      this.#running.ended.then(setAside, reject);
    });
    if (this.#waiters.length >= MAX_FILES || performance.now() - this.#startTime > MAX_AGE_MS) await this.settle();
  }

  /**
   * Called by the running job, with its sealed output. Once the file and its name would survive a power cut, it calls
   * `onSafe`, which must not throw, and resolves.
   */
  commit(file: AtomicFile, inputName: ByteString, onSafe: () => void): Promise<void> {
    const { ended, setAside } = this.#running;
    this.#names.add(keyOf(file.path)).add(keyOf(inputName));
    return new Promise((succeed, fail) => {
      const waiter: Waiter = {
        file,
        onSafe,
        resume() {
          if (waiter.failure) fail(waiter.failure);
          else succeed();
          return ended;
        },
      };
      this.#waiters.push(waiter);
      setAside();
    });
  }

  /** Call it before looking at these paths: it finishes the jobs that are still to make or remove one of them. */
  async makeWayFor(paths: ByteString[]): Promise<void> {
    if (this.#names.size > 0 && paths.some((path) => this.#names.has(keyOf(path)))) await this.settle();
  }

  /** Finishes the jobs that were set aside. Call it before a message too, to keep the files' order. */
  async settle(): Promise<void> {
    const waiters = this.#waiters;
    if (waiters.length === 0) return;
    this.#waiters = [];
    this.#names.clear();

    // This thread syncs one, after it has handed out the rest, so a single file does not start Node's pool.
    const [first] = waiters;
    await Promise.all([...waiters].reverse().map((waiter) => attempt(waiter, (file) => file.sync(waiter !== first))));
    await deliverSignals();
    for (const waiter of waiters) await attempt(waiter, (file) => file.takeName());
    // The first file in each folder syncs it, and the others share its fate.
    const syncers = new Map<ByteString, Waiter>();
    for (const waiter of waiters.filter(({ failure }) => !failure)) {
      const syncer = syncers.get(waiter.file.folder) ?? waiter;
      syncers.set(waiter.file.folder, syncer);
      if (syncer === waiter) await attempt(waiter, (file) => file.syncFolder());
      else waiter.failure = syncer.failure;
    }
    // No signal is delivered between the naming and this, so none leaves both an input and its output.
    for (const waiter of waiters) if (!waiter.failure) waiter.onSafe();
    for (const waiter of waiters) await waiter.resume();
  }
}

/** Takes one step with a waiter's file, unless an earlier one has failed. */
async function attempt(waiter: Waiter, step: (file: AtomicFile) => Promise<void> | void): Promise<void> {
  try {
    if (!waiter.failure) await step(waiter.file);
  } catch (error) {
    waiter.failure = error;
  }
}

/** Some file systems ignore case. */
function keyOf(path: ByteString): ByteString {
  return resolve(path).toLowerCase();
}
