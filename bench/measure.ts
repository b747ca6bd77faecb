import Benchmark from 'benchmark';

/** One way to do a job. */
export interface Contender {
  /** Does the job once. */
  run(): unknown;
  /** Throws unless the job gives the right bytes. */
  check(): unknown;
}

/** Contenders take turns, so that a busy moment on the machine is unlikely to hit all of one's samples. */
const ROUNDS = 6;
const SAMPLING = { minTime: 0.008, maxTime: 0, minSamples: 3, delay: 0 };

export function assertSame(actual: Uint8Array, expected: Uint8Array): void {
  if (Buffer.compare(actual, expected) !== 0) throw new Error('A decoder gave wrong bytes');
}

/** A contender whose job is to return `expected`. */
export function returning(expected: Uint8Array, run: () => Uint8Array): Contender {
  return { run, check: () => assertSame(run(), expected) };
}

function sample(run: () => unknown, isAsync: boolean): Promise<number[]> {
  const deferred = (done: Benchmark.Deferred): void => void (run() as Promise<unknown>).then(() => done.resolve());
  // A bound function has no source for the library to compile into a loop of its own.
  const benchmark = new Benchmark({ ...SAMPLING, defer: isAsync, fn: isAsync ? deferred : run.bind(null) });
  return new Promise((resolve, reject) => {
    benchmark.on('error', () => reject(benchmark.error));
    benchmark.on('complete', () => resolve(benchmark.stats.sample));
    benchmark.run();
  });
}

/** Checks each contender's output, and returns its best time in seconds. */
export async function race<Name extends string>(contenders: Record<Name, Contender>): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const best = {} as Record<Name, number>;
  const asynchronous = new Set<Name>();
  for (const name of names) {
    const checked = contenders[name].check();
    if (checked instanceof Promise) asynchronous.add(name);
    await checked;
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names) {
      best[name] = Math.min(best[name] ?? Infinity, ...(await sample(contenders[name].run, asynchronous.has(name))));
    }
  }
  return best;
}

/** The seconds that one run takes, for jobs too long to sample. */
export function secondsOf(run: () => unknown): number {
  const start = performance.now();
  run();
  return (performance.now() - start) / 1000;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
