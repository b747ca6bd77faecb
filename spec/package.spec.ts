import { execFileSync } from 'node:child_process';
import path from 'node:path';
import * as portable from '../src/index.js';
import * as node from '../src/node/index.js';

/** In plain Node: the `name` of each export of the built package, if `import` and `require` give the same object. */
function builtNames(entry) {
  const program = `
    import { createRequire } from 'node:module';
    import * as imported from '${entry}';
    const required = '${entry}'.endsWith('.mjs') ? imported : createRequire(process.cwd() + '/')('${entry}');
    const names = Object.entries(imported).map(([key, value]) => [key, value === required[key] && value.name]);
    console.log(JSON.stringify(Object.fromEntries(names)));`;
  const options = { cwd: path.join(__dirname, '..'), input: program };
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module'], options).toString());
}

describe('the built package', () => {
  it.each([
    ['jinflate', portable],
    ['jinflate/node', node],
    ['./dist/jinflate.mjs', portable],
  ])('has every export of %s under its own name', (entry, source) => {
    expect(builtNames(entry)).toEqual(Object.fromEntries(Object.keys(source).map((name) => [name, name])));
  });
});
