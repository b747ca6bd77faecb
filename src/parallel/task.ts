import type { AnyJob } from './job.js';

/** A job with its input, on its way through a pool. */
export interface Task {
  readonly job: AnyJob;
  input: unknown;
  /** What takes the place of `input` once a worker that had it has died. */
  readonly inputAfterDeath?: () => unknown;
  /** The call that it belongs to. */
  readonly caller: object;
  /** Set once it has an outcome, or nobody waits for one. */
  isSettled: boolean;
  /** How many workers have died of it. */
  deaths: number;
  /** These two do nothing once it is settled. */
  resolve(output: unknown): void;
  reject(error: unknown): void;
  /** Does it on the calling thread. */
  runHere(): Promise<unknown>;
}
