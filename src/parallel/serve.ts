// The worker's side of a pool.
import { IOException } from '../io/exceptions.js';
import { type AnyJob, startJob } from './job.js';
import { type Answer, describeError, GREETING, type Request, trimViews } from './messages.js';

/** A web worker's global scope, or Node's `parentPort`. */
export interface Port {
  postMessage(message: Answer | typeof GREETING, transfer?: ArrayBuffer[]): void;
  addEventListener(type: 'message' | 'messageerror', listener: (event: { data: Request }) => void): void;
}

/** Does the jobs that come through `port`, for as long as the thread lives. */
export function serve(port: Port, jobs: readonly AnyJob[], mayTransfer = true): void {
  port.addEventListener('message', ({ data }) => {
    try {
      const buffers = new Set<ArrayBuffer>();
      const output = trimViews(run(data, jobs), buffers);
      port.postMessage({ output }, mayTransfer ? [...buffers] : []);
    } catch (error) {
      port.postMessage({ error: describeError(error) });
    }
  });
  // Answers are matched to jobs by their order, so a job that did not arrive whole needs one too.
  port.addEventListener('messageerror', () => {
    port.postMessage({ error: describeError(new IOException('A worker could not receive its job')) });
  });
  port.postMessage(GREETING);
}

function run(request: Request, jobs: readonly AnyJob[]): unknown {
  const job = jobs.find(({ name }) => name === request.job);
  if (!job) throw new TypeError(`The worker has no job named ${request.job}`);
  const steps = startJob(job, request.input);
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
