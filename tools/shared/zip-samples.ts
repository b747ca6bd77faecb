// Valid archives and manifests, made without jinflate. `scale` bounds their size, roughly.
import type { Random } from './random.js';
import { rawSample } from './samples.js';
import { type EntryRecipe, extraBlock, numbers, buildZip } from './builder/zip.js';

export const ENTRY_NAMES = ['a', 'b.txt', 'dir/', 'dir/c', 'café', '😀'];

export interface ZipSample {
  data: Buffer;
  /** The length of each entry's content. */
  sizes: number[];
}

function randomExtra(random: Random): Buffer {
  const blocks = Array.from({ length: random.below(3) }, () =>
    random.pick([
      () => extraBlock(0x5455, Buffer.of(random.below(8)), random.bytes(4 * random.below(4))),
      () => extraBlock(0x000a, numbers(2, 0, 0, 1, 24), random.bytes(24)),
      () => extraBlock(0xcafe, random.bytes(random.below(6))),
    ])(),
  );
  return Buffer.concat(blocks);
}

function randomEntry(random: Random, scale: number, name: string): EntryRecipe & { plain: Buffer } {
  const stored = { method: 0, plain: random.bytes(random.size(scale + 1) - 1) };
  const descriptor = random.pick([undefined, undefined, 'signed', 'bare'] as const);
  return {
    name,
    ...(random.oneIn(3) ? stored : { ...rawSample(random, scale), descriptor }),
    flags: random.pick([0, 0x800]),
    dosTime: random.below(2 ** 32),
    extra: randomExtra(random),
    comment: random.pick(['', '', 'naïve']),
    zip64: random.oneIn(4),
  };
}

function archiveOf(random: Random, entries: (EntryRecipe & { plain: Buffer })[]): ZipSample {
  const comment = random.pick(['', '', 'été', 'PK\x05\x06'.padEnd(30, '.')]);
  return { data: buildZip(entries, { comment, zip64: random.oneIn(4) }), sizes: entries.map((e) => e.plain.length) };
}

function randomEntries(random: Random, scale: number): (EntryRecipe & { plain: Buffer })[] {
  return random.sample(ENTRY_NAMES, random.between(1, 3)).map((name) => randomEntry(random, scale, name));
}

export function zipSample(random: Random, scale: number): ZipSample {
  return archiveOf(random, randomEntries(random, scale));
}

/** An archive with a manifest in any of the places where one is looked for, or is not. */
export function jarSample(random: Random, scale: number, manifest: Buffer): ZipSample {
  const [directory, index, other] = ['META-INF/', 'META-INF/INDEX.LIST', 'first'];
  const before = random.pick([[], [], [directory], [directory], [index], [directory, index], [other]]);
  return archiveOf(random, [
    ...before.map((name) => ({ name, plain: Buffer.alloc(0) })),
    { name: random.pick(['META-INF/MANIFEST.MF', 'meta-inf/Manifest.mf']), plain: manifest },
    ...randomEntries(random, scale),
  ]);
}

/** A manifest with any line endings, and values folded at any byte. */
export function manifestSample(random: Random, scale: number): Buffer {
  const newline = random.pick(['\r\n', '\r\n', '\n', '\r']);
  const header = (name: string, value: string): string => {
    const pieces = Buffer.from(value)
      .toString('latin1')
      .match(new RegExp(`.{1,${random.size(60)}}`, 'g'));
    return `${name}: ${pieces?.join(`${newline} `) ?? ''}${newline}`;
  };
  const attributes = (): string[] =>
    Array.from({ length: random.below(4) }, () => {
      const words = Array.from({ length: random.size(Math.ceil(scale / 4)) - 1 }, () => random.pick(ENTRY_NAMES));
      return header(random.pick(['Main-Class', 'MAIN-class', 'X_1', 'Name', 'Signature-Version']), words.join(': '));
    });
  const main = [...(random.oneIn(5) ? [] : [header('Manifest-Version', '1.0')]), ...attributes()];
  const sections = Array.from({ length: random.below(4) }, () => [
    newline.repeat(random.size(2)),
    header(random.pick(['Name', 'NAME']), random.pick(ENTRY_NAMES)),
    ...attributes(),
  ]);
  return Buffer.from([...main, ...sections.flat()].join(''), 'latin1');
}
