import { fstatSync, readSync, type Stats } from 'node:fs';
import { checkBareRange, skipCount, toLong } from '../io/arguments.js';
import { type ByteArray, MAX_INT } from '../io/bytes.js';
import { IOException } from '../io/exceptions.js';
import { InputStream } from '../io/input-stream.js';
import { MAX_TRANSFER_LENGTH, OpenFile } from './file-system.js';
import { systemCall } from './system-calls.js';

/** Reads a file, pipe or terminal, without a buffer: `java.io.FileInputStream`. */
export class FileInputStream extends InputStream {
  readonly #file: OpenFile;
  /** Node cannot ask a descriptor where it stands, so only a file opened here has a known position. */
  readonly #openedHere: boolean;
  #position = 0;
  /** Nor can it move one: after a skip, each read names its position. */
  #hasSkipped = false;
  #atEnd = false;

  /** Opens a path, or takes over a file descriptor at its present position. `close()` closes either. */
  constructor(file: string | URL | number) {
    super();
    this.#file = new OpenFile(file, 'r');
    this.#openedHere = typeof file !== 'number';
  }

  protected override readOne(): number {
    const one = new Uint8Array(1);
    return this.#read(one, 0, 1) < 0 ? -1 : one[0];
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    checkBareRange(b, off, len);
    return len === 0 ? 0 : this.#read(b, off, Math.min(len, MAX_TRANSFER_LENGTH));
  }

  #read(b: ByteArray, off: number, len: number): number {
    const { fd } = this.#file;
    const count = systemCall(() => readSome(fd, b, off, len, this.#hasSkipped ? this.#position : null));
    this.#position += count;
    this.#atEnd = count === 0;
    return count || -1;
  }

  /**
   * Moves by `n` bytes. In a file opened by path, that may be backwards or past the end, as in Java.
   * A pipe or a descriptor is read instead, so it only goes forwards and stops at the end.
   */
  override skip(n: number | bigint): number {
    const stats = this.#stat();
    const isSeekable = stats.isFile() && this.#openedHere;
    if (!isSeekable && skipCount(n) >= 0) return super.skip(n);
    const distance = n === Infinity ? Math.max(stats.size - this.#position, 0) : toLong(n);
    const position = this.#position + distance;
    if (!isSeekable || !Number.isSafeInteger(position) || position < 0) throw new IOException('Invalid argument');
    this.#position = position;
    this.#hasSkipped = true;
    return distance;
  }

  /** What is left of a file, or 0 for a pipe. A descriptor is taken to have stood at the start of its file. */
  override available(): number {
    const stats = this.#stat();
    if (!stats.isFile() || (this.#atEnd && !this.#openedHere)) return 0;
    return Math.min(Math.max(stats.size - this.#position, 0), MAX_INT);
  }

  #stat(): Stats {
    const { fd } = this.#file;
    return systemCall(() => fstatSync(fd));
  }

  /** The file descriptor. Once it has been asked for, garbage collection no longer closes the file. */
  getFD(): number {
    return this.#file.share();
  }

  override close(): void {
    this.#file.close();
  }
}

/** On Windows the end of a pipe is an error, where elsewhere it is a count of 0. */
function readSome(fd: number, b: ByteArray, off: number, len: number, position: number | null): number {
  try {
    return readSync(fd, b, off, len, position);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EOF') return 0;
    throw error;
  }
}
