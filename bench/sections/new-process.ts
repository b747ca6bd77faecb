import path from 'node:path';
import zlib from 'node:zlib';
import { blend, type Sample } from '../corpus.js';
import { medians } from '../measure.js';
import { runChild, temporaryFile } from '../processes.js';
import { RELEASE, releasedFolder } from '../released.js';
import { atLeast, printTable } from '../report.js';

const ROUNDS = 15;

type Job = () => number;

/** The paths of a gzip file and of its `size` bytes of data. */
function filesOf(corpus: Sample[], size: number): string[] {
  const data = blend(corpus, size);
  return [temporaryFile(`${size}.gz`, zlib.gzipSync(data)), temporaryFile(`${size}`, data)];
}

function row(work: string, ours: Job, peerName: string, peer: Job, target?: number): string[] {
  const [time, peerTime] = medians(ROUNDS, [ours, peer]);
  return [work, time.toFixed(1), peerName, peerTime.toFixed(1), ...atLeast(peerTime / time, target)];
}

/** The cold start: loading the package, and a first call, which runs before the engine has optimised anything. */
export function newProcess(corpus: Sample[]): void {
  const firstCall = (...args: string[]): number[] => runChild('first-call', args);
  const loading = (from: string, name: string) => () => firstCall('require', from, name)[0];
  // Both by a path, since finding a package by its name takes time too.
  const [current, release] = ['.', releasedFolder()].map((folder) => path.resolve(folder, 'dist/cjs/index.js'));
  const loads = [
    row('require gzip', loading('jinflate', 'gzip'), 'pako', loading('pako', 'gzip'), 0.5),
    row('require gunzip', loading(current, 'gunzip'), RELEASE, loading(release, 'gunzip'), 1),
  ];

  const small = filesOf(corpus, 100_000);
  const coldStarts = ['require', 'import'].map((loader) => {
    const both = (from: string, name: string) => () => firstCall(loader, from, name, ...small).reduce((a, b) => a + b);
    return row(`${loader}, and gunzip 100 KB`, both('jinflate', 'gunzip'), 'pako', both('pako', 'ungzip'), 1);
  });

  const firstCalls = [200_000, 2_000_000, 20_000_000].map((size) => {
    const files = filesOf(corpus, size);
    const calling = (from: string, name: string) => () => firstCall('require', from, name, ...files)[1];
    const work = `The first gunzip, of ${size / 1e6} MB`;
    return row(work, calling('jinflate', 'gunzip'), 'node:zlib', calling('node:zlib', 'gunzipSync'));
  });

  const header = ['Work', 'ms', 'Against', 'ms', 'Ratio', 'Target'];
  printTable('In a new process', header, [...loads, ...coldStarts, ...firstCalls]);
}
