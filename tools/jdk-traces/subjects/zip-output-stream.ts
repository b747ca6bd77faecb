// Entries are deflated at level 0, where jinflate's bytes are the JDK's, so that whole archives can be compared.
import { crc32 } from 'node:zlib';
import {
  type ByteArray,
  ByteArrayOutputStream,
  IOException,
  JarOutputStream,
  ZipEntry,
  ZipOutputStream,
} from 'jinflate';
import type { Random } from '../../shared/random.js';
import { badRange } from '../calls.js';
import { type Argument, describe, invoke, Player } from '../player.js';
import type { Subject } from '../subject.js';
import type { Step } from '../trace.js';

class Archive extends ByteArrayOutputStream {
  events = '';
  /** The write that would take it past this size throws, once, after the bytes that fit. */
  limit = Infinity;

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    const fitting = Math.min(len, this.limit - this.size());
    super.writeRange(b, off, fitting);
    if (fitting === len) return;
    this.limit = Infinity;
    throw new IOException('write failed');
  }

  override flush(): void {
    this.events += 'f';
  }

  override close(): void {
    this.events += 'c';
  }
}

class ZipOutputStreamPlayer extends Player {
  readonly #archive = new Archive();
  #entry!: ZipEntry;

  protected override play(name: string, args: Argument[]): unknown {
    const [zip, entry, archive] = [this.target as ZipOutputStream, this.#entry, this.#archive];
    const [text, count] = args as [string, number];
    if (name.startsWith('entry.')) {
      const takesDate = /Modified|Access|Creation/.test(name);
      return void invoke(entry, name.slice('entry.'.length), takesDate ? [new Date(args[0] as number) as never] : args);
    }
    switch (name) {
      case 'new':
        return void (this.target = text ? new ZipOutputStream(archive, text) : new JarOutputStream(archive));
      case 'newEntry':
        return void (this.#entry = new ZipEntry(text.repeat(count)));
      case 'failAfter':
        return void (archive.limit = archive.size() + (args[0] as number));
      case 'putNextEntry':
        return zip.putNextEntry(entry);
      case 'setComment':
        return zip.setComment(text && text.repeat(count));
      case 'writeData':
        return zip.write(this.data.subarray(...(args as number[])));
      case 'archive':
        return `${describe(archive.toByteArray())} ${archive.events}.`;
      case 'entry':
        return [entry.getMethod(), entry.getSize(), entry.getCompressedSize(), entry.getCrc(), entry.getExtra()]
          .map(describe)
          .join(' ');
      default:
        return super.play(name, args);
    }
  }
}

const EXTRA_FIELDS = ['', '010203', 'feca0000', '77770200abcd', '0100080001020304050607087777010009', '7777090001'];
const UNIX_TIMES = ['555405000100000060', '55540900030000006000000061', '7777000055540500020000006078780000'];

/** A text and how often it is repeated: now and then so often that only its characters fit, and not its bytes. */
function textArguments(random: Random, longCounts = [40_000]): string {
  if (random.oneIn(40)) return `'%C3%A9 ${random.pick(longCounts)}`;
  return `'${encodeURIComponent(random.pick(['a', 'b', 'A', 'dir/', '../x', 'a\\b', 'é', 'é/', '日本', '']))} ${random.between(1, 3)}`;
}

function someTime(random: Random): number {
  const year = random.oneIn(2)
    ? random.between(1981, 2037)
    : random.pick([1969, 1979, 1980, 2038, 2099, 2100, 2107, 2110]);
  return random.oneIn(6) ? Date.UTC(year, 0, 1, 5) : Date.UTC(year, random.below(12), 9, 7, 5, random.below(60), 250);
}

/** Every entry gets a time, since it would otherwise get the present one. */
function timeCalls(random: Random): string[] {
  const time = someTime(random);
  const local = `setTimeLocal '${new Date(time).toISOString().slice(0, 19)}`;
  const others = ['setLastAccessTime', 'setCreationTime'].filter(() => random.oneIn(5));
  return [
    random.pick([`setTime ${time}`, `setTime ${time}`, `setLastModifiedTime ${time}`, local]),
    ...others.map((name) => `${name} ${someTime(random)}`),
  ];
}

function entryCalls(random: Random, data: Uint8Array): string[] {
  const size = random.oneIn(5) ? 0 : random.size(data.length);
  const isStored = random.oneIn(3);
  const nearly = (right: number): number => (random.oneIn(15) ? right + random.pick([1, right && -1]) : right);
  const claims = [
    `setSize ${nearly(size)}`,
    `setCrc ${nearly(size && crc32(data.subarray(0, size)))}`,
    `setCompressedSize ${nearly(isStored ? size : size + 5)}`,
  ];
  const settings = [
    ...timeCalls(random),
    ...(isStored ? ['setMethod 0'] : random.pick([[], ['setMethod 8']])),
    ...(isStored || random.oneIn(3) ? claims.filter(() => !random.oneIn(8)) : []),
    ...(random.oneIn(4) ? [`setExtra x${random.pick([...EXTRA_FIELDS, ...UNIX_TIMES])}`] : []),
  ];
  const cut = random.below(size + 1);
  return [
    `newEntry ${textArguments(random)}`,
    ...settings.map((call) => `entry.${call}`),
    'putNextEntry',
    'entry',
    `writeData 0 ${cut}`,
    ...(random.oneIn(4) ? [otherCall(random)] : []),
    `writeData ${cut} ${size}`,
    ...(random.oneIn(3) ? [] : ['closeEntry', 'entry']),
    ...(random.oneIn(4) ? [`entry.setComment '${random.pick(['note', '%C3%A9t%C3%A9'])}`] : []),
  ];
}

function otherCall(random: Random): string {
  if (random.oneIn(3)) return `setComment ${random.oneIn(5) ? 'null' : textArguments(random, [40_000, 70_000])}`;
  if (random.oneIn(3)) return `write ${badRange(random).replace('null', 'b0')}`;
  return random.pick(['flush', 'write 65', 'write b0', 'setMethod 3', 'setMethod 0', 'setLevel 10', 'closeEntry']);
}

function isFailure({ answer }: Step): boolean {
  return answer.includes('write failed');
}

export const zipOutputStream: Subject = {
  name: 'ZipOutputStream',
  traceCount: 100,
  excusedCount: 167,

  script(random, scale) {
    const data = random.bytes(Math.min(scale, 60));
    const calls = [`new ${random.pick(["'UTF-8", "'UTF-8", "'ISO-8859-1", "'cp437", ''])}`.trim(), 'setLevel 0'];
    if (random.oneIn(3)) calls.push(otherCall(random));
    for (let count = random.below(4); count > 0; count--) calls.push(...entryCalls(random, data));
    if (random.oneIn(2)) calls.push('finish', 'archive', otherCall(random), 'finish');
    if (random.oneIn(3)) calls.splice(random.between(2, calls.length), 0, `failAfter ${random.size(120)}`);
    calls.push('close', 'archive', random.pick(['finish', 'closeEntry', otherCall(random)]), 'close', 'archive');
    return { data, calls };
  },

  player(data) {
    process.env.TZ = 'America/New_York';
    return new ZipOutputStreamPlayer(data);
  },

  excuse(step, actual, earlier) {
    // The JDK finds that a name does not fit when it has written half of the header. jinflate writes none of it.
    const isHalfWritten = ({ call, answer }: Step): boolean =>
      answer.includes('invalid CEN header') || (call === 'putNextEntry' && answer.includes('Unmappable'));
    if (earlier.some(isHalfWritten) || (isFailure(step) && isHalfWritten({ ...step, answer: actual }))) return 'rest';
    // The JDK counts the part of a failed record that was written, in later offsets and in a stored entry's size.
    const failure = earlier.find(isFailure);
    if (failure && step.call === 'archive') return 'step';
    const isAboutSize = /past end of STORED|invalid entry size/.test(step.answer + actual);
    return failure?.call === 'putNextEntry' && isAboutSize ? 'rest' : undefined;
  },
};
