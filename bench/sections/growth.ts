import zlib from 'node:zlib';
import { gunzip } from 'jinflate';
import { blend, type Sample } from '../corpus.js';
import { flushedBlocks, gzipAround } from '../gzip-parts.js';
import { assertSame, secondsOf } from '../measure.js';
import { atMost, printTable } from '../report.js';
import { openGzip } from '../streams.js';

const NOTHING = Buffer.alloc(0);
const ROUNDS = 5;

/** A gzip file, and what it decodes to. */
type Shape = (count: number) => [gzip: Buffer, data: Buffer];

function repeat(unit: Buffer, count: number): Buffer {
  return Buffer.alloc(unit.length * count, unit);
}

const emptyMembers: Shape = (count) => [repeat(zlib.gzipSync(NOTHING), count), NOTHING];

const tinyDynamicBlocks: Shape = (count) => {
  const unit = Buffer.alloc(40, 'ab');
  const block = flushedBlocks(unit, { strategy: zlib.constants.Z_HUFFMAN_ONLY });
  if (((block[0] >> 1) & 3) !== 2) throw new Error('zlib did not choose a dynamic block');
  const data = repeat(unit, count);
  return [gzipAround([repeat(block, count)], data), data];
};

const longName: Shape = (count) => {
  const empty = zlib.gzipSync(NOTHING);
  empty[3] = 8; // FNAME
  return [Buffer.concat([empty.subarray(0, 10), Buffer.alloc(count, 'a'), Buffer.of(0), empty.subarray(10)]), NOTHING];
};

/** How time grows with the input, for the worst shapes. */
export function growth(corpus: Sample[]): void {
  const ordinary: Shape = (count) => [zlib.gzipSync(blend(corpus, count)), blend(corpus, count)];
  const cases: [string, Shape, number, (gzip: Buffer) => Uint8Array][] = [
    ['A million empty members', emptyMembers, 1e6, gunzip],
    ['The same through GZIPInputStream', emptyMembers, 1e6, (gzip) => openGzip(gzip).readAllBytes()],
    ['A million tiny dynamic blocks', tinyDynamicBlocks, 1e6, gunzip],
    ['A 100 MB file name', longName, 1e8, gunzip],
    ['20 MB, its input fed a byte at a time', ordinary, 2e7, (gzip) => openGzip(gzip, 1).readAllBytes()],
  ];
  const rows = cases.map(([name, shape, count, decode]) => {
    const inputs = [shape(count / 10), shape(count)];
    for (const [gzip, data] of inputs) assertSame(decode(gzip), data);
    // The small input runs ten times over, so that both timings span as much of the machine's noise.
    const [[small], [large]] = inputs;
    let tenth = Infinity;
    let whole = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      tenth = Math.min(tenth, secondsOf(() => Array.from({ length: 10 }, () => decode(small))) / 10);
      whole = Math.min(
        whole,
        secondsOf(() => decode(large)),
      );
    }
    return [name, (whole * 1000).toFixed(0), ...atMost(whole / tenth, 12, '×')];
  });
  printTable('Growth', ['Input', 'ms', 'Against a tenth of it', 'Target'], rows);
}
