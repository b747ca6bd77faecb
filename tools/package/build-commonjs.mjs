// Bundles dist/esm for Node: the entries, and the commands.
import { chmodSync, writeFileSync } from 'node:fs';
import { transform } from 'esbuild';
import { rollup } from 'rollup';
import { chunker } from './chunks.mjs';
import { ENTRIES } from './entries.cjs';

/** V8 keeps this object as a hash table. On a literal, turning all the getters into values takes milliseconds. */
const EXPORTS = 'module.exports = exports = Object.setPrototypeOf(Object.create(null), Object.prototype);';

/** Defines a chunk's exports. Each is loaded when it is first read, and from then on is an ordinary property. */
const EXPORT_LAZILY = `function exportLazily(load, names) {
  let chunk;
  for (const [name, local] of Object.entries(names)) {
    const set = (value) => (Reflect.defineProperty(exports, name, { value, writable: true }), value);
    const get = () => set((chunk ??= load())[local]);
    Object.defineProperty(exports, name, { get, set, enumerable: true, configurable: true });
  }
}`;

/** Rewrites rollup's main entry, which loads every chunk and then copies their exports. */
const loadOnDemand = {
  name: 'load-on-demand',
  renderChunk(code, { fileName }) {
    if (fileName !== 'index.js') return null;
    const copies = [...code.matchAll(/^exports\.(\S+) = (\S+)\.(\S+);$/gm)];
    const calls = [...code.matchAll(/^const (\S+) = (require\(.*\));$/gm)].map(([, chunk, load]) => {
      const names = copies.filter(([, , from]) => from === chunk).map(([, name, , local]) => `${name}: '${local}'`);
      return `exportLazily(() => ${load}, { ${names.join(', ')} });`;
    });
    return ["'use strict';", EXPORTS, EXPORT_LAZILY, ...calls].join('\n');
  },
};

/** Less text parses faster. Names stay, and lines stay short, for the sake of stack traces. */
const removeWhitespace = {
  name: 'remove-whitespace',
  renderChunk: async (code) => (await transform(code, { minifyWhitespace: true, lineLimit: 120 })).code,
};

/** Lets `import` reach a CommonJS entry. Through `require`, Node need not start its scanner of CommonJS exports. */
function writeImportWrapper(index, names) {
  const code = [
    "import { createRequire } from 'node:module';",
    'const require = createRequire(import.meta.url);',
    "const entry = require('./index.js');",
    `export const { ${names.filter((name) => name !== 'default').join(', ')} } = entry;`,
  ];
  const types = ["export * from './index.js';"];
  if (names.includes('default')) {
    code.push('export default entry.default;');
    types.push("import entry from './index.js';", 'export default entry.default;');
  }
  writeFileSync(`dist/cjs/${index}.mjs`, `${code.join('\n')}\n`);
  writeFileSync(`dist/cjs/${index}.d.mts`, `${types.join('\n')}\n`);
}

/** Node has no `getBuiltinModule` before 20.16. A plain `require` would fail a bundler that takes this build for a page. */
const requireNodeModules = {
  name: 'require-node-modules',
  transform(code, id) {
    if (!id.endsWith('node-modules.js')) return null;
    return code.replaceAll('globalThis.process?.getBuiltinModule', '($& ?? module.require)');
  },
};

const INPUT = { external: /^node:/, treeshake: { moduleSideEffects: false }, plugins: [requireNodeModules] };
const OUTPUT = { format: 'cjs', generatedCode: { preset: 'es2015', symbols: false }, plugins: [removeWhitespace] };

/** Puts each module in exactly one file, so that each class exists once. Returns rollup's cache of parsed modules. */
export async function buildEntries() {
  const bundle = await rollup({
    ...INPUT,
    input: Object.fromEntries(ENTRIES.map(({ index }) => [index, `dist/esm/${index}.js`])),
    plugins: [...INPUT.plugins, loadOnDemand],
    onwarn(warning, warn) {
      // In CommonJS, a class would be undefined when its subclass is made.
      if (warning.code === 'CIRCULAR_CHUNK') throw new Error(warning.message);
      warn(warning);
    },
  });
  const { output } = await bundle.write({
    ...OUTPUT,
    dir: 'dist/cjs',
    exports: 'named',
    chunkFileNames: '[name].js',
    manualChunks: chunker(),
    hoistTransitiveImports: false,
  });
  for (const { index } of ENTRIES) {
    writeImportWrapper(index, output.find(({ fileName }) => fileName === `${index}.js`).exports);
  }
  return bundle.cache;
}

/** A command shares no object with a program, so it is one file with only what it uses, which starts soonest. */
export async function buildCommand(input, file, cache) {
  const bundle = await rollup({ ...INPUT, input, cache });
  await bundle.write({ ...OUTPUT, file });
  chmodSync(file, 0o755);
}
