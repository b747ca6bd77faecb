// What the sections on jinflate/parallel share.
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { type Contender, race } from './measure.js';
import { atLeast } from './report.js';

/** The CPU seconds of this thread, which only Linux tells, and of the process. */
export function cpuSeconds(): [number, number] {
  const { user, system } = process.cpuUsage();
  const own = process.platform === 'linux' ? parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8')) : NaN;
  return [own / 1e9, (user + system) / 1e6];
}

export function called<Result>(
  start: (callback: (error: Error | null, result: Result) => void) => unknown,
): Promise<Result> {
  return promisify(start)();
}

export async function smallCall<Result>(
  name: string,
  plainCall: () => Result,
  parallelCall: () => Promise<Result>,
  check: (result: Result) => void,
): Promise<string[]> {
  const calls = 200;
  const contenders: Record<'plain' | 'parallel', Contender> = {
    plain: {
      run() {
        for (let i = 0; i < calls; i++) plainCall();
      },
      check: () => check(plainCall()),
    },
    parallel: {
      async run() {
        for (let i = 0; i < calls; i++) await parallelCall();
      },
      check: () => parallelCall().then(check),
    },
  };
  const seconds = await race(contenders);
  return [`The speed of ${name} on 1 KiB`, ...atLeast(seconds.plain / seconds.parallel, 0.8)];
}
