/// <reference lib="esnext.disposable" preserve="true" />

import type { InflaterOptions } from '../inflate/inflater.js';
import type { DecodeOptions } from '../inflate/options.js';
import { poison, type Tail } from '../inflate/tail.js';
import { checkAttached, checkBytes, checkRange, isCount, skipCount, zipSkipCount } from '../io/arguments.js';
import { type ByteArray, copyBytes, type ResultBytes } from '../io/bytes.js';
import { asyncDispose } from '../io/closeable.js';
import { EOFException, IllegalArgumentException, IOException } from '../io/exceptions.js';
import { joinInTurns } from './join.js';
import { type AsyncOutput, openSink } from './sink.js';
import type { SourcePump } from './source-pump.js';

/** Options of `AsyncGZIPInputStream` and `AsyncInflaterInputStream`. There is no limit by default, and `trailingData` is `'gzip'`. */
export interface AsyncInputStreamOptions extends DecodeOptions, InflaterOptions {}

/**
 * What the asynchronous input streams share: the methods of `InflaterInputStream`, with promises from those that read.
 * Calls take effect in the order they were made, awaited or not. Leave an array alone until its call has settled.
 */
export abstract class AsyncInputStream implements AsyncIterable<Uint8Array<ArrayBuffer>> {
  readonly #pump: SourcePump;
  readonly #tail: Tail;

  /** @internal */
  constructor(pump: SourcePump, tail: Tail) {
    this.#pump = pump;
    this.#tail = tail;
  }

  /** Reads one byte, from 0 to 255, or gives -1 at the end. */
  read(): Promise<number>;
  /** Reads up to `b.length` bytes, and gives how many, or -1 at the end. */
  read(b: ByteArray): Promise<number>;
  /**
   * Reads up to `len` bytes into `b` at `off`, and gives how many, or -1 at the end. It waits only until it has any.
   * @throws ZipException if the data is damaged, or EOFException if the source ends first; after all the good bytes.
   */
  read(b: ByteArray, off: number, len: number): Promise<number>;
  read(b?: ByteArray, off?: number, len?: number): Promise<number> {
    const whole = off === undefined && len === undefined;
    return this.#whileOpen(async () => {
      if (whole && b === undefined) return (await this.#pump.nextBytes(1))?.[0] ?? -1;
      checkBytes(b);
      const [start, length] = whole ? [0, b.length] : [off as number, len as number];
      checkRange(b, start, length);
      if (length === 0) return 0;
      const bytes = await this.#pump.nextBytes(length);
      if (!bytes) return -1;
      this.#copyOut(bytes, b, start, start + length);
      this.#leaveTail(b, start, bytes.length, length);
      return bytes.length;
    });
  }

  /** Reads to the end. */
  readAllBytes(): Promise<ResultBytes> {
    return this.readNBytes(Number.MAX_SAFE_INTEGER);
  }

  /** Reads `len` bytes, or fewer if the stream ends first. Memory grows with what is read, not with `len`. */
  readNBytes(len: number): Promise<ResultBytes>;
  /** Fills `b[off, off + len)`, and gives a smaller count only if the stream ends first. */
  readNBytes(b: ByteArray, off: number, len: number): Promise<number>;
  readNBytes(first: ByteArray | number, off?: number, len?: number): Promise<Uint8Array | number> {
    // As in Java, the arguments are judged before the stream's state.
    return this.#pump.enqueue<Uint8Array | number>(() =>
      typeof first === 'number' ? this.#collect(first) : this.#fill(first, off as number, len as number),
    );
  }

  async #collect(len: number): Promise<Uint8Array> {
    if (!isCount(len)) throw new IllegalArgumentException('len < 0');
    this.#pump.ensureOpen();
    const pieces: Uint8Array[] = [];
    await this.#consume(len, (bytes) => void pieces.push(bytes.slice()));
    return pieces.length === 1 ? pieces[0] : joinInTurns(pieces, this.#pump);
  }

  async #fill(b: ByteArray, off: number, len: number): Promise<number> {
    checkBytes(b);
    checkRange(b, off, len);
    const count = await this.#consume(len, (bytes, before) => this.#copyOut(bytes, b, off + before, off + len));
    this.#leaveTail(b, off, count, len);
    return count;
  }

  /** Decodes and drops `n` bytes, at most 2^31 - 1, or as many as there are. `Infinity` skips to the end. */
  async skip(n: number | bigint): Promise<number> {
    const wanted = zipSkipCount(n);
    return this.#whileOpen(() => this.#consume(wanted));
  }

  /** Skips exactly `n` bytes, or rejects with `EOFException`. */
  async skipNBytes(n: number | bigint): Promise<void> {
    const wanted = skipCount(n);
    if (wanted <= 0) return;
    const skipped = await this.#whileOpen(() => this.#consume(wanted));
    if (skipped < wanted) throw new EOFException(`The data ends after ${skipped} of the ${wanted} bytes to skip`);
  }

  /** Writes the rest of this stream to `out`, as fast as `out` takes it, and gives the count. Closes neither. */
  transferTo(out: AsyncOutput): Promise<number> {
    return this.#whileOpen(async () => {
      const sink = openSink(out);
      try {
        const count = await this.#consume(Infinity, (bytes) => this.#pump.waitFor(() => sink.write(bytes.slice())));
        await this.#pump.waitFor(() => sink.confirm?.());
        return count;
      } finally {
        sink.release?.();
      }
    });
  }

  /** The rest of the stream, in chunks that are the caller's to keep. Leaving the loop early closes the stream. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
    // Not a generator, whose `return` would wait behind a `next` that the source may never answer.
    let isOver = false;
    const over = { done: true, value: undefined } as const;
    return {
      next: () =>
        this.#pump.enqueue(async () => {
          const bytes = isOver ? undefined : await this.#pump.nextBytes();
          isOver ||= !bytes;
          return bytes ? { done: false, value: bytes.slice() } : over;
        }),
      return: async () => {
        if (isOver) return over;
        isOver = true;
        await this.close();
        return over;
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  /** 0 once the end has been seen, and 1 before. It is no count of bytes. */
  available(): number {
    this.#pump.ensureOpen();
    return this.#pump.decoder.hasEnded ? 0 : 1;
  }

  /** Bytes produced since the start or the last `resetInflater`. */
  getTotalOut(): number {
    return this.#pump.decoder.bytesWritten;
  }

  /**
   * After the end: a copy of the bytes taken from the source and not used. These, and then what the source still
   * holds, are the data that follows the compressed stream. The source is released at the end, for that purpose.
   */
  remainingInput(): ResultBytes {
    return this.#pump.decoder.remainingInput();
  }

  /** Cancels the source, without waiting for earlier calls: those still pending reject with `IOException`. */
  close(): Promise<void> {
    return this.#pump.close();
  }

  /** Closes the stream at the end of an `await using` block. */
  [asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Always `false`. */
  markSupported(): boolean {
    return false;
  }

  /** Does nothing. */
  mark(_readlimit: number): void {}

  /** Always an `IOException`. */
  reset(): void {
    throw new IOException('mark/reset not supported');
  }

  #whileOpen<T>(task: () => Promise<T>): Promise<T> {
    return this.#pump.enqueue(() => {
      this.#pump.ensureOpen();
      return task();
    });
  }

  /** Shows `take` each piece of the next `limit` bytes, with the count of those before it. Gives the total. */
  async #consume(limit: number, take?: (bytes: Uint8Array, before: number) => unknown): Promise<number> {
    let total = 0;
    while (total < limit) {
      const bytes = await this.#pump.nextBytes(limit - total);
      if (!bytes) break;
      await take?.(bytes, total);
      total += bytes.length;
    }
    return total;
  }

  /** The caller's range, up to `end`, may have been detached while the read waited. The bytes are then lost for good. */
  #copyOut(bytes: Uint8Array, b: ByteArray, off: number, end: number): void {
    try {
      checkAttached(b, end);
    } catch (error) {
      throw this.#pump.fail(error);
    }
    copyBytes(bytes, 0, b, off, bytes.length);
  }

  /** Only good bytes are ever copied out, so the other two modes both preserve the tail. */
  #leaveTail(b: ByteArray, off: number, count: number, len: number): void {
    if (count > 0 && this.#tail === 'poison') poison(b, off + count, off + len);
  }
}
