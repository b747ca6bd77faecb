import { sleep, untilAborted } from '../../abort.js';
import { Turns } from '../turns.js';

/** How long a reply may lie unread while another request waits. */
const GRACE_MS = 100;
/** How long it may in any case. A browser has six connections to a host, for all the requests of a page. */
const MAX_IDLE_MS = 3000;

/** The queue of requests: only so many are open at once, and one that nobody is reading gives way. */
export class Connections {
  readonly #turns: Turns;

  constructor(count: number) {
    this.#turns = new Turns(count);
  }

  /** Runs `request` in its turn. The signal that it gets aborts when the turn ends, which drops the connection. */
  run<Result>(signal: AbortSignal, request: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    return this.#turns.run(() => untilAborted([signal], request));
  }

  /** For a request whose reader is away: `true` once `readerIsBack` resolves, or `false` when it should give way. */
  keepUntil(readerIsBack: Promise<void>, signal: AbortSignal): Promise<boolean> {
    return untilAborted([signal], (over) => Promise.race([readerIsBack.then(() => true), this.#whenDue(over)]));
  }

  async #whenDue(signal: AbortSignal): Promise<false> {
    let idle = 0;
    do await sleep(GRACE_MS, signal);
    while ((idle += GRACE_MS) < MAX_IDLE_MS && !this.#turns.isWaitedFor);
    return false;
  }
}
