import zlib from 'node:zlib';
import { blend, type Sample } from '../corpus.js';
import { assertSame, type Contender, timeEach } from '../measure.js';
import { compared, COMPARISON, printTable } from '../report.js';
import { openGzip } from '../streams.js';

/** What it costs that two streams, read in turn, swap their state in and out of the workspace. */
export async function inTurn(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 1 << 20);
  const gzip = zlib.gzipSync(data);
  const copies = [new Uint8Array(data.length), new Uint8Array(data.length)];
  const reading = (readSize: number, turnLength: number): Contender => {
    const run = (): void => {
      const streams = copies.map(() => openGzip(gzip, 8192));
      for (let turn = 0; turn < data.length; turn += turnLength) {
        streams.forEach((stream, i) => {
          for (let off = turn; off < turn + turnLength; off += readSize) stream.readNBytes(copies[i], off, readSize);
        });
      }
    };
    const check = (): void => {
      for (const copy of copies) copy.fill(0);
      run();
      for (const copy of copies) assertSame(copy, data);
    };
    return { run, check };
  };
  const rows = [];
  for (const size of [65536, 8192, 512, 64]) {
    const timings = await timeEach({ apart: reading(size, data.length), inTurn: reading(size, size) });
    rows.push([`${size} B`, ...compared(timings.inTurn, timings.apart, size === 512 ? 0.7 : undefined)]);
  }
  printTable('Two streams read in turn, against one after the other', ['Read size', ...COMPARISON], rows);
}
