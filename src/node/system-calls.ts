import { constants } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import { IOException } from '../io/exceptions.js';

const FIRST_WAIT_MS = 0.05;
const LONGEST_WAIT_MS = 20;

/** The words of strerror(3), which Java and gzip print, where libuv has others or none. */
const REASONS: Readonly<Record<string, string>> = {
  EBUSY: 'Device or resource busy',
  EDQUOT: 'Disk quota exceeded',
  EEXIST: 'File exists',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  ENFILE: 'Too many open files in system',
  ETXTBSY: 'Text file busy',
};

/** Words a system call's error as strerror(3) does: "No space left on device". */
export function reasonOf(error: unknown): string {
  const { errno = 0, code = '', message } = error as NodeJS.ErrnoException;
  const name = -errno === constants.errno.EDQUOT ? 'EDQUOT' : code; // Node 20 has no code for it.
  const reason = REASONS[name] ?? getSystemErrorMap().get(errno)?.[1] ?? message;
  return reason.charAt(0).toUpperCase() + reason.slice(1);
}

/**
 * Repeats a call that a signal has interrupted, or whose descriptor another process has made non-blocking.
 * Node has no poll(2), so it sleeps.
 */
export function whenReady<T>(call: () => T): T {
  for (let wait = FIRST_WAIT_MS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    try {
      return call();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
      else if (code !== 'EINTR') throw error;
    }
  }
}

/** Makes a system call that blocks as Java's do. A failure is an `IOException` whose cause is Node's error. */
export function systemCall<T>(call: () => T): T {
  try {
    return whenReady(call);
  } catch (error) {
    throw new IOException(reasonOf(error), error);
  }
}
