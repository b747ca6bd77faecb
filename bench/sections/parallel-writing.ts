// Compressing and zip on worker threads: the functions, the command and the stream.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import * as fflate from 'fflate';
import * as plain from 'jinflate';
import * as parallel from 'jinflate/parallel';
import { findProgram } from '../../tools/shared/programs.js';
import { assertSame, medians, secondsOf } from '../measure.js';
import { called, cpuSeconds, smallCall } from '../parallel-calls.js';
import { run, runChild, temporaryFile } from '../processes.js';
import { atLeast, atMost, printTable, times } from '../report.js';

type Files = [string, Uint8Array][];

const SIZE = 30e6;
const ROUNDS = 5;

/** One way to do a large job. */
interface Way<Result> {
  name: string;
  run(): Result | Promise<Result>;
  /** How many times as fast as the first way it should be. */
  target?: number;
}

/** Real files, large and small: 30 MB of the compiler and the linter that every checkout has. */
function realFiles(): Files {
  const files: Files = [];
  let size = 0;
  for (const name of ['eslint', '@types/node', 'rollup', 'typescript', 'prettier']) {
    const folder = path.dirname(require.resolve(`${name}/package.json`));
    for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
      if (!entry.isFile() || size >= SIZE) continue;
      const data = readFileSync(path.join(entry.parentPath, entry.name));
      files.push([`${files.length}/${entry.name}`, data]);
      size += data.length;
    }
  }
  return files;
}

const joined = (files: Files): Buffer => Buffer.concat(files.map(([, data]) => data));

/** A row for each way, by its best run. They alternate; fflate, whose calls are slow, runs only twice. */
async function compare<Result>(
  work: string,
  ways: Way<Result>[],
  check: (result: Result) => void,
): Promise<string[][]> {
  const best = ways.map(() => ({ seconds: Infinity, share: NaN }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, way] of ways.entries()) {
      if (round > 1 && way.name.startsWith('fflate')) continue;
      const [start, before] = [performance.now(), cpuSeconds()];
      const result = await way.run();
      const [seconds, after] = [(performance.now() - start) / 1000, cpuSeconds()];
      if (seconds < best[i].seconds) best[i] = { seconds, share: (after[0] - before[0]) / (after[1] - before[1]) };
      if (round === 0) check(result);
    }
  }
  return ways.map(({ name, target }, i) => [
    work,
    name,
    (1000 * best[i].seconds).toFixed(0),
    ...atLeast(best[0].seconds / best[i].seconds, target),
    `${(100 * best[i].share).toFixed(0)}%`,
  ]);
}

const COLUMNS = ['Work', 'By', 'ms', 'Speed', 'Target', "The calling thread's share of CPU"];

export async function parallelGzip(): Promise<void> {
  const data = joined(realFiles());
  const rows = await compare<Uint8Array>(
    `gzip, ${(data.length / 1e6).toFixed(0)} MB`,
    [
      { name: 'jinflate', run: () => plain.gzip(data) },
      { name: 'jinflate/parallel', run: () => parallel.gzip(data), target: 1.6 },
      { name: 'node:zlib, asynchronous', run: () => promisify(zlib.gzip)(data, { chunkSize: 2 ** 20 }) },
      { name: 'fflate, asynchronous', run: () => called((done) => fflate.gzip(data, done)) },
    ],
    (result) => assertSame(zlib.gunzipSync(result), data),
  );
  printTable('Compressing on worker threads', COLUMNS, rows);

  const growth = 100 * ((await parallel.gzip(data)).length / plain.gzip(data).length - 1);
  const small = data.subarray(0, 1024);
  const files: Files = [['a', small]];
  const archive = plain.writeZip(files);
  const gzipped = (result: Uint8Array): void => assertSame(zlib.gunzipSync(result), small);
  const zipped = (result: Uint8Array): void => assertSame(fflate.unzipSync(result).a, small);
  printTable(
    'The cost of jinflate/parallel, against the plain function',
    ['Work', 'Measured', 'Target'],
    [
      ["The growth of gzip's output", ...atMost(growth, 0.2, '%')],
      await smallCall(
        'gzip',
        () => plain.gzip(small),
        () => parallel.gzip(small),
        gzipped,
      ),
      await smallCall(
        'writeZip',
        () => plain.writeZip(files),
        () => parallel.writeZip(files),
        zipped,
      ),
      await smallCall(
        'readZip',
        () => plain.readZip(archive),
        () => parallel.readZip(archive),
        (read) => assertSame(read.get('a') as Uint8Array, small),
      ),
    ],
  );
}

export async function parallelZip(): Promise<void> {
  const mixed = realFiles();
  const whole = joined(mixed);
  const small: Files = Array.from({ length: whole.length >> 12 }, (_, i) => [
    `file-${i}`,
    whole.subarray(i << 12, (i + 1) << 12),
  ]);
  const rows = [];
  for (const [files, kind] of [
    [mixed, 'real files'],
    [small, 'files of 4 KiB'],
  ] as const) {
    const [tree, expected, archive] = [Object.fromEntries(files), joined(files), plain.writeZip(files)];
    const check = (read: Files): void => assertSame(joined(read), expected);
    const writers: Way<Uint8Array>[] = [
      { name: 'jinflate', run: () => plain.writeZip(files) },
      { name: 'jinflate/parallel', run: () => parallel.writeZip(files), target: 1.5 },
      { name: 'fflate, asynchronous', run: () => called((done) => fflate.zip(tree, done)) },
    ];
    const readers: Way<Files>[] = [
      { name: 'jinflate', run: () => [...plain.readZip(archive)] },
      { name: 'jinflate/parallel', run: async () => [...(await parallel.readZip(archive))], target: 1.2 },
      {
        name: 'fflate, asynchronous',
        async run() {
          const read = await called<fflate.Unzipped>((done) => fflate.unzip(archive, done));
          return files.map(([name]) => [name, read[name]]);
        },
      },
    ];
    const what = `${files.length} ${kind}`;
    rows.push(
      ...(await compare(`writeZip, ${what}`, writers, (made) => check(Object.entries(fflate.unzipSync(made))))),
    );
    rows.push(...(await compare(`readZip, ${what}`, readers, check)));
  }
  printTable('Zip on worker threads, 30 MB', COLUMNS, rows);
}

/** Whole processes, from a file into a pipe. */
export function parallelCommand(): void {
  if (!findProgram('pigz')) return console.log('\nThe command is not compared with pigz, which is not installed.');
  const data = Buffer.alloc(200e6, joined(realFiles()));
  const file = temporaryFile('large', data);
  const programs = [
    [process.execPath, 'dist/bin/jinflate.js', '-zc', file],
    ['pigz', '-c', file],
  ];
  const outputs: Buffer[] = [];
  const jobs = programs.map(
    ([name, ...args], i) =>
      () =>
        secondsOf(() => (outputs[i] = run(name, args))),
  );
  const [ours, pigz] = medians(3, jobs);
  for (const output of outputs) assertSame(zlib.gunzipSync(output), data);
  printTable(
    'The command against pigz, on all cores',
    ['Work', 'ms', "pigz's ms", 'Speed', 'Target', 'Size'],
    [
      [
        'jinflate -zc, 200 MB',
        (1000 * ours).toFixed(0),
        (1000 * pigz).toFixed(0),
        ...atLeast(pigz / ours, 1.5),
        times(outputs[0].length / outputs[1].length),
      ],
    ],
  );
}

export function parallelStreamMemory(): void {
  const [threads, atRest, early, late] = runChild('parallel-deflate-memory', []);
  printTable(
    '5 GiB through the parallel DeflateStream, with a slow reader',
    ['Peak resident memory', 'Measured', 'Target'],
    [
      [
        `Its growth, for each of ${threads} workers and the calling thread`,
        ...atMost((late - atRest) / (threads + 1) / 1e6, 64, ' MB'),
      ],
      ['At the end, against that after 1 GiB', ...atMost(late / early, 1.2, '×')],
    ],
  );
}
