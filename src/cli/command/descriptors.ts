// Synchronous I/O through buffers that are used again and again: Node's streams would cost a copy, an allocation and a
// trip through the thread pool for each chunk.
import { readSync, write, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { whenReady } from '../../node/system-calls.js';
import type { ByteString } from './byte-string.js';
import { codeOf, onFile, tolerating } from './problems.js';

const READ_SIZE = 128 * 1024;
/** Writes shorter than this are gathered, so that a million tiny members don't take a million system calls. */
const GATHER_SIZE = 16 * 1024;

function writeAll(fd: number, bytes: Uint8Array): void {
  let written = 0;
  while (written < bytes.length) written += whenReady(() => writeSync(fd, bytes, written));
}

/** Writes on a thread of Node's pool, which is the one to wait if the descriptor is full. */
export async function writeAllInBackground(fd: number, bytes: Uint8Array): Promise<void> {
  for (let written = 0; written < bytes.length;) {
    const [error, count] = await new Promise<[NodeJS.ErrnoException | null, number]>((resolve) =>
      write(fd, bytes, written, (...outcome) => resolve([outcome[0], outcome[1]])),
    );
    if (!error) written += count;
    else if (error.code === 'EAGAIN' || error.code === 'EINTR') await sleep(1);
    else throw error;
  }
}

/** Sources are read one after another, so they share it. */
const readBuffer = Buffer.allocUnsafeSlow(READ_SIZE);

/** Reads a descriptor that its caller opens and closes. */
export class DescriptorReader {
  bytesRead = 0;
  readonly name: ByteString;
  readonly #fd: number;
  #hasEnded = false;

  constructor(fd: number, name: ByteString) {
    this.#fd = fd;
    this.name = name;
  }

  /** The next bytes, fewer than `minLength` only at the end. They are good until any source is read again. */
  read(minLength = 1): Uint8Array {
    let length = 0;
    while (length < minLength && !this.#hasEnded) {
      const count = onFile(this.name, () => this.#readAt(length));
      this.#hasEnded = count === 0;
      length += count;
    }
    this.bytesRead += length;
    return readBuffer.subarray(0, length);
  }

  #readAt(offset: number): number {
    let count = 0;
    // On Windows, the end of a pipe is an error.
    tolerating(['EOF'], () => (count = whenReady(() => readSync(this.#fd, readBuffer, { offset }))));
    return count;
  }
}

/** Where output goes. It must not keep the array that it is given. */
export interface Writer {
  write(bytes: Uint8Array): void;
  flush(): void;
}

export const DISCARD: Writer = { write() {}, flush() {} };

/** Writes to a descriptor that its caller opens and closes. */
export class DescriptorWriter implements Writer {
  /** The code of the error that a write has met, if one has. */
  faultCode: string | undefined;
  readonly #fd: number;
  readonly #name: ByteString;
  readonly #gathered = Buffer.allocUnsafeSlow(GATHER_SIZE);
  #gatheredLength = 0;

  constructor(fd: number, name: ByteString) {
    this.#fd = fd;
    this.#name = name;
  }

  write(bytes: Uint8Array): void {
    if (this.#gatheredLength + bytes.length > GATHER_SIZE) this.flush();
    if (bytes.length > GATHER_SIZE) return this.#send(bytes);
    this.#gathered.set(bytes, this.#gatheredLength);
    this.#gatheredLength += bytes.length;
  }

  print(text: string): void {
    this.write(Buffer.from(text));
  }

  flush(): void {
    const bytes = this.#gathered.subarray(0, this.#gatheredLength);
    this.#gatheredLength = 0;
    this.#send(bytes);
  }

  #send(bytes: Uint8Array): void {
    try {
      onFile(this.#name, () => writeAll(this.#fd, bytes));
    } catch (error) {
      this.faultCode = codeOf(error);
      throw error;
    }
  }
}
