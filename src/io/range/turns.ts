import { Queue } from '../queue.js';

/** Runs only so many tasks at once, in the order in which they came. The others hold next to no memory meanwhile. */
export class Turns {
  private readonly waiting = new Queue<() => void>();

  constructor(private free: number) {}

  /** Whether a task is waiting for a turn. */
  get isWaitedFor(): boolean {
    return this.waiting.first !== undefined;
  }

  /** Starts `task` at once if a turn is free. It must not wait for its caller, or for another task of this queue. */
  async run<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((start) => this.waiting.add(start));
    try {
      return await task();
    } finally {
      this.passOn();
    }
  }

  private passOn(): void {
    const start = this.waiting.take();
    if (start) start();
    else this.free++;
  }
}
