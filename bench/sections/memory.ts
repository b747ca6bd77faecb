import zlib from 'node:zlib';
import { blend, type Sample } from '../corpus.js';
import { runChild, temporaryFile } from '../processes.js';
import { RELEASE } from '../released.js';
import { atMost, printTable } from '../report.js';

const OUTPUT_SIZE = 200_000_000;

/** What a job prints in the working tree, and in the release. */
function measure(job: string, data: Uint8Array): number[][] {
  const file = temporaryFile('memory', data);
  return ['current', 'released'].map((version) => runChild('memory', [version, job, file], ['--expose-gc']));
}

/** Peaks and holdings, each in a process of its own. */
export function memory(corpus: Sample[]): void {
  const row = (work: string, results: number[][], scale: number, limit: number, unit: string, index = 0): string[] => {
    const [ours, before] = results.map((result) => atMost(result[index] / scale, limit, unit));
    return [work, before[0], ...ours];
  };
  const huge = measure('huge', blend(corpus, 2 ** 21));
  const [live, pushed] = ['live', 'pushed'].map((job) => measure(job, zlib.gzipSync(blend(corpus, 200_000))));
  const output = blend(corpus, OUTPUT_SIZE);
  const known = measure('decompress', zlib.gzipSync(output, { level: 1 }));
  const unknown = measure('decompress', zlib.deflateSync(output, { level: 1 }));
  const gigabyte = zlib.gzipSync(Buffer.alloc(1e9));
  const bombs = [1, 10].map((gigabytes) => {
    const [ours, before] = measure('bomb', Buffer.concat(Array(gigabytes).fill(gigabyte))).map(
      ([peak, milliseconds]) => `${(peak / 1e6).toFixed(0)} MB, ${milliseconds.toFixed(0)} ms`,
    );
    return [`Refusing a ${gigabytes} GB bomb at a limit of 10 MB`, before, ours, ''];
  });
  printTable(
    'Memory',
    ['Work', RELEASE, 'Now', 'Target'],
    [
      row('Streaming one 5 GiB member: peak resident', huge, 1e6, 100, ' MB'),
      row('The same: heap growth over the last 4 GiB', huge, 1e6, 1, ' MB', 1),
      row('A live stream, besides its input buffer', live, 1024, 128, ' KiB'),
      row('A live Decompressor', pushed, 1024, 128, ' KiB'),
      row('One call, 200 MB, ISIZE right: peak over output', known, OUTPUT_SIZE, 1.2, '×'),
      row('One call, 200 MB, size unknown: peak over output', unknown, OUTPUT_SIZE, 3, '×'),
      ...bombs,
    ],
  );
}
