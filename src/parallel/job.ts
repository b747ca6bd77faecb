/**
 * Work that any thread can do. Its input and output are plain data: arrays, plain objects and typed arrays. Calls take
 * turns job by job, so keep each to some tens of milliseconds.
 */
export interface Job<Input, Output> {
  /** What a worker finds it by, in `JOBS`. */
  readonly name: string;
  /**
   * Must not change `input`, nor keep a typed array of the output that spans its whole buffer, since that buffer is given
   * away. A generator yields wherever the calling thread may pause.
   */
  run(input: Input): Output | Generator<void, Output>;
}

export type AnyJob = Job<unknown, unknown>;

/** Runs a job as a generator, whether it is one or not. */
export function* startJob<Input, Output>(job: Job<Input, Output>, input: Input): Generator<void, Output> {
  const result = job.run(input);
  const isGenerator = typeof (result as Generator | undefined)?.next === 'function';
  return isGenerator ? yield* result as Generator<void, Output> : (result as Output);
}
