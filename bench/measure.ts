import Benchmark from 'benchmark';

/** One way to do a job. */
export interface Contender {
  /** Does the job once. */
  run(): unknown;
  /** Throws unless the job gives the right bytes. */
  check(): unknown;
}

/** Contenders alternate batch by batch, so that a busy moment on the machine is unlikely to hit all of one's samples. */
const ROUNDS = 18;
const SAMPLING = { minTime: 0.008, maxTime: 0, minSamples: 1, delay: 0 };

export function assertSame(actual: Uint8Array, expected: Uint8Array): void {
  if (Buffer.compare(actual, expected) !== 0) throw new Error('A decoder gave wrong bytes');
}

/** A contender whose job is to return `expected`. */
export function returning(expected: Uint8Array, run: () => Uint8Array): Contender {
  return { run, check: () => assertSame(run(), expected) };
}

/** Two ways to say how many seconds a job takes. They can rank contenders differently. */
export interface Timing {
  /** The mean of the runs in the fastest batch. It includes collecting the garbage that the job makes. */
  mean: number;
  /** The fastest single run. */
  best: number;
}

/** Runs a batch, and lowers `timing` to what it shows. */
function sample(run: () => unknown, isAsync: boolean, timing: Timing): Promise<void> {
  const record = (start: number): void => {
    timing.best = Math.min(timing.best, (performance.now() - start) / 1000);
  };
  const timed = (): void => {
    const start = performance.now();
    run();
    record(start);
  };
  const deferred = async (done: Benchmark.Deferred): Promise<void> => {
    const start = performance.now();
    await run();
    record(start);
    done.resolve();
  };
  // A bound function has no source for the library to compile into a loop of its own.
  const benchmark = new Benchmark({ ...SAMPLING, defer: isAsync, fn: isAsync ? deferred : timed.bind(null) });
  return new Promise((resolve, reject) => {
    benchmark.on('error', () => reject(benchmark.error));
    benchmark.on('complete', () => {
      timing.mean = Math.min(timing.mean, ...benchmark.stats.sample);
      resolve();
    });
    benchmark.run();
  });
}

/** Checks each contender's output, and times it. */
export async function timeEach<Name extends string>(
  contenders: Record<Name, Contender>,
): Promise<Record<Name, Timing>> {
  const names = Object.keys(contenders) as Name[];
  const timings = {} as Record<Name, Timing>;
  const asynchronous = new Set<Name>();
  for (const name of names) {
    timings[name] = { mean: Infinity, best: Infinity };
    const checked = contenders[name].check();
    if (checked instanceof Promise) asynchronous.add(name);
    await checked;
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names) await sample(contenders[name].run, asynchronous.has(name), timings[name]);
  }
  return timings;
}

/** Checks each contender's output, and returns its mean time in seconds. */
export async function race<Name extends string>(contenders: Record<Name, Contender>): Promise<Record<Name, number>> {
  const timings = Object.entries<Timing>(await timeEach(contenders));
  return Object.fromEntries(timings.map(([name, { mean }]) => [name, mean])) as Record<Name, number>;
}

/** The seconds that one run takes, for jobs too long to sample. */
export function secondsOf(run: () => unknown): number {
  const start = performance.now();
  run();
  return (performance.now() - start) / 1000;
}

/** The best time of each synchronous job, over rounds in which they alternate. */
export function bestSeconds(rounds: number, ...jobs: (() => unknown)[]): number[] {
  const runs = Array.from({ length: rounds }, () => jobs.map(secondsOf));
  return jobs.map((_, i) => Math.min(...runs.map((seconds) => seconds[i])));
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The median of each job's results, over rounds in which they alternate. */
export function medians(rounds: number, jobs: (() => number)[]): number[] {
  const results = Array.from({ length: rounds }, () => jobs.map((job) => job()));
  return jobs.map((_, i) => results.map((round) => round[i]).sort((a, b) => a - b)[rounds >> 1]);
}
