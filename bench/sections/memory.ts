import zlib from 'node:zlib';
import { blend, type Sample } from '../corpus.js';
import { runChild, temporaryFile } from '../processes.js';
import { atMost, printTable } from '../report.js';

const OUTPUT_SIZE = 200_000_000;

function measure(job: string, data: Uint8Array): number[] {
  return runChild('memory', [job, temporaryFile('memory', data)], ['--expose-gc']);
}

/** Peaks and holdings, each in a process of its own. */
export function memory(corpus: Sample[]): void {
  const [hugePeak, heapGrowth] = measure('huge', blend(corpus, 2 ** 21));
  const [held] = measure('live', zlib.gzipSync(blend(corpus, 200_000)));
  const output = blend(corpus, OUTPUT_SIZE);
  const [knownPeak] = measure('decompress', zlib.gzipSync(output, { level: 1 }));
  const [unknownPeak] = measure('decompress', zlib.deflateSync(output, { level: 1 }));
  const gigabyte = zlib.gzipSync(Buffer.alloc(1e9));
  const bombs = [1, 10].map((gigabytes) => {
    const [peak, milliseconds] = measure('bomb', Buffer.concat(Array(gigabytes).fill(gigabyte)));
    const cost = `${(peak / 1e6).toFixed(0)} MB, ${milliseconds.toFixed(0)} ms`;
    return [`Refusing a ${gigabytes} GB bomb at a limit of 10 MB`, cost, ''];
  });
  printTable(
    'Memory',
    ['Work', 'Measured', 'Target'],
    [
      ['Streaming one 5 GiB member: peak resident', ...atMost(hugePeak / 1e6, 100, ' MB')],
      ['The same: heap growth over the last 4 GiB', ...atMost(heapGrowth / 1e6, 1, ' MB')],
      ['A live stream, besides its input buffer', ...atMost(held / 1024, 128, ' KiB')],
      ['One call, 200 MB, ISIZE right: peak over output', ...atMost(knownPeak / OUTPUT_SIZE, 1.2, '×')],
      ['One call, 200 MB, size unknown: peak over output', ...atMost(unknownPeak / OUTPUT_SIZE, 3, '×')],
      ...bombs,
    ],
  );
}
