import { checkJob, checkOptimalJob, randomJob } from '../../shared/compressing.js';
import { checkManyStreams } from '../../shared/many-streams.js';
import type { Random } from '../../shared/random.js';
import { plainData } from '../../shared/samples.js';
import type { Target } from '../target.js';

/** Lengths at which the encoder changes its ways: its greedy parser, the window, a stored block and a segment. */
const EDGES = [16384, 32768, 65535, 131070, 131070 + 32768, 2 * 131070];

/** Pieces of `input` and of noise, to a length near an edge. */
function enlarged(input: Uint8Array, random: Random): Buffer {
  const data = Buffer.alloc(random.pick(EDGES) + (random.oneIn(2) ? random.between(-4, 4) : random.size(20_000)));
  for (let start = 0; start < data.length;) {
    const end = Math.min(start + random.size(100_000), data.length);
    const piece = random.oneIn(4) ? random.bytes(random.size(end - start)) : input.subarray(random.below(input.length));
    data.fill(piece.length > 0 ? piece : 0, start, end);
    start = end;
  }
  return data;
}

/** The input is data to compress. */
export const compressTarget: Target = {
  name: 'compress',
  sample: (random, scale) => plainData(random, scale).subarray(0, 3 * scale),

  check(input, random) {
    const isEnlarged = random.oneIn(250);
    const data = isEnlarged ? enlarged(input, random) : input;
    if (random.oneIn(isEnlarged ? 2 : 10)) {
      checkManyStreams(data, random, random.between(2, 5));
      return `ok: many streams${isEnlarged ? ', enlarged' : ''}`;
    }
    const job = randomJob(random, data);
    checkJob(job, random, 1);
    return `ok: ${job.format}${job.parts.length > 1 ? ', in parts' : ''}${isEnlarged ? ', enlarged' : ''}`;
  },
};

/** The same at `optimal()`. */
export const optimalTarget: Target = {
  name: 'optimal',
  sample: compressTarget.sample,

  check(input, random) {
    const isEnlarged = random.oneIn(250);
    const job = randomJob(random, isEnlarged ? enlarged(input, random) : input);
    checkOptimalJob(job, random);
    return `ok: ${job.dictionary ? 'a' : 'no'} dictionary${job.parts.length > 1 ? ', in parts' : ''}${isEnlarged ? ', enlarged' : ''}`;
  },
};
