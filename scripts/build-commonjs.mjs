// Bundles dist/esm for Node. Every module lands in exactly one file. Parsing is half of a cold start, so the portable
// code is in two: the core, and the extras, which `require` loads only when one of their names is used.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const ESM = path.resolve('dist/esm');
const CORE = 'dist/cjs/core.js';
const EXTRAS = 'dist/cjs/extras.js';
/** The core is these modules and all that they import. */
const CORE_ROOTS = ['one-call/index.js', 'gzip/index.js', 'io/byte-array-input-stream.js', 'async/chunk-decoder.js'];
const NODE_ONLY = /^(node|cli)\//;

// Less text parses faster. Names stay, and lines stay short, for the sake of stack traces.
const compact = { minifyWhitespace: true, lineLimit: 120 };
const common = { ...compact, absWorkingDir: ESM, bundle: true, platform: 'node', target: 'es2022' };

function reexporting(modules) {
  return {
    stdin: { contents: [...modules].map((module) => `export * from './${module}';`).join('\n'), resolveDir: ESM },
  };
}

/** What some modules export, and all the modules that they need. */
async function survey(roots) {
  const { metafile } = await build({ ...common, ...reexporting(roots), format: 'esm', write: false, metafile: true });
  const modules = Object.keys(metafile.inputs).filter((input) => input !== '<stdin>');
  return { modules, names: Object.values(metafile.outputs)[0].exports };
}

/** `homeOf` gives the other file that a module lives in, or nothing if it is to be in this one. */
function bundle(outfile, input, homeOf) {
  const redirect = ({ path: specifier, resolveDir }) => {
    const home = homeOf(path.relative(ESM, path.resolve(resolveDir, specifier)).replaceAll('\\', '/'));
    return home && { path: `./${path.posix.relative(path.posix.dirname(outfile), home)}`, external: true };
  };
  const plugin = { name: 'homes', setup: (bundler) => bundler.onResolve({ filter: /^\.\.?\// }, redirect) };
  // Plain properties, in place of esbuild's getters, keep calls from one file to another fast.
  const footer = { js: 'module.exports = { ...module.exports };' };
  return build({ ...common, ...input, outfile: path.resolve(outfile), format: 'cjs', footer, plugins: [plugin] });
}

function writeMainEntry(names, coreNames) {
  const lines = names.map((name) =>
    coreNames.includes(name) ? `  ${name}: core.${name},` : `  get ${name}() { return extras().${name}; },`,
  );
  const start = [
    "'use strict';",
    "const core = require('./core.js');",
    'let loaded;',
    "const extras = () => (loaded ??= require('./extras.js'));",
  ];
  writeFileSync('dist/cjs/index.js', [...start, 'module.exports = {', ...lines, '};\n'].join('\n'));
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
  const { modules: coreModules } = await survey(CORE_ROOTS);
  const homeInCore = (module) => (coreModules.includes(module) ? CORE : undefined);
  const extraModules = new Set(['index.js']);
  const homeOfPortable = (module) => {
    if (NODE_ONLY.test(module) || homeInCore(module)) return homeInCore(module);
    extraModules.add(module);
    return EXTRAS;
  };

  await bundle('dist/cjs/node/index.js', { entryPoints: ['node/index.js'] }, homeOfPortable);
  for (const [name, file] of Object.entries(bin))
    await bundle(file, { entryPoints: [`cli/${name}.js`] }, homeOfPortable);
  await bundle(EXTRAS, reexporting(extraModules), homeInCore);
  await bundle(CORE, reexporting(coreModules), () => undefined);

  const { names } = await survey(['index.js']);
  writeMainEntry(names, (await survey(coreModules)).names);
  writeImportWrapper('dist/cjs', names);
  writeImportWrapper('dist/cjs/node', (await survey(['node/index.js'])).names);
}
