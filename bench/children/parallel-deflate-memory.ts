// Sends 5 GiB through the parallel DeflateStream. Prints the threads, and the peak resident bytes before it, after
// 1 GiB and at the end.
import { setTimeout } from 'node:timers/promises';
import { DeflateStream, WorkerPool } from 'jinflate/parallel';
import { Random } from '../../tools/shared/random.js';
import { peakResident } from '../processes.js';

const SIZE = 5 * 2 ** 30;
/** Quick to compress, so that the run is short and the reader is the slower side. */
const CHUNK = Buffer.alloc(2 ** 20, new Random(1).bytes(4000));

async function main(): Promise<void> {
  const pool = new WorkerPool();
  const peaks = [peakResident()];
  let written = 0;
  const source = new ReadableStream<Uint8Array>({
    pull(controller) {
      if (written === 2 ** 30) peaks.push(peakResident());
      if (written === SIZE) return controller.close();
      controller.enqueue(CHUNK);
      written += CHUNK.length;
    },
  });
  const reader = source.pipeThrough(new DeflateStream('gzip', { level: 1, pool })).getReader();
  let last: Uint8Array = CHUNK;
  for (let count = 1, next; !(next = await reader.read()).done; count++) {
    last = next.value;
    // Long enough for the workers to get through 100 MB, were they not held back.
    if (count % 500 === 0) await setTimeout(100);
  }
  if (Buffer.from(last).readUInt32LE(last.length - 4) !== SIZE % 2 ** 32) throw new Error('Wrong length');
  console.log([pool.threads, ...peaks, peakResident()].join(' '));
}

void main();
