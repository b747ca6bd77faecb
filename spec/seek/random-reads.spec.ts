import { crc32, gzipSync } from 'node:zlib';
import { buildGzipIndex, SeekableGzip } from '../../src/index.js';
import { Random } from '../../tools/shared/random.js';
import { memberSample, rawSample } from '../../tools/shared/samples.js';
import { bgzf, collect, entriesOf, expectSame, gziOf, member, TEXT, TEXT_GZ } from './support.js';

const many = (count, make) => Array.from({ length: count }, make);
const joined = (samples, gap = 0) => ({
  data: Buffer.concat(samples.flatMap(({ data }) => [data, Buffer.alloc(gap)])),
  plain: Buffer.concat(samples.map(({ plain }) => plain)),
});
const gzipped = (plain, options) => ({ data: gzipSync(plain, options), plain });

/** Members with any fields and any codes, but no reserved flag. */
const oddMembers = (random, scale) =>
  joined([
    gzipped(Buffer.alloc(0)),
    ...many(3, () => memberSample(random, scale)).filter(({ data }) => data[3] < 0x20),
  ]);

const SHAPES = {
  'one member of text': () => ({ data: TEXT_GZ, plain: TEXT }),
  'stored blocks': (random) => gzipped(TEXT.subarray(0, random.size(200_000)), { level: 0 }),
  'members with odd headers and codes': (random) => joined(many(8, () => oddMembers(random, 3000))),
  'flushes and empty blocks': (random) => {
    const { data, plain } = rawSample(random, 20_000);
    return { data: member(data, crc32(plain), plain.length), plain };
  },
  'thousands of tiny and empty members': (random) => {
    const choices = many(10, (_, length) => gzipped(random.bytes(length)));
    return joined(many(2000, () => random.pick(choices)));
  },
  'members with zeros between them': (random) =>
    joined(
      many(5, () => oddMembers(random, 3000)),
      random.size(600),
    ),
  'BGZF with its .gzi': (random) => {
    const plain = TEXT.subarray(0, random.size(100_000));
    const { file, pairs } = bgzf(plain, random.between(2000, 65_536));
    return { data: file, plain, gzi: gziOf(pairs) };
  },
  'no data': (random) => joined(many(random.size(3), () => gzipped(Buffer.alloc(0)))),
};

describe('random reads give the original data', () => {
  it.each(Object.keys(SHAPES))('over %s', async (shape) => {
    for (let seed = 0; seed < 4; seed++) {
      const random = new Random(seed);
      const { data, plain, gzi } = SHAPES[shape](random);
      const index = await buildGzipIndex(data, { spacing: (plain.length >> 6) + random.size(plain.length + 1) });
      for (const form of [random.pick([index, index.toBytes()]), ...(gzi ? [gzi] : [])]) {
        const file = await SeekableGzip.open(data, form);
        expect(file.size).toBe(plain.length);
        const check = async () => {
          const nearPoint = Math.max(random.pick(index.positions) + random.between(-1, 1), 0);
          const start = random.oneIn(2) ? nearPoint : random.below(plain.length + 2);
          const end = start + random.size(plain.length + 2) - 1;
          const bytes = await (random.oneIn(2) ? file.read(start, end - start) : collect(file.chunks(start, end)));
          expectSame(bytes, plain.subarray(start, end));
        };
        for (let round = 0; round < 3; round++) await Promise.all(many(4, check));
      }
    }
  });

  it('from points at all eight bit positions', async () => {
    const index = await buildGzipIndex(TEXT_GZ, { spacing: 6000 });
    expect(new Set(entriesOf(index.toBytes()).map(({ bit }) => bit)).size).toBe(8);
    const file = await SeekableGzip.open(TEXT_GZ, index);
    for (const start of index.positions) expectSame(await file.read(start, 100), TEXT.subarray(start, start + 100));
  });

  it('with a point at every block', async () => {
    for (let seed = 0; seed < 20; seed++) {
      const { data, plain } = oddMembers(new Random(seed), 2000);
      const index = await buildGzipIndex(data, { spacing: 1 });
      const file = await SeekableGzip.open(data, index.toBytes());
      for (const start of index.positions) expectSame(await file.read(start, 1), plain.subarray(start, start + 1));
    }
  });
});
