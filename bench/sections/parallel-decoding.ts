// Decoding one file on several threads: the function, the worst inputs, the command and the stream.
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import * as fflate from 'fflate';
import * as plain from 'jinflate';
import * as parallel from 'jinflate/parallel';
import { flushedBlocks, gzipAround } from '../gzip-parts.js';
import { bgzf, executable, fastq, LARGE_SIZE, logs, sourceTree } from '../large-files.js';
import { assertSame, geometricMean } from '../measure.js';
import { called, cpuSeconds, smallCall } from '../parallel-calls.js';
import { runChild, temporaryFile } from '../processes.js';
import { atLeast, atMost, printTable, times } from '../report.js';
import { COMMAND, COMMAND_COLUMNS, comparePrograms } from './command.js';

const ROUNDS = 5;

type Decode = (file: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** In seconds. */
interface Cost {
  time: number;
  ownCpu: number;
  allCpu: number;
}

const gzip = promisify(zlib.gzip);

/** The least cost of each decoder, over rounds in which they alternate. */
async function costs(file: Buffer, data: Buffer, decoders: Decode[], rounds = ROUNDS): Promise<Cost[]> {
  const least = decoders.map(() => ({ time: Infinity, ownCpu: Infinity, allCpu: Infinity }));
  for (let round = 0; round < rounds; round++) {
    for (const [i, decode] of decoders.entries()) {
      const [start, [ownBefore, allBefore]] = [performance.now(), cpuSeconds()];
      const output = await decode(file);
      const [end, [own, all]] = [performance.now(), cpuSeconds()];
      least[i].time = Math.min(least[i].time, (end - start) / 1000);
      least[i].ownCpu = Math.min(least[i].ownCpu, own - ownBefore);
      least[i].allCpu = Math.min(least[i].allCpu, all - allBefore);
      if (round === 0) assertSame(output, data);
    }
  }
  return least;
}

/** Each part of a cost, as a multiple of plain `gunzip`'s. */
async function againstPlain(file: Buffer, data: Buffer, pool?: parallel.WorkerPool, rounds?: number): Promise<Cost> {
  const [one, ours] = await costs(file, data, [plain.gunzip, (bytes) => parallel.gunzip(bytes, { pool })], rounds);
  return { time: ours.time / one.time, ownCpu: ours.ownCpu / one.allCpu, allCpu: ours.allCpu / one.allCpu };
}

function meanOf(all: Cost[]): Cost {
  const mean = (part: keyof Cost): number => geometricMean(all.map((cost) => cost[part]));
  return { time: mean('time'), ownCpu: mean('ownCpu'), allCpu: mean('allCpu') };
}

let samples: Promise<{ name: string; data: Buffer; file: Buffer }[]> | undefined;

function largeFiles(): NonNullable<typeof samples> {
  const makers = { 'A source tree': sourceTree, Logs: logs, 'An executable': executable, FASTQ: fastq };
  return (samples ??= Promise.all(
    Object.entries(makers).map(async ([name, make]) => {
      const data = make();
      // At level 6, zlib would take 20 s over FASTQ.
      return { name, data, file: await gzip(data, { level: make === fastq ? 4 : 6, chunkSize: LARGE_SIZE }) };
    }),
  ));
}

export async function parallelGunzip(): Promise<void> {
  const files = await largeFiles();
  const row = (name: string, { time, allCpu, ownCpu }: Cost, target: number): string[] => [
    name,
    ...atLeast(1 / time, target),
    ...atMost(allCpu, 1.7, '×'),
    ...atMost(ownCpu, 0.35, '×'),
  ];
  const measured = [];
  for (const { file, data } of files) measured.push(await againstPlain(file, data));
  const [tree] = files;
  printTable(
    'The parallel gunzip against the plain one, on 100 MB',
    ['Data', 'Speed', 'Target', 'CPU of all threads', 'Target', 'CPU of the calling thread', 'Target'],
    [
      ...measured.map((cost, i) => row(files[i].name, cost, 0.95)),
      row('Their geometric mean', meanOf(measured), 1.15),
      row('The source tree as BGZF', await againstPlain(bgzf(tree.data), tree.data), 1.3),
    ],
  );
}

/** More threads guess at more of the file, so the shares are those of four, however many cores run them. */
export async function parallelGunzipEstimate(): Promise<void> {
  const pool = new parallel.WorkerPool({ threads: 4 });
  const measured = [];
  for (const { file, data } of await largeFiles()) measured.push(await againstPlain(file, data, pool, 4));
  await pool.close();
  const { allCpu, ownCpu } = meanOf(measured);
  printTable(
    `An estimate, not a measurement: from CPU of ${times(allCpu)} in all, and ${times(ownCpu)} on the calling thread`,
    ['Cores', 'Estimated speed against plain gunzip'],
    [4, 8, 16].map((cores) => [String(cores), times(1 / Math.max(allCpu / cores, ownCpu))]),
  );
}

export async function parallelGunzipPeers(): Promise<void> {
  const data = sourceTree();
  const peers: Record<string, Decode> = {
    'jinflate/parallel': (file) => parallel.gunzip(file),
    'node:zlib, asynchronous': (file) => promisify(zlib.gunzip)(file),
    'the same, with a chunkSize of 1 MiB': (file) => promisify(zlib.gunzip)(file, { chunkSize: 2 ** 20 }),
    'fflate, asynchronous': (file) => called((done) => fflate.gunzip(file, done)),
  };
  const [one, ...others] = await costs(await gzip(data), data, [plain.gunzip, ...Object.values(peers)], 4);
  const small = data.subarray(0, 1024);
  const smallFile = zlib.gzipSync(small);
  printTable(
    'Decoding off the calling thread, against plain gunzip',
    ['Work', 'Speed', 'Target'],
    [
      ...Object.keys(peers).map((name, i) => [`100 MB by ${name}`, ...atLeast(one.time / others[i].time)]),
      await smallCall<Uint8Array>(
        'gunzip',
        () => plain.gunzip(smallFile),
        () => parallel.gunzip(smallFile),
        (result) => assertSame(result, small),
      ),
    ],
  );
}

/** The header of a dynamic block, spoilt so late that all of it must be read and a table built. */
function decoy(blocks: Buffer): Buffer {
  for (let bit = 8 * 200; bit > 0; bit--) {
    const header = Buffer.from(blocks.subarray(0, (bit >> 3) + 4));
    header[bit >> 3] ^= 1 << (bit & 7);
    try {
      zlib.inflateRawSync(header);
    } catch (error) {
      if ((error as Error).message === 'invalid distances set') return header;
    }
  }
  throw new Error('No bit spoils the distances');
}

export async function parallelGunzipWorst(): Promise<void> {
  const text = logs().subarray(0, 4e6);
  const stored = (data: Buffer): [Buffer, Buffer] => [flushedBlocks(data, { level: 0 }), data];
  const start = text.subarray(0, 4000);
  const spoilt = decoy(flushedBlocks(start));
  const decoys = stored(Buffer.concat(Array(1000).fill(spoilt)));
  const units: Record<string, [blocks: Buffer, data: Buffer][]> = {
    'Stored blocks of headers that are nearly valid': [decoys],
    'The same, with a true block just often enough for guesses to go on': [decoys, [flushedBlocks(start), start]],
    'A gzip file in stored blocks': [stored(zlib.gzipSync(text))],
    'Fixed blocks': [[flushedBlocks(text, { strategy: zlib.constants.Z_FIXED }), text]],
    'Dynamic blocks of 127 symbols': [[flushedBlocks(text, { memLevel: 1 }), text]],
  };
  const rows = [];
  for (const [name, parts] of Object.entries(units)) {
    const [blocks, unit] = [0, 1].map((i) => Buffer.concat(parts.map((part) => part[i])));
    const count = Math.ceil(LARGE_SIZE / 4 / unit.length);
    const [quarter, whole] = [count, 4 * count].map((copies): [Buffer, Buffer] => {
      const data = Buffer.alloc(copies * unit.length, unit);
      return [gzipAround(Array(copies).fill(blocks), data), data];
    });
    const [one, ours] = await costs(...whole, [plain.gunzip, parallel.gunzip], 3);
    const [short] = await costs(...quarter, [parallel.gunzip], 3);
    rows.push([name, ...atLeast(one.time / ours.time, 0.5), ...atMost(ours.time / short.time, 6, '×')]);
  }
  printTable(
    'The worst files for the search, 100 MB',
    ['Data', 'Speed against plain gunzip', 'Target', 'Time, against a quarter of it', 'Target'],
    rows,
  );
}

export async function parallelGunzipCommand(): Promise<void> {
  const data = Buffer.concat([sourceTree(), logs()]);
  const file = temporaryFile('large.gz', await gzip(data));
  const ours = [process.execPath, COMMAND, '-c', file];
  const programs = [
    { name: 'jinflate', words: ours },
    // On fewer than three cores the two do the same, so allow for the noise.
    { name: '-p 1', words: [...ours, '-p', '1'], target: 0.95 },
    { name: '-p 2', words: [...ours, '-p', '2'] },
    { name: 'pigz', words: ['pigz', '-dc', file], target: 1 },
    { name: 'igzip', words: ['igzip', '-dc', file] },
    { name: 'rapidgzip', words: ['rapidgzip', '-dc', file] },
  ];
  const rows = comparePrograms('jinflate -c, 200 MB', programs, (output) => assertSame(output, data));
  printTable('Decoding with the command, into a pipe', COMMAND_COLUMNS, rows);
}

export function parallelInflateMemory(): void {
  const rows = (
    [
      ['5 GiB of logs', logs().subarray(0, 2 ** 25), 160],
      ['10 GB of zeros', Buffer.alloc(LARGE_SIZE), 100],
    ] as const
  ).map(([name, data, copies]) => {
    const file = temporaryFile('member.gz', zlib.gzipSync(data));
    const [threads, size, atRest, early, late] = runChild('parallel-inflate-memory', [file, String(copies)]);
    if (size !== copies * data.length) throw new Error('Wrong length');
    return [name, ...atMost((late - atRest) / (threads + 1) / 1e6, 100, ' MB'), ...atMost(late / early, 1.2, '×')];
  });
  printTable(
    'Peak resident memory of the parallel InflateStream, with a slow reader',
    ['Data', 'Growth for each thread, the calling one too', 'Target', 'At the end, against after 1 GiB', 'Target'],
    rows,
  );
}
