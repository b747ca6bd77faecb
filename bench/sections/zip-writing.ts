import { unzipSync, zipSync } from 'fflate';
import { writeZip } from 'jinflate';
import { blend, type Sample, slices } from '../corpus.js';
import { assertSame, bestSeconds, type Contender, timeEach } from '../measure.js';
import { runChild, temporaryFile } from '../processes.js';
import { atMost, compared, COMPARISON, printTable } from '../report.js';

type Files = [string, Uint8Array][];

const ROUNDS = 5;

function named(contents: Uint8Array[]): Files {
  return contents.map((data, i) => [`folder/file-${i}`, data]);
}

async function againstFflate(name: string, files: Files): Promise<string[]> {
  const tree = Object.fromEntries(files);
  const [ours, fflate] = [() => writeZip(files), () => zipSync(tree)];
  const writing = (run: () => Uint8Array): Contender => ({
    run,
    check: () => assertSame(Buffer.concat(Object.values(unzipSync(run()))), Buffer.concat(Object.values(tree))),
  });
  const timings = await timeEach({ ours: writing(ours), fflate: writing(fflate) });
  return [name, ...compared(timings.ours, timings.fflate, 1.5), ...atMost(ours().length / fflate().length, 1, '×')];
}

export async function zipWriting(corpus: Sample[]): Promise<void> {
  printTable(
    "writeZip against fflate's zipSync",
    ['Files', ...COMPARISON, 'Size', 'Target'],
    [
      await againstFflate('The corpus', named(corpus.map(({ data }) => data))),
      await againstFflate('500 files of 4 KiB', named(slices(corpus, 4096, 500))),
    ],
  );
}

/** What many entries cost in time, and a huge one in memory. */
export function zipLimits(corpus: Sample[]): void {
  const many = named(slices(corpus, 100, 100_000));
  const tenth = many.slice(0, many.length / 10);
  const best = (run: () => unknown): number => bestSeconds(ROUNDS, run)[0];
  const growth = best(() => writeZip(many)) / (best(() => Array.from({ length: 10 }, () => writeZip(tenth))) / 10);
  const file = temporaryFile('entry', blend(corpus, 2 ** 21));
  const [small, huge] = ['0.5', '5'].map((size) => runChild('huge-zip-entry', [file, size])[0]);
  printTable(
    'Large archives',
    ['Work', 'Measured', 'Target'],
    [
      ['writeZip of 100,000 entries, against 10,000', ...atMost(growth, 12, '×')],
      ['Writing and reading an entry of 5 GiB: peak resident', `${(huge / 1e6).toFixed(0)} MB`, ''],
      ['The same, against an entry of 0.5 GiB', ...atMost(huge / small, 1.2, '×')],
    ],
  );
}
