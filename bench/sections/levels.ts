import { writeFileSync } from 'node:fs';
import type { Sample } from '../corpus.js';
import { geometricMean, timeEach, type Timing } from '../measure.js';
import { atLeast, megabytesPerSecond, printTable } from '../report.js';
import { allCompressing, COMPRESSORS, LIBRARIES, type Library } from '../compressors.js';
import { levelPlot, type Point } from '../level-plot.js';
import { smallestOutputs } from './optimal.js';

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const LABELLED_LEVELS = [1, 6, 9];
const SPEED_TARGETS: Record<number, number> = { 1: 1.1, 6: 1.1, 9: 1.1 };

function sizeCells(ratio: number, limit: number): string[] {
  return [ratio.toFixed(3), `≤ ${limit}${ratio <= limit ? '' : ' MISSED'}`];
}

/** One-call `gzip` at each level, as geometric means over the files. */
export async function levels(corpus: Sample[], plotFile?: string): Promise<void> {
  const points: Point[] = [];
  const [speedRows, sizeRows]: string[][][] = [[], []];
  const sizesOf = (library: Library, level: number): number[] =>
    corpus.map(({ data }) => COMPRESSORS[library](data, level).length / data.length);

  for (const level of LEVELS) {
    const timings: Record<Library, Timing>[] = [];
    for (const { data } of corpus) timings.push(await timeEach(allCompressing(level, data)));
    const row = LIBRARIES.map((library) => ({
      series: library,
      label: LABELLED_LEVELS.includes(level) ? `${level}` : undefined,
      speed: geometricMean(corpus.map(({ data }, i) => megabytesPerSecond(data.length, timings[i][library].mean))),
      size: geometricMean(sizesOf(library, level)),
    }));
    const [ours, native] = row;
    const byBest = geometricMean(timings.map((timing) => timing['node:zlib'].best / timing.jinflate.best));
    const ratio = Math.min(ours.speed / native.speed, byBest);
    points.push(...row);
    speedRows.push([`${level}`, ...row.map(({ speed }) => speed.toFixed(0)), ...atLeast(ratio, SPEED_TARGETS[level])]);
    sizeRows.push([
      `${level}`,
      ...row.map(({ size }) => (100 * size).toFixed(2)),
      ...sizeCells(ours.size / native.size, 1),
    ]);
  }

  const nativeSizes = sizesOf('node:zlib', 6);
  const worst = Math.max(...sizesOf('jinflate', 6).map((size, i) => size / nativeSizes[i]));
  sizeRows.push(['6, the worst file', ...LIBRARIES.map(() => ''), ...sizeCells(worst, 1.03)]);
  const header = ['Level', ...LIBRARIES, 'Against node:zlib', 'Target'];
  printTable('gzip: MB/s of input (the ratio is the lower of by the mean and by the best run)', header, speedRows);
  printTable('gzip: output, in percent of the input', header, sizeRows);
  if (!plotFile) return;
  points.push(...smallestOutputs(corpus));
  writeFileSync(plotFile, levelPlot('gzip at each level: up is faster, left is smaller', points));
}
