// Builds dist/:
//   esm/          ES modules, a file for each source file, for bundlers and browsers
//   cjs/          what Node runs for both `require` and `import`, so that each class exists once; and the types
//   bin/          the commands
//   jinflate.mjs  the portable entry as one self-contained ES module
//
// The bundles are made from tsc's output, not from the source: only tsc turns every `const enum` into literals.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { buildCommonJs } from './build-commonjs.mjs';

const { version, bin } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

await build({
  entryPoints: ['dist/esm/index.js'],
  outfile: 'dist/jinflate.mjs',
  bundle: true,
  format: 'esm',
  target: 'es2022',
  banner: { js: `/*! jinflate ${version}\n\n${readFileSync('LICENSE', 'utf8')}*/` },
});
await buildCommonJs(bin);
for (const folder of ['dist/esm/cli', 'dist/cjs/cli']) rmSync(folder, { recursive: true });
