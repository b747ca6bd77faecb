import zlib from 'node:zlib';
import { gzip, optimal } from 'jinflate';
import { findProgram } from '../../tools/shared/programs.js';
import { Random } from '../../tools/shared/random.js';
import { blend, type Sample } from '../corpus.js';
import type { Point } from '../level-plot.js';
import { assertSame, bestSeconds, geometricMean } from '../measure.js';
import { OPTIMAL_INPUTS } from '../optimal-inputs.js';
import { run, runChild, temporaryFile } from '../processes.js';
import { atLeast, atMost, megabytesPerSecond, printTable } from '../report.js';

/** zopfli takes seconds for this much. */
const MAX_SAMPLE_SIZE = 750_000;
const SEGMENT = 131_070;
const PROGRAMS = [
  { series: 'libdeflate', label: '12', command: 'libdeflate-gzip', flags: ['-12', '-n', '-c'], rounds: 3 },
  { series: 'zopfli', label: '15', command: 'zopfli', flags: ['--i15', '-c'], rounds: 1 },
] as const;

/** Geometric means over the files. `compress` gives a file's member, and the seconds that it took. */
function means(corpus: Sample[], compress: (data: Buffer) => [Uint8Array, number]): Pick<Point, 'size' | 'speed'> {
  const results = corpus.map(({ data }) => {
    const [member, seconds] = compress(data);
    assertSame(zlib.gunzipSync(member), data);
    return [member.length / data.length, megabytesPerSecond(data.length, seconds)];
  });
  return {
    size: geometricMean(results.map(([size]) => size)),
    speed: geometricMean(results.map(([, speed]) => speed)),
  };
}

function timed(rounds: number, compress: () => Uint8Array): [Uint8Array, number] {
  let member: Uint8Array = new Uint8Array();
  const [seconds] = bestSeconds(rounds, () => (member = compress()));
  return [member, seconds];
}

/** `optimal()`, `optimal(15)`, and then each of the two programs that is installed, less its time to start. */
export function smallestOutputs(corpus: Sample[]): Point[] {
  gzip(blend(corpus, 4 * SEGMENT), { level: optimal(5) });
  const ours = [optimal(), optimal(15)].map((level, i): Point => {
    const label = i === 0 ? 'optimal()' : `optimal(${level.passes})`;
    return {
      series: 'jinflate',
      label,
      ...means(corpus, (data) => timed(i === 0 ? 5 : 2, () => gzip(data, { level }))),
    };
  });
  const theirs = PROGRAMS.filter(({ command }) => findProgram(command)).map(
    ({ series, label, command, flags, rounds }) => {
      const timeOn = (data: Uint8Array, count: number): [Uint8Array, number] => {
        const file = temporaryFile('sample', data);
        return timed(count, () => run(command, [...flags, file]));
      };
      const [, startUp] = timeOn(Buffer.of(0), 5);
      const point = means(corpus, (data) => {
        const [member, seconds] = timeOn(data, rounds);
        return [member, seconds - startUp];
      });
      return { series, label, ...point };
    },
  );
  return [...ours, ...theirs];
}

/** Size and speed beside zopfli and libdeflate. */
export function optimalLevel(corpus: Sample[]): void {
  const samples = corpus.map(({ name, data }) => ({ name, data: data.subarray(0, MAX_SAMPLE_SIZE) }));
  const points = smallestOutputs(samples);
  const [quick, thorough, libdeflate, zopfli] = points;
  const best = geometricMean(samples.map(({ data }) => zlib.gzipSync(data, { level: 9 }).length / data.length));
  printTable(
    'The smallest output, as geometric means',
    ['Compressor', "Size, against node:zlib's level 9", 'MB/s'],
    points.map(({ series, label, size, speed }) => [`${series} ${label}`, (size / best).toFixed(4), speed.toFixed(2)]),
  );
  if (!zopfli) return console.log('\nInstall zopfli and libdeflate-tools to see the targets.');
  const row = (ours: Point, peer: Point, speedTarget: number): string[] => [
    `${ours.label}`,
    `${(ours.size / peer.size).toFixed(4)} of ${peer.series}'s`,
    `< 1${ours.size < peer.size ? '' : ' MISSED'}`,
    ...atLeast(ours.speed / zopfli.speed, speedTarget),
  ];
  const header = ['Level', 'Size', 'Target', "Speed, against zopfli's", 'Target'];
  printTable('optimal() beside its peers', header, [row(quick, libdeflate, 10), row(thorough, zopfli, 3)]);
}

/** Its worst inputs, and its memory. */
export function optimalLimits(corpus: Sample[]): void {
  const level = optimal();
  const size = 2 * SEGMENT;
  const longer = 3;
  const prose = corpus.find(({ name, data }) => /\.(txt|d\.ts)$/.test(name) && data.length >= size) ?? corpus[0];
  const text = Buffer.alloc(size, prose.data);
  const rows = Object.entries(OPTIMAL_INPUTS).map(([name, make]) => {
    const [data, long] = [size, longer * size].map((length) => make(new Random(1), length));
    const member = gzip(data, { level });
    assertSame(zlib.gunzipSync(member), data);
    const [seconds, textSeconds, longSeconds] = bestSeconds(
      2,
      ...[data, text, long].map((input) => () => gzip(input, { level })),
    );
    const growth = longSeconds / seconds / longer;
    const excess = (member.length - gzip(data, { level: 9 }).length) / (size / SEGMENT);
    return [name, ...atMost(seconds / textSeconds, 5, '×'), ...atMost(growth, 1.5, '×'), ...atMost(excess, 4, ' B')];
  });
  const columns = [`Time against ${prose.name}`, `Per byte, on ${longer} times as much`, 'Over level 9, a segment'];
  printTable('optimal() on its worst inputs', ['Input', ...columns.flatMap((column) => [column, 'Target'])], rows);

  const file = temporaryFile('memory', blend(corpus, 2 ** 20));
  const [unused, used, growth] = runChild('optimal-memory', [file, '32'], ['--expose-gc']).map((bytes) => bytes / 1e6);
  printTable(
    'Memory of optimal()',
    ['When', 'Measured', 'Target'],
    [
      ['A Compressor that has had no input', ...atMost(unused, 0.1, ' MB')],
      ['After 4 MiB', ...atMost(used, 32, ' MB')],
      ['Growth over 28 MiB more', ...atMost(growth, 0.5, ' MB')],
    ],
  );
}
