import { WorkerPool } from '../../src/parallel/index.js';
import { JOBS } from '../../src/parallel/jobs.js';
import { serve } from '../../src/parallel/serve.js';

/** A web worker that runs in this thread. Messages are cloned and transferred as real ones are, and keep their order. */
export class FakeWorker extends EventTarget {
  /** The names of the jobs that it has begun. */
  jobs = [];
  /** Every message that it was sent. */
  received = [];
  isGone = false;
  #isDying = false;
  #inbox = [];
  /** The worker's own listeners, by the type of event. */
  listeners = {};
  #options;

  /** `delay()` gives the turns of the event loop that a message waits. `dies(name)` is asked before each job. */
  constructor({ jobs = JOBS, delay = () => 0, dies = (_name) => false } = {}) {
    super();
    this.#options = { delay, dies };
    const port = {
      addEventListener: (type, listener) => (this.listeners[type] = listener),
      postMessage: (message, transfer) => {
        const data = structuredClone(message, { transfer });
        this.#later(() => this.dispatchEvent(Object.assign(new Event('message'), { data })));
      },
    };
    serve(port, jobs);
  }

  postMessage(message) {
    const data = structuredClone(message);
    this.received.push(data);
    this.#later(() => {
      if (this.#isDying) return;
      this.jobs.push(data.job);
      this.#isDying = this.#options.dies(data.job);
      // The answers that are on their way come first.
      if (this.#isDying) this.#later(() => this.die());
      else this.listeners.message({ data });
    });
  }

  terminate() {
    this.isGone = true;
  }

  die() {
    this.isGone = true;
    this.dispatchEvent(Object.assign(new Event('error'), { message: 'Killed' }));
  }

  async #later(action) {
    if (this.#inbox.push(action) > 1) return;
    while (this.#inbox.length > 0 && !this.isGone) {
      for (let turns = this.#options.delay(); turns >= 0; turns--) await new Promise(setImmediate);
      if (!this.isGone) this.#inbox[0]();
      this.#inbox.shift();
    }
  }
}

/**
 * A pool of fake workers, and the list of those that it has started. With a `seed` they take uneven times, so that
 * answers come out of order. `dies(name, count)` is asked before each job, with the number that the pool began before it.
 */
export function fakePool({ threads = 2, seed = undefined, dies = (_name, _count) => false, jobs = JOBS } = {}) {
  const workers = [];
  let count = 0;
  let random = seed;
  const delay = () => (seed === undefined ? 0 : (random = (Math.imul(random, 1664525) + 1013904223) >>> 0) >>> 29);
  const createWorker = () => {
    workers.push(new FakeWorker({ jobs, delay, dies: (name) => dies(name, count++) }));
    return workers.at(-1);
  };
  return { pool: new WorkerPool({ threads, createWorker }), workers };
}
