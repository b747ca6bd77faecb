// The conformance vectors, with the result that jinflate must give in each trailing-data mode.
import path from 'node:path';
import { type Entry, type JavaResult, VectorSet } from '../../src/conformance/manifest.js';
import { modelGzipOutcome } from './oracles.js';

export const TRAILING_DATA_MODES = ['lenient', 'gzip', 'strict'] as const;
export type TrailingDataMode = (typeof TRAILING_DATA_MODES)[number];

/** The manifest's names for the formats, as the `format` option spells them. */
export const FORMAT_OPTION = { gzip: 'gzip', zlib: 'deflate', raw: 'deflate-raw' } as const;

export interface Expected {
  /** The whole output or, if there is an error, every good byte before it. */
  output: Buffer;
  /** The exception's class, and the start of its message where the JDK gives one. */
  error: { name: string; message?: string } | null;
}

export interface Vector extends Omit<Entry, 'dictionary'> {
  bytes: Buffer;
  /** The preset dictionary to give to the decoder. */
  dictionary?: Buffer;
  /**
   * For the APIs that take a `dictionary` option. Those that mirror Java report a missing or wrong dictionary as
   * `jdk` records it, and not with the ZipException given here.
   */
  expected: Record<TrailingDataMode, Expected>;
  /** The same for the Java classes and their asynchronous twins, which ignore gzip's reserved flags. */
  expectedOfJava: Record<TrailingDataMode, Expected>;
}

export const VECTOR_FOLDER = path.join(__dirname, '../../conformance-vectors');
export const vectorSet = new VectorSet(VECTOR_FOLDER);

function errorOf({ error, needsDictionary }: JavaResult): Expected['error'] {
  if (needsDictionary || error?.class === 'IllegalArgumentException') return { name: 'ZipException' };
  return error && { name: error.class, message: error.message };
}

function modelled(bytes: Buffer, mode: TrailingDataMode): Expected {
  const { output, error } = modelGzipOutcome(bytes, mode);
  const [name, message] = error?.split(': ') ?? [];
  return { output: Buffer.from(output), error: error ? { name, message } : null };
}

function load(entry: Entry): Vector {
  const output = vectorSet.readOutput(entry.jdk);
  const lenient = { output, error: errorOf(entry.jdk) };
  const strict = { output, error: errorOf(entry.strict ?? entry.jdk) };
  const bytes = vectorSet.read(entry.file);
  const expectedOfJava = { lenient, gzip: entry.trailing?.kind === 'other' ? lenient : strict, strict };
  // The manifest has no record of these two rules, which the JDK does not have.
  if (entry.format === 'gzip' && entry.trailing && bytes[entry.trailing.offset] === 0) {
    expectedOfJava.gzip = modelled(bytes, 'gzip');
  }
  const expected = { ...expectedOfJava };
  if (entry.id.includes('reserved-flag'))
    for (const mode of TRAILING_DATA_MODES) expected[mode] = modelled(bytes, mode);
  const dictionary = entry.dictionary === undefined ? undefined : vectorSet.read(entry.dictionary);
  return { ...entry, bytes, dictionary, expected, expectedOfJava };
}

const isLarge = ({ jdk }: Entry): boolean => jdk.size > 2 ** 20;

/** All but the large ones, so that a test can afford to take each a byte at a time. */
export const vectors: Vector[] = vectorSet.manifest.vectors.filter((entry) => !isLarge(entry)).map(load);

/** Those with an output of several megabytes. */
export function largeVectors(): Vector[] {
  return vectorSet.manifest.vectors.filter(isLarge).map(load);
}

export function vectorsOf(format: Entry['format']): Vector[] {
  return vectors.filter((vector) => vector.format === format);
}
