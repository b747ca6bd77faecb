// How each engine starts a worker with no configuration.
import { UnsupportedOperationException } from '../io/exceptions.js';
import { nodeOs, nodeThreads } from './node-modules.js';
import type { PoolWorker } from './pool-worker.js';
import { WORKER_SOURCE } from './worker-source.js';

let scriptUrl: string | undefined;

export function countCores(): number {
  return nodeOs()?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** Throws where there are no workers. */
export function spawnWorker(): PoolWorker {
  if (!WORKER_SOURCE) throw new UnsupportedOperationException('Only the built package has the script of a worker');
  const threads = nodeThreads();
  if (!threads) {
    return new Worker((scriptUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }))));
  }
  return new threads.Worker(`process.getBuiltinModule ??= require;${WORKER_SOURCE}`, {
    eval: true,
    // The program's flags, also those in NODE_OPTIONS, would have each worker load its hooks, or misread the script.
    execArgv: [],
    env: {},
    // Or Node would open the program's own streams to pipe these into, which makes a pipe non-blocking.
    stdout: true,
    stderr: true,
  });
}
