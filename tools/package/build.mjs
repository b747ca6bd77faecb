// Builds dist/:
//   esm/          ES modules, a file for each source file, for bundlers and browsers
//   cjs/          what Node runs for both `require` and `import`, so that each class exists once; and the types
//   bin/          the commands
//   jinflate.mjs  the portable entry as one self-contained ES module
//
// The bundles are made from tsc's output, not from the source: only tsc turns every `const enum` into literals.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildCommonJs } from './build-commonjs.mjs';
import { buildSingleFile } from './build-single-file.mjs';

const { version, bin } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

await buildSingleFile(`/*! jinflate ${version}\n\n${readFileSync('LICENSE', 'utf8')}*/`);
await buildCommonJs(Object.keys(bin));
for (const file of Object.values(bin)) chmodSync(file, 0o755);
for (const folder of ['dist/esm/cli', 'dist/cjs/cli']) rmSync(folder, { recursive: true });
