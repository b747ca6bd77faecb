import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

export interface Sample {
  name: string;
  data: Buffer;
}

const MAX_SAMPLE_SIZE = 4_000_000;
const TYPESCRIPT_FILES = [
  'typescript.js',
  'lib.dom.d.ts',
  'lib.es5.d.ts',
  'de/diagnosticMessages.generated.json',
  'ja/diagnosticMessages.generated.json',
];

/** The files of a folder, less its README and licence. */
export function folderCorpus(folder: string): Sample[] {
  const corpus = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && !/^(README|LICEN[CS]E)/i.test(entry.name))
    .map(({ name }) => ({ name, data: readFileSync(path.join(folder, name)) }))
    .filter(({ data }) => data.length > 0);
  if (corpus.length === 0) throw new Error(`${folder} has no files to measure on`);
  return corpus;
}

/** The running Node's executable, from a quarter of the way in. Some builds are a stub that loads a shared library. */
export function nodeExecutable(): Buffer {
  const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
  const executable = readFileSync(sharedObjects.find((file) => /libnode\b/.test(file)) ?? process.execPath);
  return executable.subarray(executable.length >> 2);
}

/** Source, JSON and machine code that every checkout has. */
export function ownCorpus(): Sample[] {
  const lib = path.dirname(require.resolve('typescript'));
  return [
    ...TYPESCRIPT_FILES.map((name) => ({ name, data: readFileSync(path.join(lib, name)) })),
    { name: 'the Node executable', data: nodeExecutable() },
  ].map(({ name, data }) => ({ name, data: data.subarray(0, MAX_SAMPLE_SIZE) }));
}

/** `count` different pieces of `size` bytes, taken from each file in turn. */
export function slices(corpus: Sample[], size: number, count: number): Buffer[] {
  return Array.from({ length: count }, (_, i) => {
    const { data } = corpus[i % corpus.length];
    const start = Math.floor((i / count) * Math.max(data.length - size, 0));
    return data.subarray(start, start + size);
  });
}

/** `size` bytes, made of equal shares of all the files, over and over. */
export function blend(corpus: Sample[], size: number): Buffer {
  const share = Math.min(Math.ceil(size / corpus.length), 400_000);
  return Buffer.alloc(size, Buffer.concat(slices(corpus, share, corpus.length)));
}
