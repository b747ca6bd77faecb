// An output of several megabytes, for a decoder that grows, slides or sums in a way that small ones never try.
import { balanced, END_OF_BLOCK, WINDOW_SIZE } from '../../shared/builder/codes.js';
import { noise, range } from '../../shared/builder/data.js';
import { deflate, LAST } from '../../shared/builder/deflate.js';
import { gzip, zlib } from '../../shared/builder/framing.js';
import type { Stream } from '../../shared/builder/stream.js';
import { type Recipe, rfc } from './recipe.js';

/** The output repeats, so that only one period has to ship. A prime keeps it out of step with every buffer. */
const PERIOD = 1021;
const MATCHES_IN_BLOCK = 4096;
const MATCH_CODES = { literals: balanced([END_OF_BLOCK, 285]), distances: balanced(range(19, 29)) };

const builder = deflate().stored(noise(PERIOD));
for (let block = 0; block < 5; block++) {
  builder.dynamic(MATCH_CODES);
  for (let match = 0; match < MATCHES_IN_BLOCK; match++) {
    const periodsInReach = Math.floor(Math.min(builder.size, WINDOW_SIZE) / PERIOD);
    builder.match(258, PERIOD * (1 + (match % periodsInReach)));
  }
  builder.end();
}
const raw: Stream = { ...builder.fixed(LAST).end().build(), period: PERIOD };

export const largeRecipes: Recipe[] = [gzip(raw), zlib(raw), raw].map((stream) =>
  rfc(1951, '3.2.3').accept('large-output', 'Over 5 MB of output, copied from all over the window', stream),
);
