import { Random } from '../../tools/shared/random.js';
import { blend, type Sample } from '../corpus.js';
import { serverLog } from '../messages.js';
import { runChild, temporaryFile } from '../processes.js';
import { atMost, printTable } from '../report.js';

function measure(job: string, data: Uint8Array): number[] {
  return runChild('writing-memory', [job, temporaryFile('memory', data)], ['--expose-gc']).map((bytes) => bytes / 1024);
}

/** What a compressing stream holds, each time in a process of its own. */
export function writingMemory(corpus: Sample[]): void {
  const [held] = measure('live', blend(corpus, 400_000));
  const [heldWithNoise] = measure('live', new Random(1).bytes(400_000));
  const [heldWithMessages] = measure('messages', serverLog(100_000));
  const [growth] = measure('huge', blend(corpus, 2 ** 21));
  printTable(
    'Memory of a compressing stream',
    ['Work', 'Measured', 'Target'],
    [
      ['A live stream', ...atMost(held, 600, ' KiB')],
      ['The same, on random data', ...atMost(heldWithNoise, 600, ' KiB')],
      ['A live stream of small messages', ...atMost(heldWithMessages, 256, ' KiB')],
      ["One member of 5 GiB at level 1: the process's growth over the last 4", ...atMost(growth, 600, ' KiB')],
    ],
  );
}
