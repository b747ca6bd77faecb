import type { IOException } from '../../exceptions.js';
import { sleep } from '../../abort.js';

const FIRST_WAIT_MS = 250;
const MAX_WAIT_MS = 30_000;
const FIRST_PATIENCE_MS = 30_000;
/** How often the patience doubles. */
const MAX_DOUBLINGS = 3;

/** Thrown in place of an error that another try may not meet. It never leaves {@link Retries}. */
export class PassingFailure {
  constructor(
    readonly error: IOException,
    /** The reply's `Retry-After`: seconds, or a date (RFC 9110 §10.2.3). */
    readonly retryAfter: string | null = null,
  ) {}
}

/** Counts the failures of one job, and waits longer after each. */
export class Retries {
  #failures = 0;

  constructor(
    private readonly limit: number,
    private readonly signal: AbortSignal,
  ) {}

  /** How long the server may be silent. It grows, so that one that is only slow gets its chance. */
  get patience(): number {
    return FIRST_PATIENCE_MS * 2 ** Math.min(this.#failures, MAX_DOUBLINGS);
  }

  /** The result of the first try that succeeds, or the error of the last. */
  async run<Result>(attempt: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await attempt();
      } catch (failure) {
        if (!(failure instanceof PassingFailure)) throw failure;
        if (this.#failures >= this.limit) throw failure.error;
        // Chance keeps requests that failed together from coming back together.
        const backOff = FIRST_WAIT_MS * 2 ** this.#failures++ * (1 - Math.random() / 4);
        await sleep(Math.min(Math.max(backOff, delayOf(failure.retryAfter ?? '')), MAX_WAIT_MS), this.signal);
      }
    }
  }

  /** Forgets the failures so far. */
  reset(): void {
    this.#failures = 0;
  }
}

function delayOf(retryAfter: string): number {
  return /^\d+$/.test(retryAfter) ? 1000 * +retryAfter : Date.parse(retryAfter) - Date.now() || 0;
}
