import { Deflater } from 'jinflate';
import type { Random } from '../../shared/random.js';
import { DICTIONARY, plainData } from '../../shared/samples.js';
import { badRange, SET_DICTIONARY } from '../calls.js';
import type { Argument } from '../player.js';
import { ScriptedSink } from '../scripted-sink.js';
import { SinkPlayer } from '../sink-player.js';
import type { Subject } from '../subject.js';

const GETTERS = ['needsInput', 'finished', 'getAdler', 'getTotalIn', 'getBytesRead'];

class DeflaterPlayer extends SinkPlayer {
  protected override open([level, nowrap]: Argument[]): Deflater {
    return new Deflater(level as number, nowrap as boolean);
  }

  protected override play(name: string, args: Argument[]): unknown {
    const deflater = this.target as Deflater;
    if (name === 'reset') this.sink = new ScriptedSink();
    if (name !== 'drain') return super.play(name, args);
    // All output that is due. The JDK's first call after a change of level gives none, whatever is due.
    const buffer = new Uint8Array(args[0] as number);
    for (let shortCounts = 0; shortCounts < 2;) {
      const count = deflater.deflate(buffer, 0, buffer.length, args[1] as number);
      this.sink.write(buffer, 0, count);
      if (count < buffer.length) shortCounts++;
    }
    return deflater.getBytesWritten() === this.sink.bytes.size();
  }
}

/** Data to compress, short enough to commit. */
export function plainInput(random: Random, scale: number): Buffer {
  return plainData(random, scale).subarray(0, scale);
}

function badCall(random: Random): string {
  return random.pick([
    `${random.pick(['deflate', 'setInput', 'setDictionary'])} ${badRange(random)}`,
    `deflate b9 0 9 ${random.pick([-1, 1, 4])}`,
    `setLevel ${random.pick([-2, 10])}`,
    `setStrategy ${random.pick([-1, 3])}`,
    'deflate b0',
  ]);
}

const someChange = (random: Random): string =>
  random.pick([`setLevel ${random.between(-1, 9)}`, `setStrategy ${random.below(3)}`]);

/** Changes before a stream begins, and a call with no input. If that gives the header, the stream begins again. */
function priming(random: Random): string[] {
  const changes = random.sample([someChange(random), 'setLevel 6', 'setLevel -1', 'reset'], random.between(1, 3));
  const calls = Array.from({ length: random.between(1, 3) }, () => `deflate ${random.pick(['b0', 'b9', 'b9 1 8'])}`);
  return [...changes, ...calls, 'getBytesWritten', 'reset'];
}

/** One stream, in pieces, with flushes and changes of level between them. */
function encoding(random: Random, length: number, nowrap: boolean): string[] {
  const dictionaries = random.oneIn(3) ? random.between(1, 2) : 0;
  const content = `content '${nowrap ? 'raw' : 'zlib'} x${DICTIONARY.toString('hex').repeat(dictionaries)}`;
  const getters = (): string[] => random.sample(GETTERS, random.below(4));
  // With less space, the JDK repeats a flush for ever.
  const drain = (flush: number): string => `drain ${random.between(20, 200)} ${flush}`;
  const calls = [...new Array<string>(dictionaries).fill(SET_DICTIONARY), ...getters()];
  let supplied = 0;
  for (let rounds = random.below(5); rounds > 0; rounds--) {
    const size = random.below(length - supplied + 1);
    const flush = random.pick([0, 0, 2, 3]);
    if (random.oneIn(4)) calls.push(someChange(random));
    if (random.oneIn(8)) calls.push('setInput x6f6c64');
    calls.push(`withData 'setInput ${supplied} ${size}`, ...getters(), drain(flush), ...getters());
    supplied += size;
    if (flush) calls.push(content);
    if (!nowrap && random.oneIn(6)) calls.push(SET_DICTIONARY);
    if (random.oneIn(5)) calls.push(badCall(random));
  }
  if (random.oneIn(6)) return calls;
  calls.push(...random.sample(['finish', `withData 'setInput ${supplied} ${length - supplied}`], 2), ...getters());
  calls.push(drain(random.pick([0, 2, 3])), content, ...getters());
  if (random.oneIn(3)) calls.push('setInput x6d6f7265', 'deflate b50', SET_DICTIONARY, 'needsInput', 'finished');
  return calls;
}

/** Flushes as Tomcat did before there was `SYNC_FLUSH`: the last byte is given after a switch to level 0. */
function flushingByLevel(random: Random, length: number, nowrap: boolean): string[] {
  const drain = `drain ${random.between(20, 200)} 0`;
  const message = (): string[] => [
    ...['setLevel -1', `withData 'setInput 0 ${random.below(Math.min(length, 20) + 1)}`, drain],
    ...['setLevel 0', 'setInput x0a', drain, `content '${nowrap ? 'raw' : 'zlib'} x`],
  ];
  return [...message(), ...message()];
}

export const deflater: Subject = {
  name: 'Deflater',
  traceCount: 60,

  script(random, scale) {
    const data = plainInput(random, scale);
    const nowrap = random.oneIn(2);
    const level = random.oneIn(30) ? random.pick([-2, 10]) : random.between(-1, 9);
    const calls = [`new ${level} ${nowrap}`, ...(random.oneIn(2) ? priming(random) : [])];
    calls.push(
      ...(random.oneIn(8) ? flushingByLevel(random, data.length, nowrap) : encoding(random, data.length, nowrap)),
    );
    if (random.oneIn(3)) calls.push('reset', ...GETTERS, ...encoding(random, data.length, nowrap));
    if (random.oneIn(2)) {
      const afterwards = [...GETTERS, badCall(random), SET_DICTIONARY, 'deflate b1', 'getBytesWritten', 'getTotalOut'];
      afterwards.push('setInput b3', 'finish', 'setLevel 1', 'reset', 'end');
      calls.push(random.pick(['end', 'close']), ...random.sample(afterwards, 6));
    }
    return { data, calls };
  },

  player: (data) => new DeflaterPlayer(data),
};
