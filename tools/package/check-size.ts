// Measures what an import costs in a minified, gzipped bundle of the built package, and fails above a ceiling.
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync, transformSync } from 'esbuild';
import { rollup } from 'rollup';

/** A `ceiling` is in bytes, by esbuild. `without` is text that only other parts of the library have. */
const BUNDLES = [
  { names: 'gunzip', ceiling: 7200, without: ['Deflater', 'ZipEntry', 'BufferUnderflow'] },
  {
    names: 'GZIPInputStream, ByteArrayInputStream',
    ceiling: 10_700,
    without: ['Deflater', 'ZipEntry', 'BufferUnderflow'],
  },
  { names: 'gzip', ceiling: 6750, without: ['Deflater', 'invalid distance', 'ZipEntry', 'BufferUnderflow'] },
  { names: 'readZip', ceiling: 19_400, without: ['Deflater', 'Manifest'] },
  { names: 'writeZip', ceiling: 12_000, without: ['invalid distance', 'Manifest'] },
  { names: 'AsyncZipFile', ceiling: 25_100, without: ['Deflater', 'Manifest'] },
];
/** These entries are not in the single file. */
const OTHER_ENTRIES = [
  { from: 'jinflate/lite', names: 'gunzip', ceiling: 2000 },
  { from: 'jinflate/lite', names: 'readZip', ceiling: 2900 },
  // Each has the whole script of the workers.
  { from: 'jinflate/parallel', names: 'gzip', ceiling: 39_000 },
  { from: 'jinflate/parallel', names: 'gunzip', ceiling: 41_000 },
  { from: 'jinflate/parallel', names: 'gzip, gunzip, writeZip, readZip', ceiling: 75_000 },
  { from: 'jinflate/pako', names: 'default', ceiling: 20_000 },
  { from: 'jinflate/pako', names: 'inflate', ceiling: 10_500 },
  { from: 'jinflate/pako', names: 'deflate', ceiling: 7800 },
];
const PEERS = [
  ...['default', 'inflate', 'deflate'].map((names) => ({ from: 'pako-2.2.0', names })),
  { from: 'pako', names: 'ungzip' },
  { from: 'fflate', names: 'gunzipSync' },
  { from: 'fflate', names: 'unzipSync' },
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
  for (const { names, ceiling, without } of BUNDLES) {
    const code = await report(names, 'jinflate');
    check(sizeOf(code) <= ceiling, `That is over the ceiling of ${ceiling}.`);
    for (const text of without) check(!code.includes(text), `It holds ${text}.`);
    const fromSingleFile = await report(names, './dist/jinflate.mjs');
    check(sizeOf(fromSingleFile) <= SINGLE_FILE_ALLOWANCE * sizeOf(code), 'That is more than from the package.');
  }
  for (const { names, from, ceiling } of OTHER_ENTRIES) {
    check(sizeOf(await report(names, from)) <= ceiling, `That is over the ceiling of ${ceiling}.`);
  }
  for (const { names, from } of PEERS) await report(names, from);
}

void main();
