import { Inflater } from 'jinflate';
import type { Random } from '../../shared/random.js';
import { DICTIONARY, rawSample, withTrailingData, zlibSample } from '../../shared/samples.js';
import { badRange, outputRange, perhapsDamaged, SET_DICTIONARY } from '../calls.js';
import { type Argument, Player } from '../player.js';
import type { Subject } from '../subject.js';
import type { Step } from '../trace.js';

const INPUT_GETTERS = ['getRemaining', 'needsInput', 'getTotalIn', 'getBytesRead'];
const GETTERS = [...INPUT_GETTERS, 'finished', 'needsDictionary', 'getAdler', 'getTotalOut', 'getBytesWritten'];

class InflaterPlayer extends Player {
  /** The offset in the data at which the inflater's input ends. */
  #supplied = 0;

  protected override play(name: string, args: Argument[]): unknown {
    const inflater = this.target as Inflater;
    switch (name) {
      case 'new':
        return void (this.target = new Inflater(args[0] as boolean));
      case 'supply': {
        // What is unread and what is new, up to an offset: the same data, however far a decoder has read ahead.
        const start = this.#supplied - inflater.getRemaining();
        this.#supplied = args[0] as number;
        return inflater.setInput(this.data, start, this.#supplied - start);
      }
      case 'reset':
        this.#supplied = 0;
    }
    return super.play(name, args);
  }
}

function oddCall(random: Random): string {
  const method = random.pick(['inflate', 'setInput', 'setDictionary']);
  return random.pick([`${method} ${badRange(random)}`, 'setDictionary x616263 1 2', SET_DICTIONARY]);
}

/** One go at a stream, with input and output in odd pieces. */
function decoding(random: Random, inputLength: number, outputLength: number, hasDictionary: boolean): string[] {
  const calls = hasDictionary && random.oneIn(2) ? [SET_DICTIONARY] : [];
  for (let rounds = random.between(1, 8), supplied = 0; rounds > 0; rounds--) {
    if (!random.oneIn(4))
      calls.push(`supply ${(supplied = Math.min(supplied + random.size(inputLength + 1), inputLength))}`);
    calls.push(`inflate ${outputRange(random, outputLength)}`, ...random.sample(GETTERS, random.below(3)));
    if (hasDictionary && random.oneIn(2)) calls.push(SET_DICTIONARY, 'getAdler');
    if (random.oneIn(10)) calls.push(oddCall(random));
  }
  if (random.oneIn(6)) return calls;
  return [
    ...calls,
    `supply ${inputLength}`,
    `inflate b${outputLength + random.below(2)}`,
    ...random.sample(GETTERS, 5),
  ];
}

/** Whether the last `inflate` of the steps threw or filled its output, and so may have stopped inside a symbol. */
function stoppedEarly(steps: Step[]): boolean {
  const last = steps.filter(({ call, answer }) => call.startsWith('inflate b') && !answer.startsWith('!Array')).at(-1);
  if (!last) return false;
  const [, array, , length = array.slice(1)] = last.call.split(' ');
  return last.answer.startsWith('!') || parseInt(last.answer) === Number(length);
}

export const inflater: Subject = {
  name: 'Inflater',
  traceCount: 100,

  script(random, scale) {
    const nowrap = random.oneIn(2);
    const dictionary = random.oneIn(5) ? DICTIONARY : undefined;
    const sample = (nowrap ? rawSample : zlibSample)(random, scale, dictionary);
    const data = perhapsDamaged(random, withTrailingData(random, sample.data));
    const decode = (): string[] => decoding(random, data.length, sample.plain.length, dictionary !== undefined);
    const calls = [`new ${nowrap}`, ...decode()];
    if (random.oneIn(5)) calls.push('reset', ...random.sample(GETTERS, 3), ...decode());
    if (random.oneIn(3)) {
      const afterwards = [...GETTERS, oddCall(random), 'inflate b1', 'setInput b3', 'reset', 'end'];
      calls.push(random.pick(['end', 'close']), ...random.sample(afterwards, 4));
    }
    return { data, calls };
  },

  player: (data) => new InflaterPlayer(data),

  excuse({ call }, _actual, earlier) {
    const steps = earlier.slice(earlier.map((step) => step.call).lastIndexOf('reset') + 1);
    if (INPUT_GETTERS.includes(call) && stoppedEarly(steps)) return 'step';
    // Given a raw dictionary in the middle of a match, zlib copies the rest of the match from that.
    const splitsMatch = (step: Step, index: number): boolean =>
      step.call.startsWith('setDictionary') && step.answer === '' && stoppedEarly(steps.slice(0, index));
    return earlier[0]?.call === 'new true' && steps.some(splitsMatch) ? 'rest' : undefined;
  },
};
