import { Readable } from 'node:stream';
import fc from 'fast-check';
import { deflate, deflateRaw, DeflateStream, gzip } from 'jinflate';
import { createDeflate, createDeflateRaw, createGzip } from 'jinflate/node';
import { checkJob, checkOptimalJob, piecesOf, randomJob } from '../../tools/shared/compressing.js';
import { checkManyStreams } from '../../tools/shared/many-streams.js';
import { Random } from '../../tools/shared/random.js';
import { expectBytes, join, noise, prose } from '../support/streams.js';
import { cutting, pieceSizes, plains, runs } from './arbitraries.js';

const randoms = fc.noShrink(fc.nat()).map((seed) => new Random(seed));

describe('compressed data', () => {
  it('is right, and the same through each synchronous API, for any settings, flushes, dictionary and cuts', () => {
    const property = fc.property(plains(100), randoms, (plain, random) => checkJob(randomJob(random, plain), random));
    fc.assert(property, runs(200));
  });

  it("is right at optimal(), the same for any cuts, and no larger than level 9's, for any flushes, dictionary and window", () => {
    const property = fc.property(plains(100), randoms, (plain, random) =>
      checkOptimalJob(randomJob(random, plain), random),
    );
    fc.assert(property, runs(40));
  });

  it.each([
    [131_069, 1],
    [131_070, 0],
    [131_070, 6],
    [131_071, 4],
    [262_140, 2],
  ])('is the same for %i bytes, which end about where a segment does, at level %i', (size, level) => {
    const data = Buffer.alloc(size, join(prose(3000), noise(300)));
    checkJob({ format: 'deflate', level, strategy: 0, parts: [{ data, flush: 0 }] }, new Random(size));
  });

  it('is right and the same where flushes and changes of level fall in long input', () => {
    const data = join(prose(50_000), noise(20_000), Buffer.alloc(120_000, prose(700)));
    fc.assert(
      fc.property(randoms, (random) => checkJob(randomJob(random, data), random, 1)),
      runs(10),
    );
  });

  it('keeps to any window and strategy, and is the same among many streams that flush messages', () => {
    const data = join(prose(3000), noise(300), Buffer.alloc(9000, prose(700)));
    fc.assert(
      fc.property(randoms, (random) => checkManyStreams(data, random, 8)),
      runs(4),
    );
  });

  it.each([
    ['gzip', gzip, createGzip],
    ['deflate', deflate, createDeflate],
    ['deflate-raw', deflateRaw, createDeflateRaw],
  ])('is the same %s data through the web and Node streams', async (format, compress, create) => {
    const settings = fc.record({ level: fc.nat(9), strategy: fc.nat(4), windowBits: fc.integer({ min: 8, max: 15 }) });
    const property = fc.asyncProperty(plains(600), settings, pieceSizes, async (plain, options, sizes) => {
      const source = () => Readable.from(piecesOf(plain, cutting(sizes.map((size) => 20 * size))));
      const web = Readable.toWeb(source()).pipeThrough(new DeflateStream(format, options));
      for (const stream of [Readable.fromWeb(web), source().pipe(create(options))]) {
        expectBytes(join(...(await stream.toArray())), compress(plain, options));
      }
    });
    await fc.assert(property, runs(5));
  });
});
