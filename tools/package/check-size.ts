// Measures what an import costs in a minified, gzipped bundle of the built package, and fails above a ceiling.
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync, transformSync } from 'esbuild';
import { rollup } from 'rollup';

/**
 * Sizes are in bytes, by esbuild. A bundle that is over its `target` has a `ceiling` just above its present size, so
 * that it can't grow unseen. `without` is text that only other parts of the library have.
 */
const BUNDLES = [
  { names: 'gunzip', target: 6400, ceiling: 7150, without: ['Deflater', 'ZipEntry', 'BufferUnderflow'] },
  {
    names: 'GZIPInputStream, ByteArrayInputStream',
    target: 9300,
    ceiling: 10_100,
    without: ['Deflater', 'ZipEntry', 'BufferUnderflow'],
  },
  { names: 'gzip', target: 6000, without: ['Deflater', 'invalid distance', 'ZipEntry', 'BufferUnderflow'] },
];
const PEERS = [
  { from: 'pako', names: 'ungzip' },
  { from: 'fflate', names: 'gunzipSync' },
  { from: 'pako', names: 'gzip' },
  { from: 'fflate', names: 'gzipSync' },
];
/** What dist/jinflate.mjs may cost beside the package, for the wrappers that let it be shaken. */
const SINGLE_FILE_ALLOWANCE = 1.03;

function byEsbuild(names: string, from: string): { code: string; entry: string } {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: `export { ${names} } from '${from}';`, resolveDir: '.' },
    // The package's own `paths` would lead to the source.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    legalComments: 'none',
    format: 'esm',
    write: false,
    metafile: true,
  });
  return { code: outputFiles[0].text, entry: path.resolve(metafile.inputs['<stdin>'].imports[0].path) };
}

async function byRollup(names: string, entry: string): Promise<string> {
  const program = `export { ${names} } from ${JSON.stringify(entry)};`;
  const bundle = await rollup({
    input: 'program',
    // What its resolver plugin makes of `"sideEffects": false`.
    treeshake: { moduleSideEffects: false },
    plugins: [
      {
        name: 'program',
        resolveId: (id) => (id === 'program' ? id : null),
        load: (id) => (id === 'program' ? program : null),
      },
    ],
  });
  const { output } = await bundle.generate({ format: 'es' });
  return transformSync(output[0].code, { minify: true, format: 'esm', legalComments: 'none' }).code;
}

function sizeOf(code: string): number {
  return gzipSync(code, { level: 9 }).length;
}

function check(isRight: boolean, problem: string): void {
  if (isRight) return;
  console.error(`  ${problem}`);
  process.exitCode = 1;
}

async function report(names: string, from: string): Promise<string> {
  const { code, entry } = byEsbuild(names, from);
  console.log(
    `${names} from ${from}: ${sizeOf(code)} bytes by esbuild, ${sizeOf(await byRollup(names, entry))} by rollup`,
  );
  return code;
}

async function main(): Promise<void> {
  for (const { names, target, ceiling = target, without } of BUNDLES) {
    const code = await report(names, 'jinflate');
    if (sizeOf(code) > target) console.log(`  That misses the target of ${target}.`);
    check(sizeOf(code) <= ceiling, `That is over the ceiling of ${ceiling}.`);
    for (const text of without) check(!code.includes(text), `It holds ${text}.`);
    const fromSingleFile = await report(names, './dist/jinflate.mjs');
    check(sizeOf(fromSingleFile) <= SINGLE_FILE_ALLOWANCE * sizeOf(code), 'That is more than from the package.');
  }
  for (const { names, from } of PEERS) await report(names, from);
}

void main();
