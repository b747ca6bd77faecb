import { once } from 'node:events';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { decompress } from 'jinflate';
import { expectBytes, IdleSource, join, noise, prose, sourceOf } from '../support/streams.js';
import { FORMATS, plains, runs } from './arbitraries.js';

const { constants } = zlib;
const from = (min, max) => Array.from({ length: max - min + 1 }, (_, i) => min + i);
const STRATEGIES = ['Z_DEFAULT_STRATEGY', 'Z_FILTERED', 'Z_HUFFMAN_ONLY', 'Z_RLE', 'Z_FIXED'].map(
  (name) => constants[name],
);
const COMPRESSORS = { 'deflate-raw': 'DeflateRaw', deflate: 'Deflate', gzip: 'Gzip' };
const COMPRESS = { 'deflate-raw': zlib.deflateRawSync, deflate: zlib.deflateSync, gzip: zlib.gzipSync };

const settings = fc.record({
  level: fc.constantFrom(...from(0, 9)),
  strategy: fc.constantFrom(...STRATEGIES),
  windowBits: fc.constantFrom(...from(9, 15)),
  memLevel: fc.constantFrom(...from(1, 9)),
});

/** Compresses the pieces with a flush after each. `flushed` has the stream as it stood after each flush. */
async function compressWithFlushes(format, options, pieces, flush) {
  const compressor = zlib[`create${COMPRESSORS[format]}`](options);
  const chunks = [];
  const flushed = [];
  compressor.on('data', (chunk) => chunks.push(chunk));
  for (const piece of pieces) {
    compressor.write(piece);
    await new Promise((resolve) => compressor.flush(flush, () => setImmediate(resolve)));
    flushed.push(join(...chunks));
  }
  await once(compressor.end(), 'end');
  return { flushed, whole: join(...chunks) };
}

describe('data that node:zlib compressed', () => {
  it('comes back at every level, with every strategy and window size', () => {
    const plain = join(prose(1500), noise(200), Buffer.alloc(33_000, 'run'), prose(300));
    let count = 0;
    for (const level of from(0, 9)) {
      for (const strategy of STRATEGIES) {
        for (const windowBits of from(9, 15)) {
          const { format } = FORMATS[count++ % FORMATS.length];
          expectBytes(decompress(COMPRESS[format](plain, { level, strategy, windowBits }), { format }).data, plain);
        }
      }
    }
  });
});

describe.each(FORMATS)('$format data that node:zlib compressed', ({ format, open }) => {
  it('comes back whole, whatever it holds and whatever the settings', () => {
    const property = fc.property(plains(1500), settings, (plain, options) => {
      const data = COMPRESS[format](plain, options);
      expectBytes(decompress(data, { format, trailingData: 'strict' }).data, plain);
      expectBytes(open(sourceOf(data)).readAllBytes(), plain);
    });
    fc.assert(property, runs(40));
  });

  it.each([
    ['Z_NO_FLUSH', false],
    ['Z_BLOCK', false],
    ['Z_PARTIAL_FLUSH', true],
    ['Z_SYNC_FLUSH', true],
    ['Z_FULL_FLUSH', true],
  ])('comes back with %s after each piece (and each piece at once: %s)', async (flush, completesPiece) => {
    const pieceLists = fc.array(plains(100), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(pieceLists, settings, async (pieces, options) => {
      const { flushed, whole } = await compressWithFlushes(format, options, pieces, constants[flush]);
      expectBytes(decompress(whole, { format, trailingData: 'strict' }).data, join(...pieces));
      if (!completesPiece) return;
      flushed.forEach((data, i) => {
        const plain = join(...pieces.slice(0, i + 1));
        expectBytes(open(new IdleSource(data)).readNBytes(plain.length), plain);
      });
    });
    await fc.assert(property, runs(8));
  });
});
