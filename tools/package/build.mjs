// Builds dist/:
//   esm/          ES modules, a file for each source file, for bundlers and browsers
//   cjs/          what Node runs for both `require` and `import`, so that each class exists once; and the types
//   bin/          the commands
//   jinflate.mjs  the portable entry as one self-contained ES module
//
// The bundles are made from tsc's output, not from the source: only tsc turns every `const enum` into literals.
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { buildCommonJs } from './build-commonjs.mjs';
import { buildSingleFile } from './build-single-file.mjs';

const { version, bin } = JSON.parse(readFileSync('package.json', 'utf8'));

function compile(config) {
  const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(config, {}, ts.sys);
  const program = ts.createProgram(fileNames, options);
  const problems = [...errors, ...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
  if (problems.length === 0) return;
  console.error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  process.exit(1);
}

rmSync('dist', { recursive: true, force: true });
compile('tsconfig.build.json');
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

await buildCommonJs(Object.keys(bin));
for (const file of Object.values(bin)) chmodSync(file, 0o755);
for (const folder of ['esm/cli', 'cjs/cli', 'esm/conformance', 'cjs/conformance'])
  rmSync(`dist/${folder}`, { recursive: true });
await buildSingleFile(`/*! jinflate ${version}\n\n${readFileSync('LICENSE', 'utf8')}*/`);
