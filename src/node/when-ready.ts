const FIRST_WAIT_MS = 0.05;
const LONGEST_WAIT_MS = 20;

/** Repeats a call on a descriptor that another process has made non-blocking. Node has no poll(2), so it sleeps. */
export function whenReady<T>(call: () => T): T {
  for (let wait = FIRST_WAIT_MS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    try {
      return call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}
