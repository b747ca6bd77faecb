// Bundles dist/esm for Node, each module into exactly one file. Loading is much of a cold start, so `require` loads
// the decoders first, and the rest only when one of its names is used.
import { writeFileSync } from 'node:fs';
import { transform } from 'esbuild';
import { rollup } from 'rollup';

/** These modules, with all that they import, make up core.js. */
const CORE = [
  'codec/decompress',
  'codec/gunzip',
  'codec/inflate',
  'gzip/gzip-input-stream',
  'io/byte-array-input-stream',
];

/** Less text parses faster. Names stay, and lines stay short, for the sake of stack traces. */
const removeWhitespace = {
  name: 'remove-whitespace',
  renderChunk: async (code) => (await transform(code, { minifyWhitespace: true, lineLimit: 120 })).code,
};

function writeMainEntry(names, coreNames) {
  const property = (name) =>
    coreNames.includes(name)
      ? `${name}: core.${name}`
      : `get ${name}() { return (all ??= require('./all.js')).${name}; }`;
  const lines = [
    "'use strict';",
    "const core = require('./core.js');",
    'let all;',
    'module.exports = {',
    ...names.map((name) => `  ${property(name)},`),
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

export async function buildCommonJs(commands) {
  const bundle = await rollup({
    input: {
      'cjs/all': 'dist/esm/index.js',
      'cjs/node/index': 'dist/esm/node/index.js',
      ...Object.fromEntries(
        commands.map((name) => [`bin/${name}`, `dist/esm/${name === 'jinflate' ? 'cli' : 'conformance'}/${name}.js`]),
      ),
    },
    external: /^node:/,
    treeshake: { moduleSideEffects: false },
    plugins: [removeWhitespace],
  });
  const { output } = await bundle.write({
    dir: 'dist',
    format: 'cjs',
    chunkFileNames: 'cjs/[name].js',
    manualChunks: { core: CORE.map((module) => `dist/esm/${module}.js`) },
    generatedCode: { preset: 'es2015', symbols: false },
    hoistTransitiveImports: false,
  });
  const exportsOf = (file) => output.find(({ fileName }) => fileName === file).exports;
  writeMainEntry(exportsOf('cjs/all.js'), exportsOf('cjs/core.js'));
  writeImportWrapper('dist/cjs', exportsOf('cjs/all.js'));
  writeImportWrapper('dist/cjs/node', exportsOf('cjs/node/index.js'));
}
