import { close, closeSync, constants, fstatSync, openSync, type Stats } from 'node:fs';
import { isCount, requireNonNull } from '../io/arguments.js';
import { FileNotFoundException, IllegalArgumentException, IOException } from '../io/exceptions.js';
import { reasonOf, systemCall, whenReady } from './system-calls.js';

/** The most that one system call takes. */
export const MAX_TRANSFER_LENGTH = 2 ** 30;

/** How to open a file that is read by position. A named pipe cannot be, so its writer is not waited for. */
export const BY_POSITION = constants.O_RDONLY | constants.O_NONBLOCK;

type OpenFlags = 'r' | 'w' | 'a' | typeof BY_POSITION;

/** Not `instanceof`: under jsdom the global `URL` is not the class of the URLs that Node makes. */
export function isUrl(value: unknown): value is URL {
  return typeof (value as URL | null)?.href === 'string' && typeof (value as URL).protocol === 'string';
}

/** Opens a path, or fails with Java's `FileNotFoundException`. A descriptor is returned as it is. */
function openFile(file: string | URL | number, flags: OpenFlags): number {
  if (typeof file === 'number') {
    if (!isCount(file)) throw new IllegalArgumentException(`Invalid file descriptor: ${file}`);
    return file;
  }
  if (typeof requireNonNull(file) !== 'string' && !isUrl(file)) {
    throw new TypeError('Expected a file: pass a path, a file: URL or a file descriptor');
  }
  if (String(file).includes('\0')) throw new FileNotFoundException('Invalid file path');

  let fd: number;
  try {
    fd = whenReady(() => openSync(file, flags));
  } catch (error) {
    throw new FileNotFoundException(`${file} (${reasonOf(error)})`, error);
  }
  const stats = fstatSync(fd);
  if (!stats.isDirectory() && !(flags === BY_POSITION && stats.isFIFO())) return fd;
  closeSync(fd);
  throw wrongKindError(file, stats);
}

/** The error for what is there, and is no file that will do. */
export function wrongKindError(path: string | URL, stats: Stats): FileNotFoundException {
  return new FileNotFoundException(`${path} (${stats.isDirectory() ? 'Is a directory' : 'Not a regular file'})`);
}

/** Closes the files that a program has opened by path and then lost, as Java's cleaner does. */
const unreachableFiles = /* @__PURE__ */ new FinalizationRegistry<number>((fd) => close(fd, () => {}));

/** A descriptor that is closed once and never used again, since the system hands its number to the next file. */
export class OpenFile {
  #fd: number | null;

  constructor(file: string | URL | number, flags: OpenFlags) {
    this.#fd = openFile(file, flags);
    if (typeof file !== 'number') unreachableFiles.register(this, this.#fd, this);
  }

  get fd(): number {
    if (this.#fd === null) throw new IOException('Stream Closed');
    return this.#fd;
  }

  /** The descriptor, for a caller who may use it for longer than this object lives. */
  share(): number {
    unreachableFiles.unregister(this);
    return this.fd;
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = null;
    unreachableFiles.unregister(this);
    if (fd !== null) systemCall(() => closeSync(fd));
  }
}
