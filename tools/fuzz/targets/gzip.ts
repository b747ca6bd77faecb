import { ok } from 'node:assert';
import { GZIPInputStream } from 'jinflate';
import {
  checkLimit,
  CutSource,
  memoryOptions,
  oneCallOutcome,
  randomCutting,
  streamOutcome,
  randomTail,
} from '../../shared/decoding.js';
import { modelGzipOutcome } from '../../shared/oracles.js';
import { assertIdenticalOutcome, assertSameOutcome } from '../../shared/outcome.js';
import { gzipSample, withTrailingData } from '../../shared/samples.js';
import type { Target } from '../target.js';

/** Where the members ended. On the way, checks that what follows them can still be had, as far as is promised. */
function bytesConsumed(stream: GZIPInputStream, { data, position }: CutSource): number {
  const following = data.subarray(stream.getBytesConsumed());
  const recovered = Buffer.concat([stream.remainingInput(), data.subarray(position)]);
  ok(recovered.equals(following) || (following[0] === 0x1f && following[1] === 0x8b), 'remainingInput() is wrong');
  return stream.getBytesConsumed();
}

export const gzipTarget: Target = {
  name: 'gzip',
  sample: (random, scale) => withTrailingData(random, gzipSample(random, scale).data),

  check(input, random) {
    const mode = { trailingData: random.pick(['lenient', 'gzip', 'strict'] as const), concatenated: !random.oneIn(5) };
    const expected = modelGzipOutcome(input, mode.trailingData, mode.concatenated);
    const ofJava = modelGzipOutcome(input, mode.trailingData, mode.concatenated, true);
    const oneCall = oneCallOutcome(input, { format: 'gzip', ...mode, ...memoryOptions(random, expected) });
    (expected.error?.startsWith('EOF') ? assertIdenticalOutcome : assertSameOutcome)('decompress', oneCall, expected);

    const source = new CutSource(input, randomCutting(random));
    const streamed = streamOutcome(
      () => new GZIPInputStream(source, random.size(4096), { ...mode, tail: randomTail(random) }),
      randomCutting(random),
      (stream) => bytesConsumed(stream, source),
    );
    // Only a fault inside a body may cost good bytes.
    const isBodyFault = /^ZipException: [a-z]/.test(ofJava.error ?? '');
    (isBodyFault ? assertSameOutcome : assertIdenticalOutcome)('GZIPInputStream', streamed, ofJava);
    const limited = (maxOutputBytes: number): GZIPInputStream =>
      new GZIPInputStream(new CutSource(input, randomCutting(random)), { ...mode, maxOutputBytes });
    checkLimit(random, expected.output, limited, input, { format: 'gzip', ...mode });
    return expected.error?.replace(/\d+$/, 'n') ?? 'ok';
  },
};
