import { InputStream, type ZipEntries, type ZipEntry, ZipFile } from 'jinflate';
import { withTrailingData } from '../../shared/samples.js';
import { ENTRY_NAMES, zipSample } from '../../shared/zip-samples.js';
import { outputRange, perhapsDamaged } from '../calls.js';
import { type Argument, invoke, Player } from '../player.js';
import type { Subject } from '../subject.js';
import { describeEntry, differsByRounding } from '../zip-words.js';
import { excuseInflatingStream } from './inflater-input-stream.js';
import { charsetArgument } from './zip-input-stream.js';

const BAD_OFFSET = '!IOException: Invalid argument';

/** Keeps two streams open at once. `getInputStream 1` opens the last entry as stream 1, and `1.read` reads it. */
class ZipFilePlayer extends Player {
  readonly #streams = [InputStream.nullInputStream(), InputStream.nullInputStream()];
  #entries!: ZipEntries;
  #entry: ZipEntry | null = null;

  protected override play(name: string, args: Argument[]): unknown {
    const zip = this.target as ZipFile;
    switch (name) {
      case 'new':
        return void (this.#entries = (this.target = new ZipFile(this.data, args[0] as string)).entries());
      case 'getInputStream':
        return void (this.#streams[args[0] as number] = zip.getInputStream(this.#entry as ZipEntry));
      case 'nextElement':
        return describeEntry((this.#entry = this.#entries.nextElement()));
      case 'getEntry':
        return describeEntry((this.#entry = zip.getEntry(args[0] as string)));
      default: {
        const [stream, method] = name.split('.');
        return method ? invoke(this.#streams[Number(stream)], method, args) : super.play(name, args);
      }
    }
  }
}

export const zipFile: Subject = {
  name: 'ZipFile',
  traceCount: 60,

  script(random, scale) {
    const { data, sizes } = zipSample(random, Math.ceil(scale / 4));
    const prefix = random.bytes(random.oneIn(6) ? random.size(30) : 0);
    const streamCalls = (size: number): string[] =>
      Array.from({ length: random.between(1, 5) }, () => {
        const count = random.size(size + 2);
        const others = ['read', 'available', 'readAllBytes', `skip ${count}`, `readNBytes ${count}`, 'close'];
        return `${random.below(2)}.${random.oneIn(3) ? `read ${outputRange(random, size)}` : random.pick(others)}`;
      });
    const lookUp = (): string => `getEntry '${encodeURIComponent(random.pick([...ENTRY_NAMES, 'dir']))}`;
    const calls = [
      `new ${charsetArgument(random)}`,
      'size',
      'getComment',
      ...sizes.flatMap((size, i) => ['nextElement', `getInputStream ${i % 2}`, ...streamCalls(size)]),
      ...['nextElement', '1.readAllBytes', lookUp(), 'getInputStream 1', '0.readAllBytes', 'close'],
      random.pick(['size', 'getComment', 'nextElement', 'getInputStream 0', lookUp()]),
      `1.${random.pick(['read', 'available'])}`,
    ];
    return { data: perhapsDamaged(random, withTrailingData(random, Buffer.concat([prefix, data]))), calls };
  },

  player: (data) => new ZipFilePlayer(data),

  excuse(step, actual, earlier) {
    if (differsByRounding(step.answer, actual)) return 'step';
    // After a bad local header, the JDK's next read takes the header for data. jinflate fails again.
    const isBadHeader = /^!(ZipException: ZipFile invalid LOC|EOFException$)/.test(actual);
    if (isBadHeader && earlier.some(({ answer }) => answer === actual || answer === BAD_OFFSET)) return 'rest';
    // An offset too large for the operating system is, to jinflate, just past the end.
    if (step.answer === BAD_OFFSET && actual === '!EOFException') return 'step';
    return excuseInflatingStream(step, actual, earlier);
  },
};
