// Builds dist/:
//   esm/          ES modules, a file for each source file, for bundlers and browsers
//   cjs/          what Node runs for both `require` and `import`, so that each class exists once; and the types
//   bin/          the commands
//   jinflate.mjs  the portable entry as one self-contained ES module
//   worker.js     the script of the workers
//
// The bundles are made from tsc's output, not from the source: only tsc turns every `const enum` into literals.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildCommand, buildEntries } from './build-commonjs.mjs';
import { buildSingleFile } from './build-single-file.mjs';
import { buildWorker } from './build-worker.mjs';
import { compile } from './compile.cjs';

/** Each command's folder of src/. */
const COMMANDS = { jinflate: 'cli', 'jinflate-conformance': 'conformance' };

const { version, bin } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
compile('tsconfig.build.json');
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

const banner = `/*! jinflate ${version}\n\n${readFileSync('LICENSE', 'utf8')}*/`;
await buildWorker(banner);
const cache = await buildEntries();
await buildSingleFile(banner, cache);
for (const [name, folder] of Object.entries(COMMANDS)) {
  await buildCommand(`dist/esm/${folder}/${name}.js`, bin[name], cache);
  for (const build of ['esm', 'cjs']) rmSync(`dist/${build}/${folder}`, { recursive: true });
}
