// I/O on descriptors, through buffers that are used again and again: Node's streams would cost an allocation and a
// trip through the thread pool for each chunk.
import { readSync, write, writeSync } from 'node:fs';
import { readAtSync } from '../node/read-at.js';
import { whenReady } from '../node/system-calls.js';
import type { ByteString } from './byte-string.js';
import { failureOf, onFile, tolerating } from './problems.js';

const READ_SIZE = 128 * 1024;
/** How much output is gathered for one write. Less would make the hand-over between threads count. */
const BATCH_SIZE = 1024 * 1024;

/** Sources are read one after another, so they share it. */
const readBuffer = Buffer.allocUnsafeSlow(READ_SIZE);

/** Reads a descriptor that its caller opens and closes. */
export class DescriptorReader {
  bytesRead = 0;
  readonly name: ByteString;
  /** Whether a read may have to wait for data that is still to be made, as from a pipe. */
  readonly isLive: boolean;
  readonly #fd: number;
  #hasEnded = false;

  constructor(fd: number, name: ByteString, isLive: boolean) {
    this.#fd = fd;
    this.name = name;
    this.isLive = isLive;
  }

  /** The next bytes, fewer than `minLength` only at the end. They are good until any source is read again. */
  read(minLength = 1): Uint8Array {
    let length = 0;
    while (length < minLength && !this.#hasEnded) {
      const count = this.#readOnce(readBuffer.subarray(length));
      this.#hasEnded = count === 0;
      length += count;
    }
    return readBuffer.subarray(0, length);
  }

  /** Bytes of a regular file, fewer than `length` only at its end, in an array of their own. */
  readAt(position: number, length: number): Uint8Array {
    const bytes = Buffer.allocUnsafe(length);
    const count = onFile(this.name, () => readAtSync(this.#fd, bytes, position));
    this.bytesRead += count;
    return bytes.subarray(0, count);
  }

  #readOnce(target: Uint8Array): number {
    let count = 0;
    const read = (): number => (count = readSync(this.#fd, target, 0, target.length, null));
    // On Windows, the end of a pipe is an error.
    onFile(this.name, () => tolerating(['EOF'], () => whenReady(read)));
    this.bytesRead += count;
    return count;
  }
}

/** Where output goes. Each call is awaited before the next, and an array is free again once its write has been. */
export interface Writer {
  write(bytes: Uint8Array): Promise<void> | void;
  flush(): Promise<void> | void;
}

export const DISCARD: Writer = { write() {}, flush() {} };

/**
 * Makes one write on a thread of Node's pool, which is the one to wait if the descriptor is full. It takes no bytes if
 * the descriptor is non-blocking and full, or a signal interrupts it.
 */
export function writeInBackground(fd: number, bytes: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) => {
    write(fd, bytes, (error, count) => {
      if (!error) resolve(count);
      else if (error.code === 'EAGAIN' || error.code === 'EINTR') resolve(0);
      else reject(error);
    });
  });
}

/**
 * Writes to a descriptor that its caller opens and closes. It gathers output in two buffers in turn, so that one is
 * filled while the system takes the other.
 */
export class DescriptorWriter implements Writer {
  /** What a write has failed with, if one has. Every later one fails with it too. */
  failure: unknown;
  readonly #fd: number;
  readonly #name: ByteString;
  #batch = Buffer.allocUnsafeSlow(BATCH_SIZE);
  #spare: Buffer<ArrayBuffer> | undefined;
  #length = 0;
  /** Resolves, with what it has left unwritten, when the write in the background is over. */
  #background: Promise<Uint8Array | undefined> | undefined;

  constructor(fd: number, name: ByteString) {
    this.#fd = fd;
    this.#name = name;
  }

  write(bytes: Uint8Array): Promise<void> | void {
    if (bytes.length > BATCH_SIZE - this.#length) return this.#writeAcrossBatches(bytes);
    this.#batch.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  print(text: string): Promise<void> | void {
    return this.write(Buffer.from(text));
  }

  async flush(): Promise<void> {
    await this.#finishBackground();
    const bytes = this.#batch.subarray(0, this.#length);
    this.#length = 0;
    this.#writeNow(bytes);
  }

  /** Waits until no write is using the descriptor. It never rejects. */
  async idle(): Promise<void> {
    await this.#background;
  }

  async #writeAcrossBatches(bytes: Uint8Array): Promise<void> {
    while (bytes.length > BATCH_SIZE - this.#length) {
      const batch = this.#batch;
      batch.set(bytes.subarray(0, BATCH_SIZE - this.#length), this.#length);
      bytes = bytes.subarray(BATCH_SIZE - this.#length);
      this.#length = 0;
      await this.#finishBackground();
      this.#background = writeInBackground(this.#fd, batch).then(
        (count) => batch.subarray(count),
        (error) => void (this.failure = failureOf(this.#name, error)),
      );
      this.#batch = this.#spare ?? Buffer.allocUnsafeSlow(BATCH_SIZE);
      this.#spare = batch;
    }
    this.write(bytes);
  }

  async #finishBackground(): Promise<void> {
    const rest = await this.#background;
    this.#background = undefined;
    if (this.failure) throw this.failure;
    if (rest) this.#writeNow(rest);
  }

  #writeNow(bytes: Uint8Array): void {
    try {
      for (let written = 0; written < bytes.length;) {
        written += onFile(this.#name, () => whenReady(() => writeSync(this.#fd, bytes, written)));
      }
    } catch (error) {
      throw (this.failure = error);
    }
  }
}
