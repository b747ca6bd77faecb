import zlib from 'node:zlib';
import { blend, type Sample } from '../corpus.js';
import { assertSame, secondsOf } from '../measure.js';
import { run, runChild, temporaryFile } from '../processes.js';
import { atLeast, printTable } from '../report.js';

/** The median of each job's results, over rounds in which they take turns. */
function medians(rounds: number, jobs: (() => number)[]): number[] {
  const results = Array.from({ length: rounds }, () => jobs.map((job) => job()));
  return jobs.map((_, i) => results.map((round) => round[i]).sort((a, b) => a - b)[rounds >> 1]);
}

/** The cold start, and the command. */
export function newProcess(corpus: Sample[]): void {
  const small = blend(corpus, 100_000);
  const files = [temporaryFile('small.gz', zlib.gzipSync(small)), temporaryFile('small', small)];
  const coldStarts = ['require', 'import'].map((loader) => {
    const [ours, pako] = medians(31, [
      () => runChild('first-call', [loader, 'jinflate', 'gunzip', ...files])[0],
      () => runChild('first-call', [loader, 'pako', 'ungzip', ...files])[0],
    ]);
    return [`${loader}, and gunzip 100 KB`, ours.toFixed(1), 'pako', pako.toFixed(1), ...atLeast(pako / ours, 1)];
  });

  const large = blend(corpus, 200_000_000);
  const file = temporaryFile('large.gz', zlib.gzipSync(large));
  const commands: [string, string[]][] = [
    [process.execPath, ['dist/bin/jinflate.js', '-c', file]],
    ['gzip', ['-dc', file]],
  ];
  for (const command of commands) assertSame(run(...command), large);
  const [command, gzip] = medians(
    5,
    commands.map((each) => () => 1000 * secondsOf(() => run(...each, 'ignore'))),
  );

  printTable(
    'In a new process',
    ['Work', 'ms', 'Against', 'ms', 'Ratio', 'Target'],
    [
      ...coldStarts,
      ['jinflate -c, 200 MB', command.toFixed(0), 'gzip -dc', gzip.toFixed(0), ...atLeast(gzip / command, 1.5)],
    ],
  );
}
