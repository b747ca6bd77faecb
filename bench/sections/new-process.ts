import zlib from 'node:zlib';
import { blend, type Sample } from '../corpus.js';
import { medians } from '../measure.js';
import { runChild, temporaryFile } from '../processes.js';
import { atLeast, printTable } from '../report.js';

/** The cold start. */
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

  printTable('In a new process', ['Work', 'ms', 'Against', 'ms', 'Ratio', 'Target'], coldStarts);
}
