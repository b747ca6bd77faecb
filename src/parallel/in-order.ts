import { Condition } from './condition.js';

/** Work that has been started. A bare promise will not do, since an async iterator would wait for it. */
export interface Started<T> {
  readonly result: Promise<T>;
}

/**
 * The results of tasks, in their order, and each as soon as it is due, also while the source keeps the next task
 * waiting. At most `ahead()` tasks are outstanding. If the source fails, that comes after the results before it.
 */
export async function* inOrder<T>(
  tasks: Iterable<Started<T>> | AsyncIterable<Started<T>>,
  ahead: () => number,
): AsyncGenerator<T> {
  const results: Promise<T>[] = [];
  const change = new Condition();
  let isSourceOver = false;
  let isAbandoned = false;

  function add(result: Promise<T>): void {
    // It may fail long before its turn, or never get one.
    result.catch(() => {});
    results.push(result);
    change.notify();
  }

  async function readAhead(): Promise<void> {
    try {
      for await (const { result } of tasks) {
        add(result);
        while (results.length >= ahead() && !isAbandoned) await change.wait();
        if (isAbandoned) break;
      }
    } catch (error) {
      add(Promise.reject(error));
    }
    isSourceOver = true;
    change.notify();
  }

  void readAhead();
  try {
    for (;;) {
      while (results.length === 0 && !isSourceOver) await change.wait();
      if (results.length === 0) return;
      const value = await results[0];
      void results.shift();
      change.notify();
      yield value;
    }
  } finally {
    isAbandoned = true;
    change.notify();
  }
}
