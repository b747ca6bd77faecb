import { closeSync, fstatSync, openSync } from 'node:fs';
import { isCount, requireNonNull } from '../io/bytes.js';
import { FileNotFoundException, IllegalArgumentException, IOException } from '../io/exceptions.js';
import { whenReady } from './when-ready.js';

/** The most that one system call takes. */
export const MAX_TRANSFER_LENGTH = 2 ** 30;

/** The C library's words, which Java reports, where Node has others. */
const REASONS: Readonly<Record<string, string>> = {
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
};

/** Makes "No space left on device" of Node's "ENOSPC: no space left on device, write". */
function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const reason = REASONS[code] ?? /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
  return reason.charAt(0).toUpperCase() + reason.slice(1);
}

/** Makes a system call that blocks as Java's do. A failure is an `IOException` whose cause is Node's error. */
export function systemCall<T>(call: () => T): T {
  try {
    return whenReady(call);
  } catch (error) {
    throw new IOException(reasonOf(error), error);
  }
}

/** Opens a path, or fails with Java's `FileNotFoundException`. A descriptor is returned as it is. */
function openFile(file: string | URL | number, flags: 'r' | 'w' | 'a'): number {
  if (typeof file === 'number') {
    if (!isCount(file)) throw new IllegalArgumentException(`Invalid file descriptor: ${file}`);
    return file;
  }
  if (typeof requireNonNull(file) !== 'string' && !(file instanceof URL)) {
    throw new TypeError('Expected a file: pass a path, a file: URL or a file descriptor');
  }
  if (String(file).includes('\0')) throw new FileNotFoundException('Invalid file path');

  let fd: number;
  try {
    fd = openSync(file, flags);
  } catch (error) {
    throw new FileNotFoundException(`${file} (${reasonOf(error)})`, error);
  }
  if (!fstatSync(fd).isDirectory()) return fd;
  closeSync(fd);
  throw new FileNotFoundException(`${file} (${REASONS.EISDIR})`);
}

/** A descriptor that is closed once and never used again, since the system hands its number to the next file. */
export class OpenFile {
  #fd: number | null;

  constructor(file: string | URL | number, flags: 'r' | 'w' | 'a') {
    this.#fd = openFile(file, flags);
  }

  get fd(): number {
    if (this.#fd === null) throw new IOException('Stream Closed');
    return this.#fd;
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = null;
    if (fd !== null) systemCall(() => closeSync(fd));
  }
}
