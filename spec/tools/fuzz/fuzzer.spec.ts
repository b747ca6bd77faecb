import { Campaign } from '../../../tools/fuzz/campaign.js';
import { assertIdenticalOutcome, assertSameOutcome } from '../../../tools/shared/outcome.js';
import { TARGETS } from '../../../tools/fuzz/targets/index.js';
import { findProgram, needing } from '../../../tools/shared/programs.js';
import { bytes } from '../../support/streams.js';

const targetWith = (check) => ({ name: 'planted', sample: (random) => random.bytes(200).fill(1, 0, 100), check });

describe('the fuzzer', () => {
  for (const target of TARGETS) {
    const test = target.name === 'zip-unzip' ? needing(it, findProgram('unzip')) : it;
    test(`finds nothing in a short run on ${target.name}, whose inputs get several verdicts`, async () => {
      const campaign = new Campaign(target, 1);
      expect(await campaign.round()).toBeUndefined();
      expect(campaign.tally.size).toBeGreaterThan(2);
    });
  }

  it('tries the same inputs for the same seed, and others for another', async () => {
    const inputsOf = async (seed) => {
      const campaign = new Campaign(
        targetWith((input) => input.toString('hex')),
        seed,
      );
      await campaign.round();
      return [...campaign.tally.keys()];
    };
    expect(await inputsOf(1)).toEqual(await inputsOf(1));
    expect(await inputsOf(1)).not.toEqual(await inputsOf(2));
  });

  it.each([
    ['a plain', (check) => check],
    ['an asynchronous', (check) => async (input) => check(input)],
  ])('finds a planted fault in %s check, and shrinks its input to the least that shows it', async (_, wrap) => {
    const check = (input) => {
      if (input.subarray(2, 100).includes(0xff) && input.length > 4) throw new Error('planted');
      return 'ok';
    };
    const campaign = new Campaign(targetWith(wrap(check)), 1);
    const { input, message } = (await campaign.round()) ?? (await campaign.round());
    expect([[...input].sort(), message]).toEqual([[0, 0, 0, 0, 0xff], 'Error: planted']);
  });

  it('reports a hang', async () => {
    const hanging = targetWith(() => {
      for (;;);
    });
    for (const target of [hanging, targetWith(() => new Promise(() => {}))]) {
      expect((await new Campaign(target, 1, 20).round()).message).toBe('No answer in 20 ms');
    }
  });

  it('tells outcomes apart by error, length, content and input used', () => {
    const good = { output: bytes('abc'), bytesRead: 5 };
    for (const change of [{ error: 'E' }, { output: bytes('ab') }, { output: bytes('abd') }, { bytesRead: 4 }]) {
      expect(() => assertSameOutcome('api', { ...good, ...change }, good)).toThrow(/^api: /);
    }
    const [short, long] = ['a', 'ab'].map((output) => ({ output: bytes(output), error: 'E' }));
    expect(() => assertSameOutcome('api', short, long)).not.toThrow();
    expect(() => assertIdenticalOutcome('api', short, long)).toThrow(/length/);
  });
});
