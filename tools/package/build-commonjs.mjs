// Bundles dist/esm for Node. Every module lands in exactly one file. Loading is much of a cold start, so the portable
// code is in two parts, and `require` loads the second only when one of its names is used.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const ESM = path.resolve('dist/esm');
/** A part holds its roots and all that they import, less what an earlier part holds. */
const PARTS = {
  core: ['codec/index.js', 'gzip/index.js', 'io/byte-array-input-stream.js', 'codec/chunk-decoder.js'],
  extras: ['index.js'],
};
const NODE_ONLY = /^(node|cli)\//;

const common = { absWorkingDir: ESM, platform: 'node', target: 'es2022' };
const dryRun = { ...common, format: 'esm', outdir: 'unwritten', write: false, metafile: true };

/** The modules that `roots` need, less the folders' lists of public names, which hold no code. */
async function modulesUnder(roots) {
  const { metafile } = await build({ ...dryRun, entryPoints: roots, bundle: true });
  return Object.keys(metafile.inputs).filter((module) => path.basename(module) !== 'index.js');
}

/** A map from each module to the names that it exports. */
async function exportsOf(modules) {
  const { metafile } = await build({ ...dryRun, entryPoints: modules, bundle: true });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
}

/** An entry with plain properties: esbuild's own getters are slow both to set up and to call through. */
function entryExporting(exports) {
  const imports = [...exports].map(([module, names]) => `import { ${names} } from './${module}';`);
  const contents = `${imports.join('\n')}\nmodule.exports = { ${[...exports.values()].flat()} };`;
  return { stdin: { contents, resolveDir: ESM } };
}

/** `homeOf` gives the other file that a module lives in, or nothing if it is to be in this one. */
function bundle(outfile, input, homeOf) {
  const redirect = ({ path: specifier, resolveDir }) => {
    const home = homeOf(path.relative(ESM, path.resolve(resolveDir, specifier)).replaceAll('\\', '/'));
    return home && { path: `./${path.posix.relative(path.posix.dirname(outfile), home)}`, external: true };
  };
  return build({
    ...common,
    ...input,
    outfile: path.resolve(outfile),
    bundle: true,
    format: 'cjs',
    banner: { js: "'use strict';" },
    // Less text parses faster. Names stay, and lines stay short, for the sake of stack traces.
    minifyWhitespace: true,
    lineLimit: 120,
    plugins: [{ name: 'homes', setup: (bundler) => bundler.onResolve({ filter: /^\.\.?\// }, redirect) }],
  });
}

function writeMainEntry(names, partOfName) {
  const lines = [
    "'use strict';",
    "const core = require('./core.js');",
    'let extras;',
    'module.exports = {',
    ...names.map((name) => {
      const part = partOfName(name);
      if (part === 'core') return `  ${name}: core.${name},`;
      return `  get ${name}() { return (${part} ??= require('./${part}.js')).${name}; },`;
    }),
    '};\n',
  ];
  writeFileSync('dist/cjs/index.js', lines.join('\n'));
}

/** Lets `import` reach a CommonJS entry. Through `require`, Node need not start its scanner of CommonJS exports. */
function writeImportWrapper(folder, names) {
  const lines = [
    "import { createRequire } from 'node:module';",
    'const require = createRequire(import.meta.url);',
    `export const { ${names.join(', ')} } = require('./index.js');\n`,
  ];
  writeFileSync(`${folder}/index.mjs`, lines.join('\n'));
  writeFileSync(`${folder}/index.d.mts`, "export * from './index.js';\n");
}

/** `bin` maps each command's name to its file. */
export async function buildCommonJs(bin) {
  const parts = [];
  const partOf = (module) => parts.find(({ exports }) => exports.has(module));
  for (const [name, roots] of Object.entries(PARTS)) {
    const modules = (await modulesUnder(roots)).filter((module) => !partOf(module));
    parts.push({ name, file: `dist/cjs/${name}.js`, exports: await exportsOf(modules) });
  }
  for (const part of parts) {
    const homeOf = (module) => (partOf(module) === part ? undefined : partOf(module).file);
    await bundle(part.file, entryExporting(part.exports), homeOf);
  }

  const homeOf = (module) => (NODE_ONLY.test(module) ? undefined : partOf(module).file);
  await bundle('dist/cjs/node/index.js', { entryPoints: ['node/index.js'] }, homeOf);
  for (const [name, file] of Object.entries(bin)) await bundle(file, { entryPoints: [`cli/${name}.js`] }, homeOf);

  const entries = await exportsOf(['index.js', 'node/index.js']);
  const partOfName = (name) => parts.find(({ exports }) => [...exports.values()].flat().includes(name)).name;
  writeMainEntry(entries.get('index.js'), partOfName);
  writeImportWrapper('dist/cjs', entries.get('index.js'));
  writeImportWrapper('dist/cjs/node', entries.get('node/index.js'));
}
