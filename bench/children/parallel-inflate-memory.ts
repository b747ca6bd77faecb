// Sends a file through the parallel InflateStream so many times, with a slow reader. Prints the threads, the size of the
// output, and the peak resident bytes before it, after 1 GiB and at the end.
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { InflateStream, WorkerPool } from 'jinflate/parallel';
import { peakResident } from '../processes.js';

async function main([file, times]: string[]): Promise<void> {
  const member = readFileSync(file);
  const pool = new WorkerPool();
  const peaks = [peakResident()];
  let written = 0;
  const source = new ReadableStream<Uint8Array>({
    pull(controller) {
      if (written++ < Number(times)) controller.enqueue(member);
      else controller.close();
    },
  });
  const reader = source.pipeThrough(new InflateStream('gzip', { pool })).getReader();
  let size = 0;
  for (let count = 1, next; !(next = await reader.read()).done; count++) {
    size += next.value.length;
    if (size >= 2 ** 30 && peaks.length === 1) peaks.push(peakResident());
    // Long enough for the workers to give 100 MB, were they not held back.
    if (count % 8000 === 0) await setTimeout(100);
  }
  console.log([pool.threads, size, ...peaks, peakResident()].join(' '));
}

void main(process.argv.slice(2));
