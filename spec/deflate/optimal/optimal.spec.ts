import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import {
  ByteArrayOutputStream,
  Compressor,
  deflate,
  Deflater,
  deflateRaw,
  DeflateStream,
  gzip,
  IllegalArgumentException,
  optimal,
  readZip,
  writeZip,
  writeZipStream,
  ZipOutputStream,
} from 'jinflate';
import { createDeflateRaw, createGzip } from 'jinflate/node';
import * as parallel from 'jinflate/parallel';
import { checkOptimalJob } from '../../../tools/shared/compressing.js';
import { Random } from '../../../tools/shared/random.js';
import { fakePool } from '../../parallel/fake-worker.js';
import { expectBytes, expectThrow, join, noise, prose } from '../../support/streams.js';
import { allInputs, blockTypesOf, fieldsOf } from '../support.js';

const level = optimal();
const TEXT = prose(6000);
const SEGMENT = 131_070;
const sizeAt = (data, level) => deflateRaw(data, { level }).length;
const drained = async (stream) => join(...(await Readable.from(stream).toArray()));

describe('optimal()', () => {
  it("writes the kit's smaller inputs so that node:zlib reads them, in no more bytes than level 9", () => {
    for (const { data } of allInputs().filter(({ data }) => data.length < 40_000)) {
      const packed = deflateRaw(data, { level });
      expectBytes(zlib.inflateRawSync(packed), data);
      expect(packed.length).toBeLessThanOrEqual(sizeAt(data, 9));
    }
  });

  it("is smaller than node:zlib's best, and smaller still with more passes", () => {
    const [one, many] = [1, 40].map((passes) => sizeAt(TEXT, optimal(passes)));
    expect(one).toBeLessThan(0.99 * zlib.deflateRawSync(TEXT, { level: 9 }).length);
    expect(many).toBeLessThan(one);
  });

  it('ends blocks where the data changes, to the byte', () => {
    const letters = (first) => noise(1500, first).map((byte) => first + (byte & 15));
    const packed = deflateRaw(join(letters(0), noise(1500), letters(100)), { level });
    expect(blockTypesOf(packed)).toEqual([2, 0, 2]);
    expect(Math.abs(parseInt(fieldsOf(packed, 'LEN')[0].text) - 1500)).toBeLessThan(4);
  });

  it('takes a match of three bytes in the fixed codes', () => {
    // Four literals, a match and the end of the block: 3 + 32 + 12 + 7 bits.
    expect(sizeAt('abc-abc', level)).toBe(7);
  });

  it.each([
    ['goes on', prose(500)],
    ['is followed by a stored one', noise(3000)],
  ])('is right where a block that a segment left open %s', (_, rest) => {
    const data = join(Buffer.alloc(SEGMENT, prose(500)), rest);
    checkOptimalJob({ format: 'deflate', level: 9, strategy: 0, parts: [{ data, flush: 0 }] }, new Random(2));
  });

  it('matches into a dictionary, and says in a zlib header that it tried hardest', () => {
    const packed = deflate(TEXT, { level, dictionary: TEXT });
    expectBytes(zlib.inflateSync(packed, { dictionary: TEXT }), TEXT);
    expect([packed.length < 100, packed[1] >> 6]).toEqual([true, 3]);
  });
});

describe('optimal() as the level of', () => {
  let raw;
  beforeAll(() => (raw = Buffer.from(deflateRaw(TEXT, { level }))));
  const timesIn = (bytes) => Buffer.from(bytes).toString('latin1').split(raw.toString('latin1')).length - 1;

  it('the web and Node streams', async () => {
    const web = new Blob([TEXT]).stream().pipeThrough(new DeflateStream('gzip', { level }));
    for (const stream of [web, createGzip({ level }).end(TEXT)])
      expectBytes(await drained(stream), gzip(TEXT, { level }));
  });

  it("a Node stream's params(), and after its full flush", async () => {
    const stream = createDeflateRaw({ level: 1 });
    stream.write(TEXT);
    stream.params(level, 0);
    stream.flush();
    await new Promise((resolve) => stream.write('', resolve));
    const packed = await drained(stream.end(TEXT));
    expectBytes(zlib.inflateRawSync(packed), join(TEXT, TEXT));
    expect(timesIn(packed)).toBe(1);
  });

  it.each([
    ['writeZip', writeZip],
    ['writeZipStream', (files, options) => drained(writeZipStream(files, options))],
    ['the parallel writeZip', (files, options) => parallel.writeZip(files, { ...options, pool: fakePool().pool })],
  ])('an archive and of one file, in %s', async (_, write) => {
    const files = (own) => [
      ['a', TEXT],
      ['b', TEXT, { level: own }],
      ['c', TEXT],
    ];
    const archives = [await write(files(1), { level }), await write(files(level), { level: 1 })];
    expect(archives.map(timesIn)).toEqual([2, 1]);
    for (const archive of archives) for (const [, data] of readZip(archive)) expectBytes(data, TEXT);
  });

  it('jinflate/parallel, which sends a worker even a small input, with its passes', async () => {
    const { pool, workers } = fakePool();
    expectBytes(await parallel.deflateRaw(TEXT, { level, pool }), raw);
    const options = { level: optimal(6), windowBits: 10, dictionary: prose(900) };
    expectBytes(await parallel.deflate(TEXT, { ...options, pool }), deflate(TEXT, options));
    expect(workers.flatMap(({ jobs }) => jobs)).toHaveLength(2);
  });
});

describe('optimal() refuses', () => {
  it.each([0, -1, 1001, 1.5, NaN, '2', {}])('%p passes', (passes) => {
    expectThrow(() => optimal(passes), IllegalArgumentException, 'passes must be an integer from 1 to 1000');
  });

  it('no number of passes in its range', () => {
    expect([undefined, null, 1, 1000].map((passes) => optimal(passes).passes)).toEqual([2, 2, 1, 1000]);
  });

  it('any but the default strategy', () => {
    const message = 'optimal() takes only the default strategy';
    expectThrow(() => gzip(TEXT, { level, strategy: 1 }), TypeError, message);
    expectThrow(() => new Compressor('gzip', () => {}, { level, strategy: 4 }), TypeError, message);
    expectThrow(() => writeZip([['a', TEXT, { level }]], { strategy: 2 }), TypeError, message);
  });

  it('to be passed uncalled, or as a copy', () => {
    for (const level of [optimal, { ...optimal() }]) expectThrow(() => gzip(TEXT, { level }), IllegalArgumentException);
  });

  it('the Java classes', () => {
    const message = 'The Java classes take only levels from -1 to 9';
    expectThrow(() => new Deflater(level), IllegalArgumentException, message);
    expectThrow(() => new Deflater().setLevel(level), IllegalArgumentException, message);
    expectThrow(
      () => new ZipOutputStream(new ByteArrayOutputStream()).setLevel(level),
      IllegalArgumentException,
      message,
    );
  });
});
