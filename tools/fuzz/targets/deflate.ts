import { Inflater, InflaterInputStream } from 'jinflate';
import {
  checkLimit,
  CutSource,
  inflaterOutcome,
  memoryOptions,
  oneCallOutcome,
  randomCutting,
  streamOutcome,
  randomTail,
} from '../../shared/decoding.js';
import { nodeOutcome } from '../../shared/oracles.js';
import { assertIdenticalOutcome, assertSameOutcome, TRUNCATED } from '../../shared/outcome.js';
import type { Random } from '../../shared/random.js';
import { DICTIONARY, rawSample, withTrailingData, zlibSample } from '../../shared/samples.js';
import type { Target } from '../target.js';

/** FDICT, in a zlib header's second byte. */
const HAS_DICTIONARY = 0x20;

function check(input: Uint8Array, random: Random, isRaw: boolean): string {
  const dictionary = random.oneIn(isRaw ? 4 : 2) ? DICTIONARY : undefined;
  const expected = nodeOutcome(input, isRaw, dictionary);
  const assertExpected = expected.error === TRUNCATED ? assertIdenticalOutcome : assertSameOutcome;
  const newInflater = (): Inflater => {
    const inflater = new Inflater(isRaw, { tail: randomTail(random) });
    if (isRaw && dictionary) inflater.setDictionary(dictionary);
    return inflater;
  };

  const format = isRaw ? 'deflate-raw' : 'deflate';
  assertExpected(
    'decompress',
    oneCallOutcome(input, { format, dictionary, ...memoryOptions(random, expected) }),
    expected,
  );
  const cut = inflaterOutcome(newInflater(), input, randomCutting(random), randomCutting(random), dictionary);
  assertExpected('Inflater', cut, expected);

  // node:zlib does not show the bytes before a fault, so there one cutting is held against another.
  if (random.oneIn(2) || (!isRaw && input[1] & HAS_DICTIONARY)) {
    const whole = inflaterOutcome(
      newInflater(),
      input,
      () => input.length,
      () => 1 << 14,
      dictionary,
    );
    assertIdenticalOutcome('Inflater, against itself on uncut input', cut, whole);
  } else {
    const source = new CutSource(input, randomCutting(random));
    const streamed = streamOutcome(
      () => new InflaterInputStream(source, newInflater(), random.size(4096)),
      randomCutting(random),
      (stream) => source.position - stream.remainingInput().length,
    );
    assertExpected('InflaterInputStream', streamed, cut);
    const limited = (maxOutputBytes: number): InflaterInputStream =>
      new InflaterInputStream(new CutSource(input, randomCutting(random)), newInflater(), { maxOutputBytes });
    checkLimit(random, cut.output, limited, input, { format, dictionary });
  }
  return expected.error ?? 'ok';
}

function deflateTarget(name: string, isRaw: boolean): Target {
  const sample = isRaw ? rawSample : zlibSample;
  return {
    name,
    sample: (random, scale) =>
      withTrailingData(random, sample(random, scale, random.oneIn(8) ? DICTIONARY : undefined).data),
    check: (input, random) => check(input, random, isRaw),
  };
}

export const rawTarget = deflateTarget('raw', true);
export const zlibTarget = deflateTarget('zlib', false);
