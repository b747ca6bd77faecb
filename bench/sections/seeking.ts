import { strictEqual } from 'node:assert';
import { isUtf8 } from 'node:buffer';
import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import zlib from 'node:zlib';
import { buildGzipIndex, GZIPInputStream, type GzipIndex, SeekableGzip } from 'jinflate';
import { FileInputStream, fileSource } from 'jinflate/node';
import type { Share } from '../children/seeking.js';
import { blend, type Sample } from '../corpus.js';
import { flushedBlocks, GZIP_HEADER, gzipTrailer, LAST_BLOCK } from '../gzip-parts.js';
import { assertSame } from '../measure.js';
import { runChild, temporaryFile } from '../processes.js';
import { atLeast, atMost, printTable } from '../report.js';
import { drain } from '../streams.js';

const SIZE = 1e9;
/** The file repeats this much text, which spares a minute of compressing. DEFLATE cannot see that far back. */
const PERIOD = 1e7;
const ROUNDS = 2;
const READ_COUNT = 200;
const READ_SIZE = 4096;

function writeFile(text: Buffer): string {
  const blocks = Array<Buffer>(SIZE / PERIOD).fill(flushedBlocks(text));
  const crc = blocks.reduce((sum) => zlib.crc32(text, sum), 0);
  return temporaryFile('text.gz', Buffer.concat([GZIP_HEADER, ...blocks, LAST_BLOCK, gzipTrailer(crc, SIZE)]));
}

/** The best time of each job, over rounds in which they alternate. */
async function bestSecondsAsync(...jobs: (() => unknown)[]): Promise<number[]> {
  const best = jobs.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      best[i] = Math.min(best[i], (performance.now() - start) / 1000);
    }
  }
  return best;
}

async function countLines(file: string, index: GzipIndex, starts: number[]): Promise<number> {
  const counts = starts.map(async (start, i) => {
    const workerData: Share = { file, index: index.toBytes(), start, end: starts[i + 1] ?? SIZE };
    const [count] = await once(new Worker(path.join(__dirname, '../children/seeking.js'), { workerData }), 'message');
    return count as number;
  });
  return (await Promise.all(counts)).reduce((sum, count) => sum + count);
}

/** The index of one member of 1 GB of text, on disk. */
export async function seeking(corpus: Sample[]): Promise<void> {
  const texts = corpus.filter(({ data }) => isUtf8(data.subarray(0, 1000)) && !data.includes(0));
  const text = blend(texts.length > 0 ? texts : corpus, PERIOD);
  const lineCount = (SIZE / PERIOD) * text.filter((byte) => byte === 0x0a).length;
  const file = writeFile(text);
  let index!: GzipIndex;
  const open = async (): Promise<SeekableGzip> => SeekableGzip.open(await fileSource(file), index);

  const [plain, building, whole, reads] = await bestSecondsAsync(
    () => {
      const stream = new GZIPInputStream(new FileInputStream(file), 65536);
      strictEqual(drain(stream, new Uint8Array(65536)), SIZE);
      stream.close();
    },
    async () => {
      const source = await fileSource(file);
      index = await buildGzipIndex(source);
      await source.close();
    },
    async () => {
      const gzip = await open();
      let size = 0;
      for await (const chunk of gzip.chunks()) size += chunk.length;
      strictEqual(size, SIZE);
      await gzip.close();
    },
    async () => {
      const gzip = await open();
      const twice = Buffer.concat([text, text.subarray(0, READ_SIZE)]);
      for (let i = 1; i <= READ_COUNT; i++) {
        // The golden ratio spreads the reads evenly, and puts each far from the last.
        const position = Math.floor(((i * 0.6180339887) % 1) * (SIZE - READ_SIZE));
        assertSame(await gzip.read(position, READ_SIZE), twice.subarray(position % PERIOD).subarray(0, READ_SIZE));
      }
      await gzip.close();
    },
  );
  const halves = [0, index.positions[index.positions.length >> 1]];
  const [oneWorker, twoWorkers] = await bestSecondsAsync(
    async () => strictEqual(await countLines(file, index, [0]), lineCount),
    async () => strictEqual(await countLines(file, index, halves), lineCount),
  );
  const [held, indexSize] = runChild('seeking', [file], ['--expose-gc']);

  const row = (work: string, seconds: number, peer: string, peerSeconds: number, target?: number): string[] => [
    work,
    (1000 * seconds).toFixed(seconds < 0.1 ? 1 : 0),
    peer,
    (1000 * peerSeconds).toFixed(0),
    ...atLeast(peerSeconds / seconds, target),
  ];
  printTable(
    'Seeking in 1 GB of text',
    ['Work', 'ms', 'Against', 'ms', 'Result', 'Target'],
    [
      row('buildGzipIndex', building, 'GZIPInputStream', plain, 0.8),
      row('chunks(), whole', whole, 'GZIPInputStream', plain, 0.9),
      row('A random read of 4 KiB', reads / READ_COUNT, 'decoding half the file', plain / 2, 200),
      row('Counting lines, two workers', twoWorkers, 'one worker', oneWorker),
      ['The index, of the decoded size', '', '', '', ...atMost((100 * indexSize) / SIZE, 1.5, '%')],
      ['Held while building, beyond the index', '', '', '', ...atMost((held - indexSize) / 2 ** 20, 8, ' MiB')],
    ],
  );
}
