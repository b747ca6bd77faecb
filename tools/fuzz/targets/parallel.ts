import type { Format } from 'jinflate';
import { detectFormat } from '../../../src/codec/sniff.js';
import { assertIdenticalOutcome } from '../../shared/outcome.js';
import type { Random } from '../../shared/random.js';
import { DICTIONARY, gzipSample, memberSample, rawSample, withTrailingData, zlibSample } from '../../shared/samples.js';
import {
  blockyData,
  callOutcome,
  inSmallBlocks,
  randomPlan,
  shuffledPool,
  webStreamOutcome,
} from '../../shared/tiny-pieces.js';
import type { Target } from '../target.js';

function blockySample(random: Random, scale: number, format: Format): Buffer {
  const dictionary = format !== 'gzip' && random.oneIn(4) ? DICTIONARY : undefined;
  return inSmallBlocks(format, blockyData(random, random.between(0, 4000) + 30 * scale), { dictionary });
}

function members(random: Random, scale: number): Buffer {
  const member = (): Buffer =>
    random.pick([
      () => blockySample(random, scale / 2, 'gzip'),
      () => memberSample(random, scale).data,
      // In stored blocks, a file's own headers are valid false starts.
      () => inSmallBlocks('gzip', blockySample(random, scale / 2, 'gzip'), { level: 0, memLevel: 8 }),
    ])();
  const padding = (): Buffer => Buffer.alloc(random.oneIn(6) ? random.size(300) : 0);
  return Buffer.concat(Array.from({ length: random.between(2, 5) }, () => [member(), padding()]).flat());
}

/** jinflate/parallel's decoders, with tiny pieces, against their namesakes. */
export const parallelTarget: Target = {
  name: 'parallel',
  sample(random, scale) {
    const data = random.pick([
      () => blockySample(random, scale, 'gzip'),
      () => blockySample(random, scale, random.pick(['deflate', 'deflate-raw'])),
      () => members(random, scale),
      () => members(random, scale),
      () => random.pick([gzipSample, zlibSample, rawSample])(random, scale).data,
    ])();
    return random.oneIn(2) ? data : withTrailingData(random, data);
  },

  async check(input, random) {
    const format = detectFormat(input);
    const options = {
      trailingData: random.pick(['lenient', 'gzip', 'strict'] as const),
      concatenated: !random.oneIn(8),
      dictionary: random.oneIn(2) ? DICTIONARY : undefined,
      maxOutputBytes: random.oneIn(6) ? random.below(6 * input.length + 1) : undefined,
    };
    const how = { pool: shuffledPool(random, random.between(1, 5)), plan: randomPlan(random, input.length) };
    let actual, expected;
    if (random.oneIn(2)) {
      const sizeHint = random.oneIn(2) ? random.size(8 * input.length + 1) : undefined;
      const into = random.oneIn(6) ? new Uint8Array(random.below(12 * input.length + 1)) : undefined;
      expected = await callOutcome(format, input, { ...options, sizeHint, into: into?.slice() });
      actual = await callOutcome(format, input, { ...options, sizeHint, into }, how);
    } else {
      const named = random.oneIn(3) ? 'auto' : format;
      const ofStream = { ...options, allowTruncated: random.oneIn(4) };
      const chunkLength = 1 + Math.floor(input.length / random.size(12));
      expected = await webStreamOutcome(named, input, ofStream, chunkLength);
      actual = await webStreamOutcome(named, input, ofStream, chunkLength, how);
    }
    await how.pool.close();
    assertIdenticalOutcome('in pieces', actual, expected);
    const { used, rejected } = how.plan.tally;
    return `${expected.error?.replace(/:.*/, '') ?? 'ok'}${used ? ', guesses used' : ''}${rejected ? ', guesses rejected' : ''}`;
  },
};
