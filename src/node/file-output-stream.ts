import { writeSync } from 'node:fs';
import { checkBareRange } from '../io/arguments.js';
import type { ByteArray } from '../io/bytes.js';
import { OutputStream } from '../io/output-stream.js';
import { MAX_TRANSFER_LENGTH, OpenFile } from './file-system.js';
import { systemCall } from './system-calls.js';

/** Writes a file, pipe or terminal, without a buffer: `java.io.FileOutputStream`. */
export class FileOutputStream extends OutputStream {
  readonly #file: OpenFile;

  /** Creates or empties a path, unless `append` is set, or takes over a file descriptor. `close()` closes either. */
  constructor(file: string | URL | number, append = false) {
    super();
    this.#file = new OpenFile(file, append ? 'a' : 'w');
  }

  protected override writeOne(b: number): void {
    this.#writeAll(Uint8Array.of(b), 0, 1);
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    checkBareRange(b, off, len);
    this.#writeAll(b, off, off + len);
  }

  /** A pipe, or a disk that is nearly full, may take only part of a write. */
  #writeAll(b: ByteArray, start: number, end: number): void {
    while (start < end) {
      const { fd } = this.#file;
      start += systemCall(() => writeSync(fd, b, start, Math.min(end - start, MAX_TRANSFER_LENGTH)));
    }
  }

  /** The file descriptor. Once it has been asked for, garbage collection no longer closes the file. */
  getFD(): number {
    return this.#file.share();
  }

  override close(): void {
    this.#file.close();
  }
}
