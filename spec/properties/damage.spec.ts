// Every truncation and every single-bit flip of some small streams, against node:zlib.
import zlib from 'node:zlib';
import { Inflater } from 'jinflate';
import { inflaterOutcome, oneCallOutcome } from '../../tools/shared/decoding.js';
import { nodeOutcome } from '../../tools/shared/oracles.js';
import { assertIdenticalOutcome, assertSameOutcome, TRUNCATED } from '../../tools/shared/outcome.js';
import { randomDeflate } from '../../tools/shared/random-deflate.js';
import { Random } from '../../tools/shared/random.js';
import { bytes, flipped, join } from '../support/streams.js';

const { Z_FIXED, Z_HUFFMAN_ONLY, Z_SYNC_FLUSH } = zlib.constants;
const sentence = bytes('to be or not to be, to be or not to be: that is not to be asked');
const skewed = Buffer.from(Array.from({ length: 150 }, (_, i) => 97 + (((i * i) % 31) % 5)));
const dictionary = bytes('not to be');

/** The first random stream of a handy size that starts with a dynamic block. */
function deepCodes() {
  for (let seed = 0; ; seed++) {
    const { data, plain } = randomDeflate(new Random(seed), 40);
    if ((data[0] & 6) === 4 && data.length > 70 && data.length < 110 && plain.length > 200) return data;
  }
}

describe.each([
  ['a raw stored block', true, zlib.deflateRawSync('stored', { level: 0 })],
  ['a raw fixed block', true, zlib.deflateRawSync(sentence, { strategy: Z_FIXED })],
  [
    'a raw dynamic block',
    true,
    zlib.deflateRawSync(join(skewed, bytes('abcdeedcbaabdcebbadcedbeacebdaedcabbcaedde')), {
      strategy: Z_HUFFMAN_ONLY,
    }),
  ],
  [
    'raw blocks with a flush',
    true,
    join(zlib.deflateRawSync(skewed, { finishFlush: Z_SYNC_FLUSH }), zlib.deflateRawSync('end')),
  ],
  ['raw blocks with random codes', true, deepCodes()],
  ['zlib data', false, zlib.deflateSync(sentence)],
  ['zlib data with a dictionary', false, zlib.deflateSync(sentence, { dictionary })],
])('%s gets node:zlib’s verdict and bytes', (_, isRaw, data) => {
  const preset = isRaw ? undefined : dictionary;

  function check(input, label) {
    const expected = nodeOutcome(input, isRaw, preset);
    const assertExpected = expected.error === TRUNCATED ? assertIdenticalOutcome : assertSameOutcome;
    const oneCall = oneCallOutcome(input, { format: isRaw ? 'deflate-raw' : 'deflate', dictionary: preset });
    assertExpected(`${label}, in one call`, oneCall, expected);
    assertExpected(
      `${label}, by bytes`,
      inflaterOutcome(
        new Inflater(isRaw),
        input,
        () => 1,
        () => 99,
        preset,
      ),
      expected,
    );
    return expected.error;
  }

  it('when it is cut at any byte', () => {
    expect(check(data, 'whole')).toBeUndefined();
    for (let length = 0; length < data.length; length++) {
      expect(check(data.subarray(0, length), `cut to ${length}`)).toBe(TRUNCATED);
    }
  });

  it('when any one bit is flipped', () => {
    const verdicts = new Set();
    for (let bit = 0; bit < 8 * data.length; bit++) verdicts.add(check(flipped(data, bit >> 3, bit & 7), `bit ${bit}`));
    expect(verdicts.size).toBeGreaterThan(2);
  });
});
