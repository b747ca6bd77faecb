import { isCount, toBytes, typeName } from '../io/arguments.js';
import { allocate, type BinaryData, type ResultBytes } from '../io/bytes.js';
import { asyncDispose } from '../io/closeable.js';
import { IllegalArgumentException, IOException } from '../io/exceptions.js';
import { clipRange, type RangeInput, type RangeSource, toRangeSource } from '../io/range/range-source.js';
import { mismatchError } from './errors.js';
import { readGzi } from './gzi.js';
import { GzipIndex, stretchTable } from './gzip-index.js';
import { readSavedIndex, startsLikeSavedIndex } from './saved-index.js';
import { StretchCache } from './stretch-cache.js';
import { StretchReader } from './stretch-reader.js';
import { findStretch, Start, type StretchTable } from './stretch.js';

/** Checked bytes, and whether the cache or another read may have them too. */
interface Piece {
  bytes: Uint8Array;
  isShared: boolean;
}

/**
 * The decoded data of a gzip file, read at any position by way of its index. No byte is delivered unchecked: a read of
 * a part that has changed since it was indexed, or by another file's index, is a `ZipException`.
 */
export class SeekableGzip implements RangeSource {
  /** The length of the decoded data. */
  readonly size: number;
  readonly #source: RangeSource;
  readonly #table: StretchTable;
  readonly #cache = new StretchCache();
  readonly #loading = new Map<number, Promise<Uint8Array>>();
  /** A reader that has stopped where none can start, kept for the read that goes on from there. */
  #pausedReader: StretchReader | undefined;
  #closing: Promise<void> | undefined;

  private constructor(source: RangeSource, table: StretchTable) {
    if (!table?.stretches) throw new TypeError('A SeekableGzip comes from await SeekableGzip.open(source, index)');
    this.#source = source;
    this.#table = table;
    this.size = table.size;
  }

  /**
   * It takes over the source, and closes it if it fails.
   * @param index - A `GzipIndex`, its saved bytes, or the bytes of bgzip's `.gzi`.
   * @throws ZipException if the index is damaged, or is plainly not this file's.
   */
  static async open(source: RangeInput, index: GzipIndex | BinaryData): Promise<SeekableGzip> {
    const file = toRangeSource(source);
    try {
      return new SeekableGzip(file, await tableOf(index, file));
    } catch (error) {
      await Promise.allSettled([closeSource(file)]);
      throw error;
    }
  }

  /** The `length` decoded bytes at `position`: fewer only at the end. Several reads may be pending at once. */
  async read(position: number, length: number, signal?: AbortSignal): Promise<ResultBytes> {
    let bytes: Uint8Array | undefined;
    let filled = 0;
    for await (const piece of this.#pieces(position, length, signal)) {
      bytes ??= allocate(clipRange(this.size, position, length));
      bytes.set(piece.bytes, filled);
      filled += piece.bytes.length;
    }
    return bytes ?? new Uint8Array(0);
  }

  /** The decoded bytes from `start` up to `end`, in chunks of at most 4 MiB that are the caller's to keep. */
  async *chunks(start = 0, end = Infinity): AsyncIterableIterator<ResultBytes> {
    if (!isCount(start) || !(isCount(end) || end === Infinity) || end < start) {
      throw new IllegalArgumentException(`Not a range: start ${start}, end ${end}`);
    }
    yield* this.stream(start, end - start);
  }

  /** As {@link chunks}, in the form that a `RangeSource` has. */
  async *stream(position: number, length: number, signal?: AbortSignal): AsyncIterableIterator<ResultBytes> {
    for await (const { bytes, isShared } of this.#pieces(position, length, signal)) {
      yield isShared ? bytes.slice() : bytes;
    }
  }

  /** Closes the source. Reads that are pending reject. */
  close(): Promise<void> {
    this.#cache.clear();
    this.#pausedReader = undefined;
    return (this.#closing ??= closeSource(this.#source));
  }

  /** Closes it at the end of an `await using` block. */
  [asyncDispose](): Promise<void> {
    return this.close();
  }

  /** The part of each stretch that lies in a range. */
  async *#pieces(position: number, length: number, signal?: AbortSignal): AsyncGenerator<Piece> {
    const end = position + clipRange(this.size, position, length);
    this.#ensureUsable(signal);
    if (end === position) return;
    const table = this.#table;
    let number = findStretch(table, position);
    for await (const { bytes, isShared } of this.#stretches(number, findStretch(table, end - 1), signal)) {
      const start = table.stretches[number++].position;
      this.#ensureUsable(signal);
      if (bytes.length > 0) yield { bytes: bytes.subarray(Math.max(position - start, 0), end - start), isShared };
    }
  }

  /** Stretches `first` to `last`. Only those two are cached, since the next reads are likeliest to lie beside this. */
  async *#stretches(first: number, last: number, signal?: AbortSignal): AsyncGenerator<Piece> {
    let number = first;
    for (; number <= last; number++) {
      this.#ensureUsable(signal);
      // A read that can be aborted does its own work, so that it neither waits for another nor makes one fail.
      const shared = this.#cache.get(number) ?? (signal || last - first > 1 ? undefined : this.#load(number));
      if (!shared) break;
      yield { bytes: await shared, isShared: true };
    }
    if (number > last) return;
    for await (const bytes of this.#decode(number, last, signal)) {
      const isShared = number === first || number === last;
      if (isShared) this.#cache.set(number, bytes);
      number++;
      yield { bytes, isShared };
    }
  }

  /** Decodes one stretch into the cache. Reads that want it meanwhile wait for the same work. */
  #load(number: number): Promise<Uint8Array> {
    const load = async (): Promise<Uint8Array> => {
      let stretch!: Uint8Array;
      for await (stretch of this.#decode(number, number)) this.#cache.set(number, stretch);
      return stretch;
    };
    const loading = this.#loading.get(number) ?? load().finally(() => this.#loading.delete(number));
    this.#loading.set(number, loading);
    return loading;
  }

  /** Decodes and checks stretches `first` to `last`, from the nearest place before them where that can begin. */
  async *#decode(first: number, last: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const { stretches } = this.#table;
    let from = first;
    while (stretches[from].start === Start.Continued && from !== this.#pausedReader?.next) from--;
    let reader = this.#pausedReader;
    if (reader?.next === from) this.#pausedReader = undefined;
    else reader = new StretchReader(this.#source, this.#table, from);

    for await (const bytes of reader.readThrough(last, signal)) {
      this.#ensureUsable(signal);
      if (from++ >= first) yield bytes;
    }
    if (stretches[reader.next]?.start === Start.Continued && !this.#closing) this.#pausedReader = reader;
  }

  #ensureUsable(signal?: AbortSignal): void {
    if (this.#closing) throw new IOException('The file is closed');
    signal?.throwIfAborted();
  }
}

async function closeSource(source: RangeSource): Promise<void> {
  await source.close?.();
}

async function tableOf(index: GzipIndex | BinaryData, source: RangeSource): Promise<StretchTable> {
  const table = index instanceof GzipIndex ? index[stretchTable] : await readIndex(index, source);
  if (table.compressedSize === source.size) return table;
  throw mismatchError(`the file has ${source.size} bytes, and the index is of one with ${table.compressedSize}`);
}

function readIndex(index: BinaryData, source: RangeSource): StretchTable | Promise<StretchTable> {
  if (!ArrayBuffer.isView(index) && !typeName(index).endsWith('ArrayBuffer')) {
    throw new TypeError(`Expected a GzipIndex or its bytes, got ${typeName(index)}: send a worker index.toBytes()`);
  }
  const bytes = toBytes(index);
  return startsLikeSavedIndex(bytes) ? readSavedIndex(bytes) : readGzi(bytes, source);
}
