// The inputs of the random comparison. They are the fuzzer's, and owe nothing to the vectors.
import { WINDOW_SIZE } from '../../shared/builder/codes.js';
import { mutate } from '../../shared/mutate.js';
import { Random } from '../../shared/random.js';
import { DICTIONARY, gzipSample, rawSample, withTrailingData, zlibSample } from '../../shared/samples.js';
import type { Request } from './libraries.js';

const SAMPLES = { gzip: gzipSample, zlib: zlibSample, raw: rawSample };

/** A stream of any format, damaged half the time, in pieces of any size. One in a hundred outgrows the window. */
export function randomRequest(seed: number): Request {
  const random = new Random(seed);
  const format = random.pick(['gzip', 'zlib', 'raw', 'raw'] as const);
  const isLong = random.oneIn(100);
  const scale = isLong ? 3000 : random.oneIn(5) ? 200 : 20;
  const dictionary =
    format !== 'gzip' && random.oneIn(8)
      ? Buffer.concat([random.bytes(random.size(50_000) - 1), DICTIONARY])
      : undefined;
  let sample = SAMPLES[format](random, scale, dictionary);
  while (isLong && sample.plain.length <= WINDOW_SIZE) sample = SAMPLES[format](random, scale, dictionary);
  const { data, plain } = sample;
  const bytes = random.oneIn(2) ? mutate(random, data) : random.oneIn(4) ? withTrailingData(random, data) : data;
  // At most about a thousand calls, so that no request takes the time of a hundred others.
  const step = (size: number): number => (random.oneIn(3) ? 0 : random.size(size + 1) + (size >> 10));
  return { format, bytes, dictionary, steps: { input: step(bytes.length), output: step(plain.length) } };
}
