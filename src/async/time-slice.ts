// The one time budget of everything asynchronous. A slice begins with the first work since the event loop turned.
// Jobs that find it used up wait in line, and the next slice goes to those at the front.
import { afterTurn } from './event-loop.js';
import { Queue } from '../io/queue.js';

/** Half a frame at 60 Hz, and long beside the microseconds that a turn takes. */
const SLICE_MS = 8;

/** Times are by `Date.now`, which every engine has. */
interface Slice {
  start: number;
  lastAsked: number;
}

/** There is none while nothing has worked since the event loop turned. */
let present: Slice | undefined;
const waiting = /* @__PURE__ */ new Queue<() => void>();

function begin(): Slice {
  const now = Date.now();
  const slice = (present = { start: now, lastAsked: now });
  afterTurn?.(() => {
    if (present === slice && !waiting.first) present = undefined;
  });
  return slice;
}

function isUsedUp(slice: Slice): boolean {
  slice.lastAsked = Date.now();
  // The clock may have been set back.
  return Math.abs(slice.lastAsked - slice.start) >= SLICE_MS;
}

/** It takes two turns, since the first may come before the timers that fell due during the slice. */
function requestSliceAfter(slice: Slice): void {
  afterTurn?.(() => afterTurn?.(() => present === slice && void shareNewSlice()));
}

async function shareNewSlice(): Promise<void> {
  const slice = begin();
  // Each job takes its step during the `await`, so the next one is woken only if that left time.
  do await waiting.take()?.();
  while (waiting.first && !isUsedUp(slice));
  if (waiting.first) requestSliceAfter(slice);
}

/**
 * A job's share in the budget. Promises that are settled at once let no timer or event run, so before each step of a
 * few milliseconds at most, a job does `if (slice.isOver) await slice.pause()`. Nothing else may be awaited between
 * that and the step, or every waiting job would be woken at once.
 */
export class TimeSlice {
  constructor() {
    if (!present || waiting.first) return;
    // A long gap before a job is the program's own work, for which a short job should not have to wait.
    const gap = Date.now() - present.lastAsked;
    if (gap < SLICE_MS) return;
    present.start += gap;
    present.lastAsked += gap;
  }

  /** Whether all jobs together have used up the present slice. Never in an engine that has no way to wait. */
  get isOver(): boolean {
    if (present) return isUsedUp(present);
    if (afterTurn) begin();
    return false;
  }

  /** Waits until the event loop has turned, and the jobs that paused earlier have had their turns. */
  pause(): Promise<void> {
    return new Promise((resolve) => {
      if (!afterTurn) return resolve();
      waiting.add(resolve);
      // Each job asks for itself, since some servers drop a request's timers when it ends.
      requestSliceAfter(present ?? begin());
    });
  }
}
