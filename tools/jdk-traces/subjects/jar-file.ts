import { JarEntry, JarFile } from 'jinflate';
import type { Random } from '../../shared/random.js';
import { buildZip } from '../../shared/builder/zip.js';
import { type Argument, Player } from '../player.js';
import type { Subject } from '../subject.js';
import { describeEntry, describeManifest } from '../zip-words.js';

const BASE_NAMES = ['a', 'b', 'd/', 'd/c', 'META-INF/x'];
const FOLDERS = ['', '', ...[7, 8, 9, 9, 11, 11, 30, '09', 'x'].map((version) => `META-INF/versions/${version}/`)];

const namesOf = (entry: JarEntry | null): string => (entry ? `${entry}=${entry.getRealName()}` : 'null');

/** `describe`, `copy` and `read` are about the last entry that was looked up. */
class JarFilePlayer extends Player {
  #entry!: JarEntry;

  protected override play(name: string, args: Argument[]): unknown {
    const jar = this.target as JarFile;
    switch (name) {
      case 'new':
        return void (this.target = new JarFile(this.data, false, JarFile.OPEN_READ, args[0] as number));
      case 'getManifest':
        return describeManifest(jar.getManifest());
      case 'getJarEntry':
        return namesOf((this.#entry = jar.getJarEntry(args[0] as string) as JarEntry));
      case 'describe':
        return describeEntry(this.#entry);
      case 'copy':
        return `${namesOf(new JarEntry(this.#entry))} ${namesOf(this.#entry.clone())}`;
      case 'read':
        return jar.getInputStream(this.#entry).readAllBytes();
      case 'stream':
      case 'versionedStream':
        return Array.from(jar[name](), namesOf).join();
      default:
        return super.play(name, args);
    }
  }
}

function manifestOf(random: Random, names: string[]): string {
  const multiRelease = random.oneIn(2) ? 'true' : random.pick(['TRUE', 'false', 'true ', 'true\nbad']);
  const sections = random.sample(names, 2).map((name) => `\nName: ${name}\nFor: ${name}\n`);
  return `Manifest-Version: 1.0\n${random.oneIn(8) ? '\nName: a\n' : ''}Multi-Release: ${multiRelease}\n${sections.join('')}`;
}

export const jarFile: Subject = {
  name: 'JarFile',
  traceCount: 30,

  script(random) {
    const anyName = (): string => random.pick(FOLDERS) + random.pick(BASE_NAMES);
    const folder = random.pick(['META-INF/versions/', 'META-INF/versions/9/', 'e']);
    const names = [...new Set(['a', folder, ...Array.from({ length: 7 }, anyName)])];
    const entries = names.map((name, i) => ({ name, plain: `${i}`, method: 0 }));
    for (const name of random.sample(
      ['META-INF/MANIFEST.MF', 'meta-inf/Manifest.mf'],
      random.pick([0, 1, 1, 1, 1, 2]),
    )) {
      entries.splice(random.below(entries.length), 0, { name, plain: manifestOf(random, names), method: 8 });
    }
    const lookUp = (): string => `getJarEntry '${random.pick([...BASE_NAMES, 'd', random.pick(names)])}`;
    const calls = [
      `new ${random.pick([7, 8, 9, 10, 11, 25, 25, 40])}`,
      ...random.sample(['isMultiRelease', 'getVersion', 'getManifest', 'stream', 'versionedStream'], 4),
      ...[1, 2, 3].flatMap(() => [lookUp(), random.pick(['describe', 'copy', 'read'])]),
      'close',
      random.pick(['stream', lookUp()]),
    ];
    return { data: buildZip(entries), calls };
  },

  player: (data) => new JarFilePlayer(data),
};
