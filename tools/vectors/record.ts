// `npm run vectors`: builds every vector, runs gzip and JDK 25 on it, and writes manifest.json and data/ afresh.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { findJava25, javaVersion } from '../shared/jdk.js';
import {
  type Digest,
  digestOf,
  type Entry,
  type GzipResult,
  type JavaResult,
  javaSucceeded,
  type Manifest,
  MANIFEST_VERSION,
  outputFile,
  type Trailing,
} from '../../src/conformance/manifest.js';
import { gzipVersion, runGzip } from './gzip-program.js';
import { type JdkRun, runJdk } from './jdk-program.js';
import { builtRecipes } from './recipes/index.js';
import type { Recipe } from './recipes/recipe.js';
import { recipesWrittenByGzip } from './recipes/written-by-gzip.js';

const FOLDER = path.join(__dirname, '../../conformance-vectors');
const SUFFIXES = { gzip: 'gz', zlib: 'zz', raw: 'deflate' };

/** What to write, by path. Nothing is written until every vector has been recorded and checked. */
const files = new Map<string, Buffer | string>();
const repeatedOutputs: Record<string, string> = {};

function keepOutput(bytes: Buffer): Digest {
  const digest = digestOf(bytes);
  if (!repeatedOutputs[digest.sha256]) files.set(outputFile(digest), bytes);
  return digest;
}

/** Keeps one period of an output in place of the whole. */
function keepPeriod(bytes: Buffer, period: number): void {
  const start = bytes.subarray(0, period);
  if (!Buffer.alloc(bytes.length, start).equals(bytes)) throw new Error(`An output does not repeat after ${period}`);
  repeatedOutputs[digestOf(bytes).sha256] = outputFile(keepOutput(start));
}

function keepDictionary(bytes: Buffer): string {
  const file = `data/dictionary/${digestOf(bytes).sha256.slice(0, 12)}.bin`;
  files.set(file, bytes);
  return file;
}

function recordGzip(bytes: Buffer): GzipResult {
  const { status, output, message } = runGzip(['-dc'], bytes);
  return { status, ...(status === 1 ? digestOf(output) : keepOutput(output)), message };
}

/** Strict mode delivers the complete members, as the JDK does, and then objects to what follows them. */
function deriveStrict(jdk: JavaResult, { kind }: Trailing): JavaResult {
  return { ...jdk, error: { class: kind === 'cut-header' ? 'EOFException' : 'ZipException' } };
}

/** The builder and the two programs work independently, so a recipe that does not say what it means shows up here. */
function disagreement({ stream }: Recipe, entry: Entry, jdk: JdkRun): string | undefined {
  if (!jdk.output.equals(stream.content.subarray(0, jdk.output.length))) return 'the JDK decodes other bytes';
  if (javaSucceeded(jdk.result)) {
    if (entry.content?.sha256 !== jdk.result.sha256) return 'the JDK accepts it with another content';
  } else if (entry.rfc.verdict === 'accept' || entry.trailing) {
    return `the JDK rejects it: ${jdk.result.error?.message}`;
  }
  if (entry.rfc.verdict === 'accept' && entry.gzip) {
    if (entry.gzip.status !== 0 || entry.gzip.sha256 !== jdk.result.sha256)
      return `gzip differs: ${entry.gzip.message}`;
  }
  return entry.rfc.verdict !== 'reject' && !entry.content ? 'it may be accepted, but has no content' : undefined;
}

function record(recipe: Recipe, jdk: JdkRun): Entry {
  const { name, tests, section, verdict, stream } = recipe;
  const { format, bytes, content, alternative, dictionary, trailing, meaningless } = stream;
  const id = `${format}/${name}`;
  const file = `data/${id}.${SUFFIXES[format]}`;
  if (files.has(file)) throw new Error(`Two recipes are named ${id}`);
  files.set(file, bytes);
  if (stream.period) keepPeriod(content, stream.period);
  keepOutput(jdk.output);

  const entry: Entry = {
    id,
    format,
    file,
    dictionary: dictionary && keepDictionary(dictionary),
    tests,
    rfc: { section, verdict },
    content: meaningless ? null : keepOutput(content),
    alternative: alternative && keepOutput(alternative),
    losesData: stream.losesData ?? Boolean(meaningless),
    trailing,
    gzip: format === 'gzip' ? recordGzip(bytes) : undefined,
    jdk: jdk.result,
    strict: trailing && deriveStrict(jdk.result, trailing),
  };
  const problem = disagreement(recipe, entry, jdk);
  if (problem) throw new Error(`The recipe of ${id} is wrong: ${problem}`);
  return entry;
}

/** JSON with a line for each vector, so that `grep` and `diff` show whole entries. */
function serialize({ vectors, ...head }: Manifest): string {
  const lines = vectors.map((entry) => JSON.stringify(entry)).join(',\n');
  return `${JSON.stringify(head).slice(0, -1)},"vectors":[\n${lines}\n]}\n`;
}

function main(): void {
  const java = findJava25();
  const programs = { gzip: gzipVersion(), jdk: javaVersion(java) };
  const recipes = [...recipesWrittenByGzip(), ...builtRecipes];
  const runs = runJdk(
    java,
    recipes.map(({ stream }) => stream),
  );
  const vectors = recipes.map((recipe, index) => record(recipe, runs[index]));
  const manifest: Manifest = {
    version: MANIFEST_VERSION,
    verdicts: 'model-labelled',
    programs,
    repeatedOutputs,
    vectors,
  };
  files.set('manifest.json', serialize(manifest));

  rmSync(path.join(FOLDER, 'data'), { recursive: true, force: true });
  for (const [file, bytes] of files) {
    mkdirSync(path.dirname(path.join(FOLDER, file)), { recursive: true });
    writeFileSync(path.join(FOLDER, file), bytes);
  }
  console.log(`Recorded ${vectors.length} vectors with gzip ${programs.gzip} and JDK ${programs.jdk}.`);
}

try {
  main();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
