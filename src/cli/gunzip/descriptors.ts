import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats a call on a descriptor that another process has made non-blocking, until it is ready. */
export async function whenReady<T>(call: () => T): Promise<T> {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      await sleep(1);
    }
  }
}

export async function writeAll(fd: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await whenReady(() => writeSync(fd, bytes, done));
}
