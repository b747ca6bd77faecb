import { Inflater } from 'jinflate';
import type { Random } from '../../fuzz/random.js';
import { DICTIONARY, rawSample, withTrailingData, zlibSample } from '../../fuzz/samples.js';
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

/** Whether a call of `inflate` threw or filled its output. */
function stoppedEarly({ call, answer }: Step): boolean {
  const [, array, , length = array.slice(1)] = call.split(' ');
  return answer.startsWith('!') || parseInt(answer) === Number(length);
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

  /** How far the input has been read is open while a stream stands still for lack of room, or at a fault. */
  excuse({ call }, _actual, earlier) {
    if (!INPUT_GETTERS.includes(call)) return undefined;
    const sinceReset = earlier.slice(earlier.map((step) => step.call).lastIndexOf('reset') + 1);
    const last = sinceReset.filter((step) => /^inflate b/.test(step.call) && !/^!Array/.test(step.answer)).at(-1);
    return last && stoppedEarly(last) ? 'step' : undefined;
  },
};
