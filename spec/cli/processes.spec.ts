import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { deflateRaw } from 'jinflate/parallel';
import { bulk, isSame, PIECE } from '../parallel/compress-support.js';
import { bytes, create, jinflate, tree, useEmptyFolder } from './harness.js';

const COMMAND = path.join(__dirname, '../../dist/bin/jinflate.js');
const COUNT_WORKERS = `let count = 0;
process.on('worker', () => count++).on('exit', () => require('fs').writeFileSync('count', String(count)));`;

useEmptyFolder();

/** Runs the built command, and returns its output and the number of workers that it started. */
function runBuilt(args, input?) {
  fs.writeFileSync('count-workers.cjs', COUNT_WORKERS);
  const output = execFileSync(process.execPath, ['-r', './count-workers.cjs', COMMAND, ...args], { input });
  return { output, workers: Number(fs.readFileSync('count', 'utf8')) };
}

describe('jinflate -z -p', () => {
  it('starts as many workers as it may for a large input, and none for a small one, with the same output', async () => {
    const data = bulk(22 * PIECE);
    create({ large: data, small: bulk(4 * PIECE) });
    const runs = [
      runBuilt(['-znc', '-p3', 'large']),
      runBuilt(['-znc', '--processes=1', 'large']),
      runBuilt(['-zn', '-p', '2'], data),
    ];
    expect(runs.map(({ workers }) => workers)).toEqual([3, 0, 2]);
    expect(runs.every(({ output }) => isSame(output, runs[0].output))).toBe(true);
    expect(isSame(gunzipSync(runs[0].output), data)).toBe(true);
    expect(runBuilt(['-zc', '-p3', 'small']).workers).toBe(0);
  });

  it('writes the bytes of jinflate/parallel', async () => {
    const data = bulk(PIECE + 1);
    const { stdout } = await jinflate('-z --format deflate-raw', { stdin: data });
    expect(isSame(bytes(stdout), await deflateRaw(data))).toBe(true);
  });

  it('reads no more of a file that has failed, and goes on to the next', async () => {
    create({ a: bulk(20 * PIECE), b: 'text' });
    const { status, stderr } = await jinflate('-z -p4 --max-output 100 a b');
    expect([status, stderr.split('\n').length, Object.keys(tree())]).toEqual([1, 2, ['a', 'b.gz']]);
    expect(`${gunzipSync(fs.readFileSync('b.gz'))}`).toBe('text');
  });

  it.each(['0', '-1', '1.5', 'x'])('refuses %s processes', async (text) => {
    const { status, stderr } = await jinflate(`-z -p ${text}`);
    expect([status, stderr]).toEqual([1, `jinflate: invalid number of processes '${text}'; try 'jinflate --help'\n`]);
  });
});
