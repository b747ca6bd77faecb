import { type InputStream, type ZipEntry, ZipInputStream } from 'jinflate';
import type { Random } from '../../shared/random.js';
import { zipSample } from '../../shared/zip-samples.js';
import { perhapsDamaged, sourceCall, streamCall } from '../calls.js';
import type { Argument } from '../player.js';
import { StreamPlayer } from '../stream-player.js';
import type { Subject } from '../subject.js';
import type { Step } from '../trace.js';
import { describeEntry, differsByRounding } from '../zip-words.js';
import { excuseInflatingStream } from './inflater-input-stream.js';

export class ZipInputStreamPlayer extends StreamPlayer {
  #entry: ZipEntry | null = null;

  protected open(source: InputStream, [charset]: Argument[]): InputStream {
    return new ZipInputStream(source, charset as string);
  }

  protected override play(name: string, args: Argument[]): unknown {
    if (name === 'getNextEntry') this.#entry = (this.target as ZipInputStream).getNextEntry();
    return name === 'getNextEntry' || name === 'entry' ? describeEntry(this.#entry) : super.play(name, args);
  }
}

export function charsetArgument(random: Random): string {
  return random.pick(["'UTF-8", "'UTF-8", "'cp437"]);
}

/** Goes through entries of these sizes and beyond, reading some to their end and leaving others. */
export function walkEntries(random: Random, sizes: number[]): string[] {
  const several = (size: number): string[] => Array.from({ length: random.below(4) }, () => streamCall(random, size));
  const visits = [...sizes, 0].flatMap((size) => [
    'getNextEntry',
    ...several(size),
    ...random.pick([[], ['closeEntry', 'available', 'entry'], ['readAllBytes', 'available', 'entry']]),
  ]);
  const closing = random.oneIn(2) ? [] : ['close', random.pick(['getNextEntry', 'closeEntry']), ...several(1), 'close'];
  return [...visits, 'sourcePosition', ...closing, 'sourceCloseCount'];
}

export function excuseZipStream(step: Step, actual: string, earlier: Step[]): 'step' | 'rest' | undefined {
  if (differsByRounding(step.answer, actual)) return 'step';
  // After a bad or cut descriptor, the JDK tries again on other bytes. jinflate's verdict on an entry is final.
  const isVerdict = /^!(ZipException: invalid entry|EOFException$)/.test(actual);
  if (isVerdict && earlier.some(({ answer }) => differsByRounding(answer, actual))) return 'rest';
  return excuseInflatingStream(step, actual, earlier);
}

export const zipInputStream: Subject = {
  name: 'ZipInputStream',
  traceCount: 60,
  excusedCount: 1,

  script(random, scale) {
    const { data, sizes } = zipSample(random, Math.ceil(scale / 4));
    const opening = [sourceCall(random, random.oneIn(5)), `new ${charsetArgument(random)}`, streamCall(random, 1)];
    return { data: perhapsDamaged(random, data), calls: [...opening, ...walkEntries(random, sizes)] };
  },

  player: (data) => new ZipInputStreamPlayer(data),
  excuse: excuseZipStream,
};
