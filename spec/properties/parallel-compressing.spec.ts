import zlib from 'node:zlib';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import * as plain from 'jinflate';
import * as parallel from 'jinflate/parallel';
import { bulk, isSame, PIECE, reusedChunks, through } from '../parallel/compress-support.js';
import { fakePool } from '../parallel/fake-worker.js';
import { noise } from '../support/streams.js';
import { bytesOf } from '../zip/writing/support.js';
import { runs } from './arbitraries.js';

const FORMATS = [
  { name: 'gzip', format: 'gzip', decode: zlib.gunzipSync },
  { name: 'deflate', format: 'deflate', decode: zlib.inflateSync },
  { name: 'deflateRaw', format: 'deflate-raw', decode: zlib.inflateRawSync },
];

const near = (...edges) =>
  fc.tuple(fc.constantFrom(...edges), fc.integer({ min: -1, max: 1 })).map(([edge, offset]) => edge + offset);
const sizes = near(1, 32_768, 131_071, PIECE, PIECE, 2 * PIECE, 3 * PIECE);
const pools = fc.record({ threads: fc.integer({ min: 0, max: 5 }), seed: fc.nat() }, { noNullPrototype: true });
const tunings = fc.record(
  {
    level: fc.constantFrom(0, 1, 6, 9),
    strategy: fc.constantFrom(0, 0, 0, 1, 3, 4),
    windowBits: fc.constantFrom(15, 15, 14),
  },
  { noNullPrototype: true },
);

describe('compressing with 0 to 5 threads, whose answers come out of order', () => {
  it.each(FORMATS)('$name and its stream give one result, which node:zlib reads', async ({ name, format, decode }) => {
    const chunkSizes = fc.constantFrom(9999, 65_536, PIECE, 600_000);
    const property = fc.asyncProperty(sizes, tunings, fc.boolean(), pools, pools, chunkSizes, async (...values) => {
      const [size, tuning, hasExtra, firstPool, secondPool, chunkSize] = values;
      const data = bulk(size, 40_000);
      const extra = name === 'gzip' ? { header: { name: 'a', mtime: 7 } } : { dictionary: bulk(40_000) };
      const options = { ...tuning, ...(hasExtra ? extra : {}) };

      const result = await parallel[name](data, { ...options, pool: fakePool(firstPool).pool });
      const stream = new parallel.DeflateStream(format, { ...options, pool: fakePool(secondPool).pool });
      expect(isSame(await through(stream, reusedChunks(data, chunkSize)), result)).toBe(true);
      expect(isSame(decode(result, { dictionary: options.dictionary, windowBits: tuning.windowBits }), data)).toBe(
        true,
      );
      expect(result.buffer.byteLength).toBe(result.length);
      if (size <= 131_072) expect(isSame(result, plain[name](data, options))).toBe(true);
    });
    await fc.assert(property, runs(12));
  });

  it('the zip writers and readZip agree with their namesakes, and with fflate', async () => {
    const file = fc.record({
      size: fc.oneof({ arbitrary: fc.nat(20_000), weight: 4 }, sizes),
      isNoise: fc.constantFrom(false, false, false, true),
      level: fc.constantFrom(undefined, undefined, 0, 1),
      isStreamed: fc.boolean(),
    });
    const property = fc.asyncProperty(fc.array(file, { maxLength: 12 }), pools, async (specs, poolOptions) => {
      const { pool } = fakePool(poolOptions);
      const files = specs.map(({ size, isNoise, level }, i) => {
        return [`file-${i}`, isNoise ? Buffer.from(noise(Math.min(size, PIECE + 1))) : bulk(size, i), { level }];
      });
      const streamed = () =>
        files.map(([name, data, own], i) => [name, specs[i].isStreamed ? reusedChunks(data, 50_000) : data, own]);
      const archives = [
        await parallel.writeZip(files, { pool }),
        await bytesOf(parallel.writeZipStream(streamed(), { pool })),
      ];
      for (const archive of archives) {
        for (const read of [Object.entries(unzipSync(archive)), [...(await parallel.readZip(archive, { pool }))]]) {
          expect(read.map(([name]) => name)).toEqual(files.map(([name]) => name));
          expect(read.every(([, data], i) => isSame(data, files[i][1]))).toBe(true);
        }
      }
      const isSmall = specs.every(({ size }) => size <= 131_072);
      const alone = { pool: fakePool({ threads: 0 }).pool };
      const other = isSmall ? plain : parallel;
      expect(isSame(archives[0], await other.writeZip(files, alone))).toBe(true);
      expect(isSame(archives[1], await bytesOf(other.writeZipStream(streamed(), alone)))).toBe(true);
    });
    await fc.assert(property, runs(10));
  });
});
