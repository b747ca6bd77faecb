// The pool on real threads. tools/package/check-workers.ts has the checks that need a process of their own.
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { IllegalStateException, ZipException } from 'jinflate';
import { WorkerPool } from 'jinflate/parallel';
import { withCall } from '../../src/parallel/call.js';
import { block, echo, fail } from './test-jobs.js';

const contents = `
  import { parentPort } from 'node:worker_threads';
  import { serve } from '../../src/parallel/serve.js';
  import { TEST_JOBS } from './test-jobs.js';
  serve(parentPort, TEST_JOBS);`;
const [{ text: SCRIPT }] = buildSync({
  stdin: { contents, resolveDir: __dirname },
  bundle: true,
  platform: 'node',
  write: false,
}).outputFiles;

let pool, workers, shared;

function startPool(script = SCRIPT) {
  workers = [];
  shared = new Int32Array(new SharedArrayBuffer(8));
  const createWorker = () => workers[workers.push(new Worker(script, { eval: true })) - 1];
  pool = new WorkerPool({ threads: 2, createWorker });
}

const run = (job, input, signal) => withCall({ pool, signal }, (call) => call.run(job, input));

async function untilBlocked() {
  while (Atomics.load(shared, 0) === 0) await sleep(2);
}

function release() {
  Atomics.store(shared, 1, 1);
  Atomics.notify(shared, 1);
}

afterEach(async () => {
  await pool.close();
  while (workers.some(({ threadId }) => threadId !== -1)) await sleep(2);
});

describe('a pool of real threads', () => {
  it('answers 1,000 calls at once, and brings errors back', async () => {
    startPool();
    const inputs = Array.from({ length: 1000 }, (_, i) => Uint8Array.of(i, i >> 8));
    expect(await Promise.all(inputs.map((input) => run(echo, input)))).toEqual(inputs);
    await expect(run(fail, { name: 'ZipException' })).rejects.toThrow(ZipException);
    expect(workers.length).toBe(2);
  });

  it('does a job again whose worker is killed in the middle of it', async () => {
    startPool();
    const result = run(block, shared);
    await untilBlocked();
    await workers[0].terminate();
    release();
    expect([await result, shared[0]]).toEqual(['released', 2]);
  });

  it.each(['throw new Error("Broken")', '// It ends at once.'])('works here if the script is %s', async (script) => {
    startPool(script);
    expect([await run(echo, 1), pool.threads]).toEqual([1, 0]);
  });

  it('rejects on an abort in the middle of a job, and does not give its answer to the next', async () => {
    startPool();
    const controller = new AbortController();
    const result = run(block, shared, controller.signal);
    await untilBlocked();
    controller.abort('stop');
    await expect(result).rejects.toBe('stop');
    const others = [1, 2, 3, 4].map((i) => run(echo, i));
    release();
    expect(await Promise.all(others)).toEqual([1, 2, 3, 4]);
  });

  it.each(['starts', 'is in a job'])('has no thread left when close() resolves, while a worker %s', async (stage) => {
    startPool();
    const result = run(block, shared).catch((error) => error);
    if (stage !== 'starts') await untilBlocked();
    await pool.close();
    expect(workers.map(({ threadId }) => threadId)).toEqual([-1]);
    expect(await result).toBeInstanceOf(IllegalStateException);
  });
});
