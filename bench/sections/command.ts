import path from 'node:path';
import zlib from 'node:zlib';
import { findProgram } from '../../tools/shared/programs.js';
import { blend, type Sample } from '../corpus.js';
import { assertSame, medians, secondsOf } from '../measure.js';
import { run, temporaryFile } from '../processes.js';
import { RELEASE, releasedFolder } from '../released.js';
import { atLeast, printTable } from '../report.js';

export const COMMAND = 'dist/bin/jinflate.js';
export const COMMAND_COLUMNS = ['Work', 'ms', 'Against', 'ms', 'Ratio', 'Target'];
const ROUNDS = 5;

interface Program {
  name: string;
  words: string[];
  /** How many times as fast jinflate should be. */
  target?: number;
}

/** A shell's pipe, read by another process: Node would give its child a socket. */
function intoPipe(words: string[]): void {
  run('sh', ['-c', '"$@" | cat >/dev/null', 'sh', ...words]);
}

/** Rows that compare the first program with each of the others that is installed. */
export function comparePrograms(work: string, programs: Program[], check: (output: Buffer) => void): string[][] {
  const installed = programs.filter(({ words: [file] }) => file === process.execPath || findProgram(file));
  for (const program of programs) {
    if (!installed.includes(program)) console.log(`\n${program.name} is left out, since it is not installed.`);
  }
  for (const { words } of installed) check(run(words[0], words.slice(1)));
  const jobs = installed.map(
    ({ words }) =>
      (): number =>
        1000 * secondsOf(() => intoPipe(words)),
  );
  const [ours, ...others] = medians(ROUNDS, jobs);
  return installed
    .slice(1)
    .map(({ name, target }, i) => [
      work,
      ours.toFixed(0),
      name,
      others[i].toFixed(0),
      ...atLeast(others[i] / ours, target),
    ]);
}

/** The command, with its start-up, beside its last release, gzip and pigz. */
export function command(corpus: Sample[]): void {
  const large = blend(corpus, 200_000_000);
  const compressed = temporaryFile('large.gz', zlib.gzipSync(large));
  const decompressing = comparePrograms(
    'jinflate -c, 200 MB',
    [
      { name: 'jinflate', words: [process.execPath, COMMAND, '-c', compressed] },
      {
        name: RELEASE,
        words: [process.execPath, path.join(releasedFolder(), COMMAND), '-c', compressed],
        target: 0.95,
      },
      { name: 'gzip -dc', words: ['gzip', '-dc', compressed], target: 1.5 },
      { name: 'pigz -dc', words: ['pigz', '-dc', compressed] },
    ],
    (output) => assertSame(output, large),
  );

  const part = large.subarray(0, 20_000_000);
  const plain = temporaryFile('part', part);
  const compressing = comparePrograms(
    'jinflate -zc, 20 MB',
    [
      { name: 'jinflate', words: [process.execPath, COMMAND, '-zc', plain] },
      { name: 'gzip -c', words: ['gzip', '-c', plain] },
      { name: 'pigz -c, on all cores', words: ['pigz', '-c', plain] },
    ],
    (output) => assertSame(zlib.gunzipSync(output), part),
  );

  printTable('The command, into a pipe', COMMAND_COLUMNS, [...decompressing, ...compressing]);
}
