// Builds dist/:
//   esm/          ES modules, a file for each source file, for bundlers and browsers
//   cjs/          what Node runs for both `require` and `import`, so that each class exists once; bundled to load fast
//   bin/          the commands
//   jinflate.mjs  the portable entry as one self-contained ES module
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const { version, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
const CORE = 'dist/cjs/core.js';
const NODE_ONLY_SOURCE = /^src[\\/](node|cli)[\\/]/;
const common = { bundle: true, target: 'es2022', logLevel: 'warning' };
const commonJs = { ...common, platform: 'node', format: 'cjs' };

/** The portable modules that the core bundle must export: the entry, and whatever the Node-only code imports. */
const coreModules = new Set(['src/index.ts']);

/** Bundles Node-only code, leaving all portable code to the one copy in the core bundle. */
async function bundleAgainstCore(entry, outfile) {
  const core = path.posix.relative(path.posix.dirname(outfile), CORE);
  const redirectToCore = ({ path: specifier, resolveDir }) => {
    const source = path.relative('.', path.resolve(resolveDir, specifier)).replace(/\.js$/, '.ts');
    if (NODE_ONLY_SOURCE.test(source) || !source.endsWith('.ts')) return undefined;
    coreModules.add(source.replaceAll('\\', '/'));
    return { path: core, external: true };
  };
  const plugin = { name: 'core', setup: (bundler) => bundler.onResolve({ filter: /^\.\.?\// }, redirectToCore) };
  await build({ ...commonJs, entryPoints: [entry], outfile, plugins: [plugin] });
}

function writeImportWrapper(folder) {
  const names = Object.keys(require(path.resolve(folder, 'index.js'))).join(', ');
  // Through `require`, Node does not have to scan the bundle for its exports.
  const lines = [
    "import { createRequire } from 'node:module';",
    `export const { ${names} } = createRequire(import.meta.url)('./index.js');`,
  ];
  writeFileSync(`${folder}/index.mjs`, `${lines.join('\n')}\n`);
  writeFileSync(`${folder}/index.d.mts`, "export * from './index.js';\n");
}

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');

const { metafile } = await build({
  ...common,
  entryPoints: ['src/index.ts'],
  outfile: 'dist/jinflate.mjs',
  format: 'esm',
  banner: { js: `/*! jinflate ${version}\n\n${readFileSync('LICENSE', 'utf8')}*/` },
  metafile: true,
});

await bundleAgainstCore('src/node/index.ts', 'dist/cjs/node/index.js');
for (const [name, outfile] of Object.entries(bin)) await bundleAgainstCore(`src/cli/${name}.ts`, outfile);
const contents = [...coreModules].map((module) => `export * from './${module}';`).join('\n');
await build({ ...commonJs, stdin: { contents, resolveDir: '.' }, outfile: CORE });

const publicExports = metafile.outputs['dist/jinflate.mjs'].exports.map((name) => `exports.${name} = core.${name};\n`);
writeFileSync('dist/cjs/index.js', `'use strict';\nconst core = require('./core.js');\n${publicExports.join('')}`);
writeImportWrapper('dist/cjs');
writeImportWrapper('dist/cjs/node');
