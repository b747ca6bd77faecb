// The writing side of java.io. Text stands in a call as the hex of its UTF-16 code units, so it can hold lone surrogates.
import {
  BufferedOutputStream,
  BufferedWriter,
  type ByteArray,
  DataOutputStream,
  IOException,
  OutputStream,
  OutputStreamWriter,
  Writer,
} from 'jinflate';
import { checkRange } from '../../../src/io/arguments.js';
import type { Random } from '../../shared/random.js';
import { badRange } from '../calls.js';
import { type Argument, Player } from '../player.js';
import type { Subject } from '../subject.js';
import type { Step } from '../trace.js';

const hex = (bytes: ByteArray): string => Buffer.from(bytes).toString('hex');
const textOf = (units: Argument): string =>
  Buffer.from(units as Uint8Array)
    .swap16()
    .toString('utf16le');

/** The calls that reach the destination. */
class Log {
  calls: string[] = [];
  failsNext = false;

  note(call: string): void {
    const fails = this.failsNext;
    this.failsNext = false;
    if (fails) throw new IOException('full');
    this.calls.push(call);
  }
}

function loggingStream(log: Log): OutputStream {
  return new (class extends OutputStream {
    protected override writeOne = (b: number): void => log.note(`(${b & 0xff})`);
    protected override writeRange(b: ByteArray, off: number, len: number): void {
      checkRange(b, off, len);
      log.note(`[${hex(b.subarray(off, off + len))}]`);
    }
    override flush = (): void => log.note('flush');
    override close = (): void => log.note('close');
  })();
}

function loggingWriter(log: Log): Writer {
  return new (class extends Writer {
    protected override writeRange(cbuf: Uint16Array, off: number, len: number): void {
      checkRange(cbuf, off, len);
      log.note(`[${cbuf.subarray(off, off + len).join(', ')}]`);
    }
    override flush = (): void => log.note('flush');
    override close = (): void => log.note('close');
  })();
}

const MAKERS: Record<string, (log: Log, argument: never) => object> = {
  BufferedOutputStream: (log, size) => new BufferedOutputStream(loggingStream(log), size),
  DataOutputStream: (log) => new DataOutputStream(loggingStream(log)),
  OutputStreamWriter: (log, charset) => new OutputStreamWriter(loggingStream(log), charset),
  BufferedWriter: (log, size) => new BufferedWriter(loggingWriter(log), size),
  Writer: loggingWriter,
  nullWriter: () => Writer.nullWriter(),
};

class WritersPlayer extends Player {
  readonly #log = new Log();

  protected override play(name: string, args: Argument[]): unknown {
    const [first, ...rest] = args;
    switch (name) {
      case 'new':
        return void (this.target = MAKERS[first as string](this.#log, rest[0] as never));
      case 'log':
        return this.#log.calls.splice(0).join('');
      case 'failNext':
        return void (this.#log.failsNext = true);
      case 'writeArray':
        return super.play('write', [
          Uint16Array.from(textOf(first).split(''), (c) => c.charCodeAt(0)) as never,
          ...rest,
        ]);
      case 'writeString':
        return super.play('write', [textOf(first), ...rest]);
      case 'append':
        return super.play(name, [first instanceof Uint8Array ? textOf(first) : first, ...rest]) === this.target;
      case 'writeLongUTF':
        return super.play('writeUTF', [textOf(first).repeat(rest[0] as number)]);
      case 'writeFloat':
      case 'writeDouble':
        return super.play(name, [(first as number) / (rest[0] as number)]);
      default:
        return super.play(name, /^write(UTF|Bytes|Chars)$/.test(name) ? [first && textOf(first)] : args);
    }
  }
}

const UNITS = ['0000', '0041', '0042', '007f', '00e9', '07ff', '20ac', '65e5', 'd83d', 'de00', 'd83dde00'];
const CHARSETS = [
  'UTF-8',
  'UTF-8',
  'ISO-8859-1',
  'US-ASCII',
  'cp437',
  'UTF-16',
  'UTF-16BE',
  'windows-1252',
  'nonesuch',
];

const someText = (random: Random): string =>
  `x${Array.from({ length: random.below(7) }, () => random.pick(UNITS)).join('')}`;
const someRange = (random: Random): string =>
  random.oneIn(2) ? '' : ` ${random.between(-1, 2)} ${random.between(-1, 4)}`;

function streamCall(random: Random): string {
  const bytes = `x${'0102030405060708090a'.slice(0, 2 * random.below(11))}`;
  return random.pick([
    `write ${random.between(-9, 300)}`,
    `write ${bytes}`,
    `write ${bytes}${someRange(random)}`,
    random.oneIn(3) ? `write ${badRange(random)}` : 'flush',
  ]);
}

function dataCall(random: Random): string {
  const number = random.pick([0, 1, -2, 200, 40_000, -123_456_789]);
  return random.pick([
    streamCall(random),
    `write${random.pick(['Byte', 'Short', 'Char', 'Int', 'Long'])} ${number}`,
    `write${random.pick(['Float', 'Double'])} ${number} ${random.pick([0, 1, 3])}`,
    `write${random.pick(['UTF', 'UTF', 'Bytes', 'Chars'])} ${random.oneIn(20) ? null : someText(random)}`,
    random.pick([
      'size',
      'size',
      `writeBoolean ${random.oneIn(2)}`,
      'writeLong -9007199254740991',
      'writeLongUTF x004120ac 16384',
    ]),
  ]);
}

function writerCall(random: Random): string {
  return random.pick([
    `write ${parseInt(random.pick(UNITS).slice(-4), 16) + random.pick([0, 0x10000])}`,
    `writeArray ${someText(random)}${someRange(random)}`,
    `writeString ${someText(random)}${someRange(random)}`,
    `append ${random.oneIn(8) ? null : someText(random)}${someRange(random)}`,
    random.oneIn(2) ? 'flush' : `append ${parseInt(random.pick(UNITS).slice(-4), 16)}`,
  ]);
}

const FAILURE = '!IOException: full';
const isBadSubstring = ({ call, answer }: Step): boolean =>
  call.startsWith('writeString') && answer.startsWith('!String');

export const writers: Subject = {
  name: 'Writers',
  traceCount: 90,
  excusedCount: 192,

  script(random) {
    const size = random.oneIn(15) ? 0 : random.between(1, 8);
    const [subject, someCall] = random.pick<[string, (random: Random) => string]>([
      [`BufferedOutputStream ${size}`, streamCall],
      ['DataOutputStream 0', dataCall],
      [`OutputStreamWriter '${random.pick(CHARSETS)}`, () => (random.oneIn(15) ? 'getEncoding' : writerCall(random))],
      [`BufferedWriter ${size}`, () => (random.oneIn(10) ? 'newLine' : writerCall(random))],
      [`${random.pick(['Writer', 'Writer', 'nullWriter'])} 0`, writerCall],
    ]);
    const several = (max: number): string[] =>
      Array.from({ length: random.between(1, max) }, () => [
        someCall(random),
        ...(random.oneIn(3) ? ['log'] : []),
      ]).flat();
    const perhapsFailing = (): string[] => (random.oneIn(2) ? ['failNext'] : []);
    const calls = [`new '${subject}`, ...several(16), ...perhapsFailing(), ...several(8), ...perhapsFailing()];
    return { data: new Uint8Array(0), calls: [...calls, 'close', 'log', ...several(5), 'close', 'log'] };
  },

  player: (data) => new WritersPlayer(data),

  excuse({ call, answer }, actual, earlier) {
    const subject = earlier[0]?.call ?? '';
    // There is no StringIndexOutOfBoundsException, and the usual message stands in for that of `arraycopy`.
    if (answer.replace('!String', '!') === actual) return 'step';
    if (actual.startsWith('!ArrayIndex') && answer.includes('ArrayIndexOutOfBoundsException: arraycopy')) return 'step';
    // The JDK's finds that a range is bad only in the piece that it has come to, and has written those before.
    if (
      subject.includes('BufferedWriter') &&
      /^!(String|IOException: full)/.test(answer) &&
      actual.startsWith('!Index')
    )
      return 'rest';
    if (subject.includes('BufferedWriter') && call === 'log' && earlier.some(isBadSubstring)) return 'rest';
    // A write that failed leaves the JDK's with a smaller buffer, so it passes its bytes on sooner.
    const isSooner = (call === 'log' && answer.length > actual.length) || answer === FAILURE;
    if (subject.includes('OutputStreamWriter') && isSooner && earlier.some((step) => step.answer === FAILURE))
      return 'rest';
    // The JDK's writes the byte order mark while half a surrogate pair waits, where this one waits with the mark too.
    if (answer.startsWith('[feff]flush') && actual.startsWith('flush')) return 'rest';
    return call === 'getEncoding' && /UTF-16|windows/.test(subject) ? 'step' : undefined;
  },
};
