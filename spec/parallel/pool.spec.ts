import { getEventListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import * as jinflate from 'jinflate';
import { WorkerPool } from 'jinflate/parallel';
import { version } from '../../package.json';
import { Call, withCall } from '../../src/parallel/call.js';
import { JOBS } from '../../src/parallel/jobs.js';
import { GREETING } from '../../src/parallel/messages.js';
import { serve } from '../../src/parallel/serve.js';
import { useSteppingClock } from '../async/support.js';
import { fakePool, FakeWorker } from './fake-worker.js';
import { countTo, echo, fail, TEST_JOBS } from './test-jobs.js';

const { IllegalArgumentException, IllegalStateException, IOException } = jinflate;

const testPool = (options = {}) => fakePool({ jobs: TEST_JOBS, ...options });
const upTo = (length) => Array.from({ length }, (_, i) => i);
const runOne = (options, job, input) => withCall(options, (call) => call.run(job, input));
const runAll = (options, inputs) => withCall(options, (call) => Promise.all(inputs.map((i) => call.run(echo, i))));
const begun = (workers) => workers.flatMap((worker) => worker.jobs).length;
const failure = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );

async function turns(count) {
  for (let i = 0; i < count; i++) await new Promise(setImmediate);
}

/** A worker whose script is not ours. */
class MuteWorker extends EventTarget {
  postMessage = jest.fn();
  ends = 0;

  terminate() {
    this.ends++;
  }

  emit(type, properties = {}) {
    setImmediate(() => this.dispatchEvent(Object.assign(new Event(type), properties)));
    return this;
  }
}

const useFakeTimers = () => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask', 'Date'] });
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

describe('WorkerPool', () => {
  it('has a thread for each core, up to 8', () => {
    expect(new WorkerPool().threads).toBe(Math.min(availableParallelism(), 8));
    expect(new WorkerPool({ threads: 20 }).threads).toBe(20);
  });

  it.each([-1, 1.5, NaN, Infinity, '2'])('refuses %p threads', (threads) => {
    expect(() => new WorkerPool({ threads })).toThrow(IllegalArgumentException);
  });

  it('refuses a worker in place of createWorker', () => {
    expect(() => new WorkerPool({ createWorker: new MuteWorker() })).toThrow('createWorker must be a function');
  });

  it('starts only the workers that it has work for', async () => {
    const { pool, workers } = testPool({ threads: 4 });
    await withCall({ pool }, (call) => call.runHere(echo, 1));
    expect(workers.length).toBe(0);
    for (const i of upTo(3)) await runOne({ pool }, echo, i);
    expect(workers.length).toBe(1);
    await runAll({ pool }, upTo(20));
    expect(workers.length).toBe(4);
  });

  it('lets idle workers go, and starts another for new work', async () => {
    useFakeTimers();
    const { pool, workers } = testPool();
    await runAll({ pool }, upTo(2));
    jest.advanceTimersByTime(4000);
    const busy = runOne({ pool }, echo, 1);
    jest.advanceTimersByTime(60_000);
    expect(workers.map(({ isGone }) => isGone)).toEqual([false, true]);
    await busy;
    jest.advanceTimersByTime(5000);
    expect(workers[0].isGone).toBe(true);
    expect([await runOne({ pool }, echo, 2), workers.length, pool.threads]).toEqual([2, 3, 2]);
  });

  it.each([0, 1, 3])('does not make a small call wait for a large one, on %i threads', async (threads) => {
    const { pool } = testPool({ threads });
    let done = 0;
    const large = withCall({ pool }, (call) => Promise.all(upTo(100).map((i) => call.run(echo, i).then(() => done++))));
    await runOne({ pool }, echo, 0);
    expect(done).toBeLessThan(20);
    await large;
  });

  it.each([0, 3])('answers 1,000 calls at once on %i threads, with one listener on their signal', async (threads) => {
    const { pool } = testPool({ threads, seed: 1 });
    const { signal } = new AbortController();
    const calls = upTo(1000).map((i) => runOne({ pool, signal }, echo, i));
    expect(getEventListeners(signal, 'abort').length).toBe(1);
    expect(await Promise.all(calls)).toEqual(upTo(1000));
    await turns(1);
    expect(getEventListeners(signal, 'abort').length).toBe(0);
  });

  it('greets with the version of the package, and has a name of its own for each job', () => {
    expect(GREETING).toBe(`jinflate ${version}`);
    expect(new Set(JOBS.map(({ name }) => name)).size).toBe(JOBS.length);
  });
});

describe.each([0, 2])('a job on %i threads', (threads) => {
  it('runs to its end if it is a generator', async () => {
    expect(await runOne(testPool({ threads }), countTo, 5)).toBe(5);
  });

  it('leaves its input whole, and gives back arrays with buffers of their own', async () => {
    const bytes = Buffer.from(upTo(100));
    const input = { list: [bytes.subarray(3, 5), null], whole: Uint16Array.of(7), none: new Uint8Array(0) };
    const { list, whole, none } = await runOne(testPool({ threads }), echo, input);
    expect([[...list[0]], list[0].buffer.byteLength, list[1], [...whole], [...none]]).toEqual([
      [3, 4],
      2,
      null,
      [7],
      [],
    ]);
    expect([[...bytes], [...input.whole]]).toEqual([upTo(100), [7]]);
  });

  it('shares shared memory', async () => {
    const shared = new Uint8Array(new SharedArrayBuffer(8));
    (await runOne(testPool({ threads }), echo, shared.subarray(2, 4)))[0] = 9;
    expect(shared[2]).toBe(9);
  });

  it.each([
    { name: 'ZipException', code: 'Z_DATA_ERROR' },
    { name: 'EOFException', code: 'Z_BUF_ERROR' },
    { name: 'OutputLimitException' },
    { name: 'IllegalArgumentException' },
    { name: 'RangeError' },
    { name: 'Error' },
  ])('throws its $name with class, message and code', async (input) => {
    const error = await failure(runOne(testPool({ threads }), fail, input));
    expect(error.constructor).toBe(jinflate[input.name] ?? globalThis[input.name]);
    expect([error.message, error.code, 'code' in error]).toEqual(['It failed', input.code, 'code' in input]);
  });

  it.each(['cancelled', undefined])('is dropped when its call ends, with the reason %s', async (reason) => {
    const call = new Call(testPool({ threads }));
    const jobs = upTo(9).map((i) => call.run(echo, i));
    call.end(reason);
    for (const job of [...jobs, call.run(echo, 1), call.runHere(echo, 1), call.pause()]) {
      await expect(job).rejects.toEqual(reason ?? expect.any(IllegalStateException));
    }
  });
});

describe('a job on a worker', () => {
  it('is sent only the bytes of its view', async () => {
    const job = { name: 'measure', run: ({ bytes }) => bytes.buffer.byteLength };
    expect(await runOne(testPool({ jobs: [job] }), job, { bytes: new Uint8Array(1000).subarray(10, 20) })).toBe(10);
  });

  it('gives away a whole buffer, and keeps one that it has returned a part of', async () => {
    const [whole, workspace, empty] = [new Uint8Array(4), new Uint8Array(4), new Uint8Array(0)];
    const job = { name: 'arrays', run: () => [whole, whole, workspace.subarray(1), empty] };
    const output = await runOne(testPool({ jobs: [job] }), job, null);
    expect(output.map(({ length }) => length)).toEqual([4, 4, 3, 0]);
    expect([whole.length, workspace.length, empty.slice().length]).toEqual([0, 4, 0]);
  });

  it('gives away no buffer where that would slow the worker', () => {
    const port = { postMessage: jest.fn(), addEventListener: jest.fn() };
    serve(port, TEST_JOBS, false);
    port.addEventListener.mock.calls[0][1]({ data: { job: 'echo', input: Uint8Array.of(1) } });
    expect(port.postMessage).toHaveBeenLastCalledWith({ output: Uint8Array.of(1) }, []);
  });

  it('fails alone if it cannot be sent, or the worker does not know it', async () => {
    const call = new Call(testPool({ threads: 1 }));
    const jobs = [call.run(echo, Symbol()), call.run({ ...echo, name: 'other' }, 1), call.run(echo, 2)];
    await expect(jobs[0]).rejects.toHaveProperty('name', 'DataCloneError');
    await expect(jobs[1]).rejects.toThrow('The worker has no job named other');
    expect(await jobs[2]).toBe(2);
  });

  it("fails alone, and gets no other job's answer, if the worker cannot receive it", async () => {
    const worker = new FakeWorker({ jobs: TEST_JOBS });
    const { message, messageerror } = worker.listeners;
    worker.listeners.message = (event) => (event.data.input === 'lost' ? messageerror?.({}) : message(event));
    const call = new Call({ pool: new WorkerPool({ threads: 1, createWorker: () => worker }) });
    const jobs = [call.run(echo, 'lost'), call.run(echo, 2)];
    await expect(jobs[0]).rejects.toThrow(IOException);
    expect(await jobs[1]).toBe(2);
  });

  it("is not confused by messages that are not the pool's", async () => {
    const worker = new FakeWorker({ jobs: TEST_JOBS });
    const result = runAll({ pool: new WorkerPool({ threads: 1, createWorker: () => worker }) }, upTo(3));
    for (const data of [{ 'watch:require': [] }, null, 1, {}]) {
      worker.dispatchEvent(Object.assign(new Event('message'), { data }));
      await turns(1);
    }
    expect(await result).toEqual(upTo(3));
  });
});

describe('a worker that dies', () => {
  it('has its work done again', async () => {
    const { pool, workers } = testPool({ seed: 3, dies: (_name, count) => count % 7 === 3 });
    expect(await runAll({ pool }, upTo(30))).toEqual(upTo(30));
    expect(workers.length).toBeGreaterThan(4);
    expect(pool.threads).toBe(2);
  });

  it('is noticed if the program ends it, of which the web has no event', async () => {
    const { pool, workers } = testPool();
    const result = runAll({ pool }, upTo(30));
    await turns(4);
    workers[0].terminate();
    expect([await result, workers.length]).toEqual([upTo(30), 3]);
  });

  it('fails the call whose job kills every worker, and no other', async () => {
    const { pool, workers } = testPool({ threads: 1, dies: (name) => name === 'countTo' });
    const [error, others] = await Promise.all([failure(runOne({ pool }, countTo, 1)), runAll({ pool }, upTo(5))]);
    expect(error).toBeInstanceOf(IOException);
    expect([error.message, error.cause]).toEqual(['A worker died, and so did each that took over its work', 'Killed']);
    expect([others, workers.length]).toEqual([upTo(5), 4]);
  });

  it('is replaced if it was idle', async () => {
    const { pool, workers } = testPool({ threads: 1 });
    await runOne({ pool }, echo, 1);
    workers[0].die();
    expect([await runOne({ pool }, echo, 2), workers.length]).toEqual([2, 2]);
  });
});

describe('a worker that cannot start', () => {
  const refuse = () => {
    throw new Error('Refused');
  };

  it.each([
    ['throws', refuse],
    ['is no worker', () => undefined],
    ['fails to load', () => new MuteWorker().emit('error')],
    ['is from another release', () => new MuteWorker().emit('message', { data: 'jinflate 0.0.1' })],
    ['has no script, as in the source', undefined],
  ])('leaves all work to the calling thread, if it %s', async (_, createWorker) => {
    const pool = new WorkerPool({ threads: 3, createWorker });
    expect([await runAll({ pool }, upTo(9)), pool.threads]).toEqual([upTo(9), 0]);
  });

  it('is given up if it never answers', async () => {
    useFakeTimers();
    const worker = new MuteWorker();
    const pool = new WorkerPool({ createWorker: () => worker });
    const result = runOne({ pool }, echo, 1);
    jest.advanceTimersByTime(10_000);
    expect([await result, pool.threads]).toEqual([1, 0]);
    expect(worker.ends).toBeGreaterThan(0);
  });

  it.each([refuse, () => new MuteWorker().emit('error')])('leaves the work to those that did', async (createOther) => {
    const worker = new FakeWorker({ jobs: TEST_JOBS });
    const pool = new WorkerPool({ threads: 3, createWorker: jest.fn(createOther).mockReturnValueOnce(worker) });
    expect(await runAll({ pool }, upTo(9))).toEqual(upTo(9));
    expect([worker.jobs.length, pool.threads]).toEqual([9, 1]);
  });
});

describe('a call', () => {
  it.each([{ signal: new AbortController() }, { pool: { threads: 2 } }])('rejects a wrong option', async (options) => {
    await expect(runOne(options, echo, 1)).rejects.toThrow(TypeError);
  });

  it.each([undefined, null, { signal: null, pool: null }])('takes %j as options', async (options) => {
    expect(await runOne(options, echo, 1)).toBe(1);
  });

  it('lets the event loop turn during a job on the calling thread, and cuts the job short there', async () => {
    useSteppingClock();
    const controller = new AbortController();
    let hasCleanedUp = false;
    const endless = {
      *run() {
        try {
          for (;;) yield;
        } finally {
          hasCleanedUp = true;
        }
      },
    };
    const { pool } = testPool({ threads: 0 });
    setImmediate(() => controller.abort('stop'));
    await expect(runOne({ pool, signal: controller.signal }, endless, null)).rejects.toBe('stop');
    expect([await runOne({ pool }, echo, 1), hasCleanedUp]).toEqual([1, true]);
  });

  describe.each(['abort', 'close'])('that is stopped by %s', (way) => {
    function stoppable() {
      const { pool, workers } = testPool();
      const controller = new AbortController();
      const stop = () => (way === 'abort' ? controller.abort(new RangeError('Stop')) : pool.close());
      const Reason = way === 'abort' ? RangeError : IllegalStateException;
      return { options: { pool, signal: controller.signal }, workers, stop, Reason };
    }

    it('does nothing if that came first', async () => {
      const { options, stop, Reason } = stoppable();
      const [work, onStop] = [jest.fn(), jest.fn()];
      stop();
      new Call(options, onStop);
      expect(onStop).not.toHaveBeenCalled();
      await expect(withCall(options, work)).rejects.toThrow(Reason);
      expect(work).not.toHaveBeenCalled();
      expect(onStop.mock.calls).toEqual([[expect.any(Reason)]]);
    });

    it.each(upTo(6))('rejects at once after %i turns, and its waiting work is dropped', async (count) => {
      const { options, workers, stop, Reason } = stoppable();
      const result = failure(runAll(options, upTo(100)));
      await turns(count);
      const before = begun(workers);
      stop();
      expect(await Promise.race([result, turns(1)])).toBeInstanceOf(Reason);
      await turns(20);
      expect(begun(workers)).toBeLessThanOrEqual(before + 4);
      expect(workers.map(({ isGone }) => isGone)).toEqual([way === 'close', way === 'close']);
      if (way === 'abort') expect(await runAll({ pool: options.pool }, upTo(5))).toEqual(upTo(5));
    });

    it('rejects while it waits for something else', async () => {
      const { options, stop, Reason } = stoppable();
      const result = withCall(options, () => new Promise(() => {}));
      stop();
      await expect(result).rejects.toThrow(Reason);
    });
  });
});
