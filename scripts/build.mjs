// Builds dist/:
//   esm/          ES modules, a file for each source file, for bundlers and browsers
//   cjs/          what Node runs for both `require` and `import`, so that each class exists once; bundled to load fast
//   bin/          the commands
//   jinflate.mjs  the portable entry as one self-contained ES module
//
// The bundles are made from tsc's output, not from the source: only tsc turns every `const enum` into literals.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const { version, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
const ESM = 'dist/esm';
const CORE = 'dist/cjs/core.js';
const common = { bundle: true, target: 'es2022', logLevel: 'warning' };
const commonJs = { ...common, platform: 'node', format: 'cjs' };

/** The portable modules that the core bundle must export: the entry, and whatever the Node-only code imports. */
const coreModules = new Set(['index.js']);

/** Bundles Node-only code, leaving all portable code to the one copy in the core bundle. */
async function bundleAgainstCore(entry, outfile) {
  const core = path.posix.relative(path.posix.dirname(outfile), CORE);
  const redirectToCore = ({ path: specifier, resolveDir }) => {
    const module = path.relative(ESM, path.resolve(resolveDir, specifier)).replaceAll('\\', '/');
    if (/^(node|cli)\//.test(module)) return undefined;
    coreModules.add(module);
    return { path: core, external: true };
  };
  const plugin = { name: 'core', setup: (bundler) => bundler.onResolve({ filter: /^\.\.?\// }, redirectToCore) };
  await build({ ...commonJs, entryPoints: [`${ESM}/${entry}`], outfile, plugins: [plugin] });
}

/** Lets `import` reach the CommonJS entry in `folder`. */
function writeImportWrapper(folder) {
  const names = Object.keys(require(path.resolve(folder, 'index.js'))).join(', ');
  writeFileSync(`${folder}/index.mjs`, `import entry from './index.js';\nexport const { ${names} } = entry;\n`);
  writeFileSync(`${folder}/index.d.mts`, "export * from './index.js';\n");
}

rmSync('dist', { recursive: true, force: true });
const tsc = require.resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
writeFileSync(`${ESM}/package.json`, '{ "type": "module", "sideEffects": false }\n');

const { metafile } = await build({
  ...common,
  entryPoints: [`${ESM}/index.js`],
  outfile: 'dist/jinflate.mjs',
  format: 'esm',
  banner: { js: `/*! jinflate ${version}\n\n${readFileSync('LICENSE', 'utf8')}*/` },
  metafile: true,
});

await bundleAgainstCore('node/index.js', 'dist/cjs/node/index.js');
for (const [name, outfile] of Object.entries(bin)) await bundleAgainstCore(`cli/${name}.js`, outfile);
const contents = [...coreModules].map((module) => `export * from './${module}';`).join('\n');
await build({ ...commonJs, stdin: { contents, resolveDir: ESM }, outfile: CORE });

const publicExports = metafile.outputs['dist/jinflate.mjs'].exports.map((name) => `exports.${name} = core.${name};\n`);
writeFileSync('dist/cjs/index.js', `'use strict';\nconst core = require('./core.js');\n${publicExports.join('')}`);
writeImportWrapper('dist/cjs');
writeImportWrapper('dist/cjs/node');
for (const folder of [`${ESM}/cli`, 'dist/cjs/cli']) rmSync(folder, { recursive: true });
