import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ENTRIES } from '../tools/package/entries.cjs';

const ROOT = path.join(__dirname, '..');

function runInNode(program, type) {
  return JSON.parse(execFileSync(process.execPath, [`--input-type=${type}`], { cwd: ROOT, input: program }).toString());
}

/** In plain Node: the `name` of each export of the built package, if `import` and `require` give the same object. */
function builtNames(entry) {
  const program = `
    import { createRequire } from 'node:module';
    import * as imported from '${entry}';
    const required = '${entry}'.endsWith('.mjs') ? imported : createRequire(process.cwd() + '/')('${entry}');
    const names = Object.entries(imported).map(([key, value]) => [key, value === required[key] && (value.name ?? key)]);
    console.log(JSON.stringify(Object.fromEntries(names)));`;
  return runInNode(program, 'module');
}

describe('the built package', () => {
  it.each([...ENTRIES.map(({ specifier, index }) => [specifier, index]), ['./dist/jinflate.mjs', 'index']])(
    'has every export of %s under its own name',
    async (entry, index) => {
      const names = Object.keys(await import(`../src/${index}.js`));
      expect(builtNames(entry)).toEqual(Object.fromEntries(names.map((name) => [name, name])));
    },
  );

  it.each(ENTRIES)('leads each kind of user to its build of $specifier', ({ folder, index }) => {
    const { exports } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
    // As text, since the first condition that matches wins.
    expect(JSON.stringify(exports[folder ? `./${folder}` : '.'])).toBe(
      JSON.stringify({
        types: { import: `./dist/cjs/${index}.d.mts`, require: `./dist/cjs/${index}.d.ts` },
        module: `./dist/esm/${index}.js`,
        require: `./dist/cjs/${index}.js`,
        node: `./dist/cjs/${index}.mjs`,
        default: `./dist/esm/${index}.js`,
      }),
    );
  });

  it.each([
    ['gunzip', ['core', 'decode']],
    ['gzip', ['core', 'encode']],
    ['GZIPInputStream', ['core', 'decode', 'gzip-input-stream']],
  ])('loads only the files that %s needs, by require', (name, chunks) => {
    const program = `require('jinflate').${name}; console.log(JSON.stringify(Object.keys(require.cache)));`;
    const loaded = runInNode(program, 'commonjs').map((file) => path.basename(file, '.js'));
    expect(loaded.sort()).toEqual([...chunks, 'index'].sort());
  });

  it('lets a test replace an export, whether it has been loaded or not', () => {
    const program = `'use strict';
      const jinflate = require('jinflate');
      jinflate.gunzip;
      jinflate.gunzip = jinflate.gzip = 'stub';
      console.log(JSON.stringify([jinflate.gunzip, jinflate.gzip]));`;
    expect(runInNode(program, 'commonjs')).toEqual(['stub', 'stub']);
  });
});
