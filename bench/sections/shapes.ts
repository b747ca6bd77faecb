import zlib from 'node:zlib';
import { gunzip } from 'jinflate';
import * as pako from 'pako';
import { blend, nodeExecutable, type Sample } from '../corpus.js';
import { flushedBlocks, gzipAround, split } from '../gzip-parts.js';
import { returning, timeEach } from '../measure.js';
import { RELEASE, released } from '../released.js';
import { compared, COMPARISON, megabytesPerSecond, printTable } from '../report.js';

const SIZE = 2_000_000;

function longRuns(): Buffer {
  const data = Buffer.alloc(SIZE);
  for (let start = 0, run = 1; start < SIZE; start += 500 + ((run++ * 7919) % 5000)) {
    data.fill(run & 0xff, start, Math.min(start + 5500, SIZE));
  }
  return data;
}

/** The rows of a noisy picture after PNG's filters: small differences, and few matches. */
function filteredPixels(): Buffer {
  let seed = 1;
  const noise = (): number => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) >> 29;
  return Buffer.alloc(SIZE).map((_, i) => (i % 3001 === 0 ? 1 : noise() - noise())) as Buffer;
}

/** Members of at most 64 KiB, each with its length in a `BC` extra field, and an empty one at the end. */
function bgzf(data: Buffer): Buffer {
  return Buffer.concat(
    [...split(data, 0xff00), Buffer.alloc(0)].flatMap((piece) => {
      const rest = zlib.gzipSync(piece).subarray(10);
      const header = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
      header.writeUInt16LE(header.length + rest.length - 1, 16);
      return [header, rest];
    }),
  );
}

function flushedEvery(size: number, data: Buffer): Buffer {
  const history = (i: number): Buffer => data.subarray(Math.max(i * size - 32768, 0), i * size);
  return gzipAround(
    split(data, size).map((piece, i) => flushedBlocks(piece, i > 0 ? { dictionary: history(i) } : {})),
    data,
  );
}

/** Data that is not ordinary level 6. The peer is pako, since fflate checks no CRC. */
export async function shapes(corpus: Sample[]): Promise<void> {
  const mixed = blend(corpus, SIZE);
  const cases: [string, Buffer, (data: Buffer) => Buffer, zlibTarget?: number][] = [
    ['level 1', mixed, (data) => zlib.gzipSync(data, { level: 1 })],
    ['level 9', mixed, (data) => zlib.gzipSync(data, { level: 9 })],
    ['stored', mixed, (data) => zlib.gzipSync(data, { level: 0 })],
    ['long runs', longRuns(), (data) => zlib.gzipSync(data), 0.9],
    ['an executable', nodeExecutable().subarray(0, SIZE), (data) => zlib.gzipSync(data), 0.9],
    ['PNG-like', filteredPixels(), (data) => zlib.gzipSync(data, { strategy: zlib.constants.Z_FILTERED }), 0.9],
    ['BGZF', mixed, bgzf],
    ['flushed every 100 bytes', blend(corpus, SIZE / 4), (data) => flushedEvery(100, data), 0.9],
  ];
  const release = released();
  const rows = [];
  for (const [name, data, compress, zlibTarget] of cases) {
    const gzip = compress(data);
    const { ours, ...peers } = await timeEach({
      ours: returning(data, () => gunzip(gzip)),
      released: returning(data, () => release.gunzip(gzip)),
      zlib: returning(data, () => zlib.gunzipSync(gzip)),
      pako: returning(data, () => pako.ungzip(gzip)),
    });
    const speed = megabytesPerSecond(data.length, ours.mean).toFixed(0);
    rows.push(
      [name, speed, 'node:zlib', ...compared(ours, peers.zlib, zlibTarget)],
      ['', '', RELEASE, ...compared(ours, peers.released, 0.95)],
      ['', '', 'pako', ...compared(ours, peers.pako, 1)],
    );
  }
  printTable('Other shapes of data', ['Data', 'gunzip, MB/s', 'Against', ...COMPARISON], rows);
}
