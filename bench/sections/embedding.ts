import zlib from 'node:zlib';
import * as fflate from 'fflate';
import * as jinflate from 'jinflate';
import * as lite from 'jinflate/lite';
import * as asPako from 'jinflate/pako';
import { skewed } from '../../tools/shared/builder/codes.js';
import { deflate, LAST } from '../../tools/shared/builder/deflate.js';
import { type Sample, slices } from '../corpus.js';
import {
  assertSame,
  bestSeconds,
  type Contender,
  geometricMean,
  returning,
  timeEach,
  type Timing,
} from '../measure.js';
import { atMost, compared, COMPARISON, printTable } from '../report.js';

const NOTHING = Buffer.alloc(0);

function contenders(data: Buffer): Record<string, Contender> {
  const [gzip, wrapped] = [zlib.gzipSync(data), zlib.deflateSync(data)];
  const compressing = (run: () => Uint8Array): Contender => ({
    run,
    check: () => assertSame(zlib.unzipSync(run()), data),
  });
  return {
    "lite's gunzip": returning(data, () => lite.gunzip(gzip)),
    'fflate (no CRC)': returning(data, () => fflate.gunzipSync(gzip)),
    "jinflate/pako's ungzip": returning(data, () => asPako.ungzip(gzip)),
    gunzip: returning(data, () => jinflate.gunzip(gzip)),
    "jinflate/pako's inflate": returning(data, () => asPako.inflate(wrapped)),
    inflate: returning(data, () => jinflate.inflate(wrapped)),
    "jinflate/pako's deflate": compressing(() => asPako.deflate(data)),
    deflate: compressing(() => jinflate.deflate(data)),
  };
}

/** A job on `count` units of input, whose output has been checked. */
type Shape = (count: number) => () => unknown;

/** Empty blocks, each with two codes of up to 15 bits, and so with the largest tables. */
const deepBlocks: Shape = (count) => {
  const symbols = Array.from({ length: 16 }, (_, i) => i);
  const codes = { literals: skewed([256, ...symbols.slice(1)]), distances: skewed(symbols) };
  // Eight blocks of one length end on a whole byte.
  const builder = deflate();
  for (let i = 0; i < 8; i++) builder.dynamic(codes).end();
  const eight = builder.build().bytes;
  const data = Buffer.concat([...Array<Buffer>(count / 8).fill(eight), deflate().fixed(LAST).end().build().bytes]);
  assertSame(lite.inflateRaw(data), NOTHING);
  return () => lite.inflateRaw(data);
};

/** As a reader of git's packs does it: each stream gets a new `Inflate`, and all the input that is left. */
function restOfBuffer(unit: Buffer): Shape {
  return (count) => {
    const pack = Buffer.concat(Array<Buffer>(count).fill(zlib.deflateSync(unit)));
    return () => {
      for (let left = pack.length; left > 0;) {
        const stream = new asPako.Inflate();
        stream.push(pack.subarray(pack.length - left));
        assertSame(stream.result as Uint8Array, unit);
        left = stream.strm.avail_in;
      }
    };
  };
}

/** `jinflate/lite` against fflate, and `jinflate/pako` against our own functions. */
export async function embedding(corpus: Sample[]): Promise<void> {
  const results: Record<string, Timing>[] = [];
  for (const { data } of corpus) results.push(await timeEach(contenders(data)));
  const timing = (name: string): Timing => ({
    mean: geometricMean(results.map((result) => result[name].mean)),
    best: geometricMean(results.map((result) => result[name].best)),
  });
  const pairs = [
    ["lite's gunzip", 'fflate (no CRC)', 1.1],
    ["lite's gunzip", 'gunzip', undefined],
    ["jinflate/pako's ungzip", 'gunzip', 0.9],
    ["jinflate/pako's inflate", 'inflate', 0.9],
    ["jinflate/pako's deflate", 'deflate', 0.9],
  ] as const;
  printTable(
    'The entries for embedding',
    ['Work', 'Against', ...COMPARISON],
    pairs.map(([ours, peer, target]) => [ours, peer, ...compared(timing(ours), timing(peer), target)]),
  );

  const shapes: [string, Shape][] = [
    ['lite: 20,000 empty blocks with 15-bit codes', deepBlocks],
    ['jinflate/pako: 20,000 streams, each pushed with all that follows', restOfBuffer(slices(corpus, 200, 1)[0])],
  ];
  const rows = shapes.map(([name, shape]) => {
    const [small, large] = [shape(2000), shape(20_000)];
    const [tenTenths, whole] = bestSeconds(3, () => Array.from({ length: 10 }, small), large);
    return [name, (whole * 1000).toFixed(0), ...atMost((10 * whole) / tenTenths, 12, '×')];
  });
  printTable('Their growth', ['Input', 'ms', 'Against a tenth of it', 'Target'], rows);
}
