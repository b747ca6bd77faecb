/** Short enough to go unnoticed, and long beside the 1 to 4 ms that a timer takes. */
const SLICE_MS = 50;

/**
 * Lets timers and events run now and then. A loop whose promises are all settled at once would keep them waiting, and
 * with them any call of `abort()`.
 */
export class TimeSlice {
  #start = Date.now();

  /** Never in an engine without timers. */
  get isOver(): boolean {
    return Date.now() - this.#start >= SLICE_MS && typeof setTimeout === 'function';
  }

  /** Waits for a turn of the event loop, and starts a new slice. */
  async pause(): Promise<void> {
    // Where there is setImmediate, it saves the millisecond that the shortest timer takes.
    await new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
    this.#start = Date.now();
  }
}
