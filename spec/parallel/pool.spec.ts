import { withCall } from '../../src/parallel/call.js';
import { fakePool } from './fake-worker.js';

const echo = { name: 'echo', run: (input) => input };

describe('WorkerPool', () => {
  it.each([0, 1, 3])('answers each job on %i threads', async (threads) => {
    const { pool, workers } = fakePool({ threads, seed: 1, jobs: [echo] });
    const inputs = Array.from({ length: 20 }, (_, i) => ({ bytes: Uint8Array.of(i) }));
    expect(await withCall({ pool }, (call) => Promise.all(inputs.map((input) => call.run(echo, input))))).toEqual(
      inputs,
    );
    expect(workers.length).toBe(threads);
  });
});
