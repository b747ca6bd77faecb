import type { AnyJob } from './job.js';

/** A job with its input, on its way through a pool. */
export interface Task {
  readonly job: AnyJob;
  readonly input: unknown;
  /** The call that it belongs to. */
  readonly caller: object;
  readonly series?: Placement;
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

/** Where the state of a series is. */
export interface Placement {
  readonly id: number;
  /** Chosen for its first job. */
  thread?: Thread;
}

/** What a pool gives tasks to: a worker, or the calling thread. */
export interface Thread {
  readonly hasRoom: boolean;
  /** Set once it has died, and taken the state of its series with it. */
  readonly death?: Error;
  /** Whether it could not start, and so never had any state. */
  readonly neverStarted?: boolean;
  add(task: Task): void;
  endSeries?(id: number): void;
}
