interface Waiter {
  readonly start: () => void;
  next?: Waiter;
}

/** Runs only so many tasks at once, in the order in which they came. The others hold next to no memory meanwhile. */
export class Turns {
  private first: Waiter | undefined;
  private last: Waiter | undefined;

  constructor(private free: number) {}

  /** Whether a task is waiting for a turn. */
  get isWaitedFor(): boolean {
    return this.first !== undefined;
  }

  /** Starts `task` at once if a turn is free. It must not wait for its caller, or for another task of this queue. */
  async run<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((start) => this.add({ start }));
    try {
      return await task();
    } finally {
      this.passOn();
    }
  }

  private add(waiter: Waiter): void {
    if (this.last) this.last.next = waiter;
    else this.first = waiter;
    this.last = waiter;
  }

  private passOn(): void {
    const waiter = this.first;
    this.first = waiter?.next;
    if (!this.first) this.last = undefined;
    if (waiter) waiter.start();
    else this.free++;
  }
}
