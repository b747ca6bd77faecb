import { Inflater, InflaterInputStream, type InputStream } from 'jinflate';
import { DICTIONARY, rawSample, withTrailingData, zlibSample } from '../../shared/samples.js';
import { bufferSize, perhapsDamaged, SET_DICTIONARY, sourceCall, streamCall, streamLife } from '../calls.js';
import { type Argument, invoke } from '../player.js';
import { StreamPlayer } from '../stream-player.js';
import type { Subject } from '../subject.js';
import type { Step } from '../trace.js';

const INFLATER_PREFIX = 'inf.';

class InflaterInputStreamPlayer extends StreamPlayer {
  #inflater!: Inflater;

  protected open(source: InputStream, args: Argument[]): InputStream {
    if (args.length === 0) return new InflaterInputStream(source);
    this.#inflater = new Inflater(args[0] as boolean);
    return new InflaterInputStream(source, this.#inflater, args[1] as number);
  }

  protected override play(name: string, args: Argument[]): unknown {
    if (!name.startsWith(INFLATER_PREFIX)) return super.play(name, args);
    return invoke(this.#inflater, name.slice(INFLATER_PREFIX.length), args);
  }
}

const isFailure = (answer: string): boolean => /^!(ZipException|EOFException|IOException: source failed)/.test(answer);

/** The differences that every inflating stream is allowed. */
export function excuseInflatingStream({ call, answer }: Step, actual: string, earlier: Step[]): 'step' | undefined {
  // `read` checks its arguments' types before a class can see that it is closed, or at its end.
  if (call.startsWith('read null') && actual === '!NullPointerException') return 'step';
  // After damage, whether a read goes back to the source depends on how far the decoder had read ahead. So the
  // source's position is open, and so is which failure comes next. That one comes is not.
  if (!earlier.some((step) => step.answer.startsWith('!ZipException'))) return undefined;
  return call === 'sourcePosition' || (isFailure(answer) && isFailure(actual)) ? 'step' : undefined;
}

export const inflaterInputStream: Subject = {
  name: 'InflaterInputStream',
  traceCount: 100,
  excusedCount: 1,

  script(random, scale) {
    const bringsInflater = !random.oneIn(4);
    const nowrap = bringsInflater && random.oneIn(2);
    const dictionary = random.oneIn(6) ? DICTIONARY : undefined;
    const sample = (nowrap ? rawSample : zlibSample)(random, scale, dictionary);
    const data = perhapsDamaged(random, withTrailingData(random, sample.data));
    const inflaterCalls = [
      'finished',
      'needsDictionary',
      'getAdler',
      ...(dictionary && !nowrap ? [SET_DICTIONARY] : []),
    ];
    const someCall = (): string =>
      bringsInflater && random.oneIn(dictionary ? 2 : 8)
        ? INFLATER_PREFIX + random.pick(inflaterCalls)
        : streamCall(random, sample.plain.length);
    const calls = [
      sourceCall(random, random.oneIn(5), random.oneIn(5) ? random.below(data.length) : -1),
      bringsInflater ? `new ${nowrap} ${bufferSize(random)}` : 'new',
      ...(dictionary && nowrap ? [INFLATER_PREFIX + SET_DICTIONARY] : []),
      ...streamLife(random, someCall),
    ];
    return { data, calls };
  },

  player: (data) => new InflaterInputStreamPlayer(data),
  excuse: excuseInflatingStream,
};
