// Decides where work is done, and how much of it one call has under way.
import type { DeflateSettings } from '../deflate/core/segment-encoder.js';
import type { Call } from './call.js';
import { compressPieces, type Delivery, type CompressOrder, type PlainSettings } from './compress/compress-job.js';
import type { Job } from './job.js';

/** Compressing this many bytes takes a few times as long as the messages would. Less is done on the calling thread. */
const MIN_WORK = 32768;
/** A byte at `optimal()` is about this much work, and `PASS_WORK` for each pass. Its tables cost as much as some bytes more. */
const OPTIMAL_WORK = 12;
const PASS_WORK = 3;
const OPTIMAL_OVERHEAD = 1000;

/** Two tasks for each thread, and as many again so that one slow task does not leave the other threads idle. */
export function tasksAhead(call: Call): number {
  return 4 * call.threads || 1;
}

export function tuningOf({ level, strategy, windowBits, parser }: DeflateSettings): PlainSettings {
  return { level, strategy, windowBits, passes: parser?.passes };
}

/** The work of compressing `size` bytes, counted in bytes at an ordinary level. Storing is no more work than sending. */
export function workOf(size: number, tuning: PlainSettings | undefined): number {
  if (tuning?.passes) return (size + OPTIMAL_OVERHEAD) * (OPTIMAL_WORK + PASS_WORK * tuning.passes);
  return tuning?.level ? size : 0;
}

export function repaysMessage(work: number): boolean {
  return work >= MIN_WORK;
}

/** Has the orders carried out, by a worker if that pays and `mayUseWorker`. */
export function dispatch(orders: readonly CompressOrder[], call: Call, mayUseWorker = true): Promise<Delivery> {
  const work = orders.reduce((sum, { piece, tuning }) => sum + workOf(piece.data.length, tuning), 0);
  return mayUseWorker && repaysMessage(work) ? call.run(compressPieces, orders) : call.runHere(compressPieces, orders);
}

const smallWork: Job<() => unknown, unknown> = { name: 'smallWork', run: (work) => work() };

/** Does work that is too small to send in one go, when the calling thread's time budget allows. */
export function doHere<Result>(work: () => Result, call: Call): Promise<Result> {
  return call.runHere(smallWork, work) as Promise<Result>;
}
