// The worker's side of a pool.
import { type AnyJob, stepsOf } from './job.js';
import { type Answer, describeError, GREETING, type Request, trimViews } from './messages.js';

/** A web worker's global scope, or Node's `parentPort`. */
export interface Port {
  postMessage(message: Answer | typeof GREETING, transfer?: ArrayBuffer[]): void;
  addEventListener(type: 'message', listener: (event: { data: Request }) => void): void;
}

/** Does the jobs that come through `port`, for as long as the thread lives. */
export function serve(port: Port, jobs: readonly AnyJob[], mayTransfer = true): void {
  const states = new Map<number, object>();

  function run(name: string, input: unknown, series?: number): unknown {
    const job = jobs.find((each) => each.name === name);
    if (!job) throw new TypeError(`The worker has no job named ${name}`);
    if (series !== undefined && !states.has(series)) states.set(series, {});
    const steps = stepsOf(job, input, states.get(series as number) ?? {});
    for (;;) {
      const { done, value } = steps.next();
      if (done) return value;
    }
  }

  port.addEventListener('message', ({ data }) => {
    if ('endOfSeries' in data) return void states.delete(data.endOfSeries);
    try {
      const buffers = new Set<ArrayBuffer>();
      const output = trimViews(run(data.job, data.input, data.series), buffers);
      port.postMessage({ output }, mayTransfer ? [...buffers] : []);
    } catch (error) {
      port.postMessage({ error: describeError(error) });
    }
  });
  port.postMessage(GREETING);
}
