// How long each call of `jinflate/parallel` holds the calling thread. It runs in Node, and bundled in a page.
import * as parallel from 'jinflate/parallel';

/** The same data in each form. */
export interface Inputs {
  data: Uint8Array;
  gzip: Uint8Array;
  zip: Uint8Array;
}

const CHUNK_SIZE = 65536;
const FILE_SIZE = 100_000;

export function filesOf(data: Uint8Array): [string, Uint8Array][] {
  const starts = Array.from({ length: Math.ceil(data.length / FILE_SIZE) }, (_, i) => i * FILE_SIZE);
  return starts.map((start) => [`${start}.bin`, data.subarray(start, start + FILE_SIZE)]);
}

/** The source never waits, so any turn of the event loop is the stream's doing. */
function pipe(bytes: Uint8Array, pair: ReadableWritablePair): Promise<void> {
  let start = 0;
  const source = new ReadableStream({
    pull(controller) {
      if (start < bytes.length) controller.enqueue(bytes.subarray(start, (start += CHUNK_SIZE)));
      else controller.close();
    },
  });
  return source.pipeThrough(pair).pipeTo(new WritableStream());
}

export const CALLS: Record<string, (inputs: Inputs, options: parallel.ParallelOptions) => Promise<unknown>> = {
  gzip: ({ data }, options) => parallel.gzip(data, options),
  gunzip: ({ gzip }, options) => parallel.gunzip(gzip, options),
  writeZip: ({ data }, options) => parallel.writeZip(filesOf(data), options),
  readZip: ({ zip }, options) => parallel.readZip(zip, options),
  DeflateStream: ({ data }, options) => pipe(data, new parallel.DeflateStream('gzip', options)),
  InflateStream: ({ gzip }, options) => pipe(gzip, new parallel.InflateStream('gzip', options)),
};

/** The longest gap between the ticks of a timer. A loop that spun would take a core from the workers. */
async function longestHold(work: () => Promise<unknown>): Promise<number> {
  let [last, longest] = [performance.now(), 0];
  const tick = (): void => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
  };
  const timer = setInterval(tick, 1);
  await work();
  clearInterval(timer);
  tick();
  return longest;
}

/** The longest holds in milliseconds: of the first call, which starts the pool, and the median of three more. */
export async function measureHolds(name: string, inputs: Inputs): Promise<number[]> {
  const pool = new parallel.WorkerPool();
  const holds = [];
  for (let i = 0; i < 4; i++) holds.push(await longestHold(() => CALLS[name](inputs, { pool })));
  if (pool.threads === 0) throw new Error('No worker started');
  await pool.close();
  return [holds[0], holds.slice(1).sort((a, b) => a - b)[1]];
}
