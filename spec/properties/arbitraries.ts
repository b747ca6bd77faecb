import fc from 'fast-check';
import { GZIPInputStream, Inflater, InflaterInputStream } from 'jinflate';
import { mutate } from '../../tools/shared/mutate.js';
import { Random } from '../../tools/shared/random.js';
import { gzipSample, plainData, rawSample, zlibSample } from '../../tools/shared/samples.js';

/** Each run of the suite tries the same cases. The fuzzer is what looks for new ones. */
export const runs = (numRuns: number) => ({ seed: 1951, numRuns });

export const FORMATS = [
  {
    format: 'deflate-raw',
    makeSample: rawSample,
    open: (source, size, tail?) => new InflaterInputStream(source, new Inflater(true, { tail }), size),
  },
  {
    format: 'deflate',
    makeSample: zlibSample,
    open: (source, size, tail?) => new InflaterInputStream(source, undefined, size, { tail }),
  },
  {
    format: 'gzip',
    makeSample: gzipSample,
    open: (source, size, tail?) => new GZIPInputStream(source, size, { tail, trailingData: 'gzip' }),
  },
];

/** What `make` gives for any seed and a scale up to `maxScale`. It shrinks towards a small scale. */
const seeded = (make, maxScale: number) =>
  fc
    .tuple(fc.noShrink(fc.nat()), fc.integer({ min: 1, max: maxScale }))
    .map(([seed, scale]) => make(new Random(seed), scale));

export const plains = (maxScale: number) =>
  fc.oneof(fc.uint8Array(), { arbitrary: seeded(plainData, maxScale), weight: 4 });

export const validStreams = (makeSample) => seeded(makeSample, 200);

/** Streams with one mutation, which a few of them survive. */
export const damagedStreams = (makeSample) =>
  seeded((random, scale) => mutate(random, makeSample(random, scale).data), 200);

/** The sizes of successive pieces, to be used round and round. */
export const pieceSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 2000 })), {
  minLength: 1,
  maxLength: 5,
});

/** Goes round the sizes. After some hundreds of pieces it takes larger ones, so that a long run stays quick. */
export function cutting(sizes: number[]) {
  let count = 0;
  return () => sizes[count % sizes.length] + (count++ < 500 ? 0 : 1000);
}
