/** Lets loops that run side by side wait for each other. Each waits in a `while` that tests what it needs. */
export class Condition {
  #waiters: (() => void)[] = [];

  /** Resolves at the next {@link notify}. */
  wait(): Promise<void> {
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  notify(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }
}
