import { isCount, toBytes, typeName } from '../io/arguments.js';
import { allocate, type BinaryData, type ResultBytes } from '../io/bytes.js';
import { asyncDispose } from '../io/closeable.js';
import { IllegalArgumentException, IOException } from '../io/exceptions.js';
import { throwIfAborted } from '../io/abort.js';
import { clipRange, type RangeInput, type RangeSource, toRangeSource } from '../io/range/range-source.js';
import { Turns } from '../io/range/turns.js';
import { mismatchError } from './errors.js';
import { readGzi } from './gzi.js';
import { GzipIndex, stretchTable } from './gzip-index.js';
import { readSavedIndex, startsLikeSavedIndex } from './saved-index.js';
import { StretchCache } from './stretch-cache.js';
import { StretchReader } from './stretch-reader.js';
import { findStretch, Start, type StretchTable } from './stretch.js';
import { Waits } from './waits.js';

/** How many stretches are fetched and decoded at once: enough to hide a server's latency. */
const MAX_STRETCHES_AT_ONCE = 16;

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
  readonly #turns = new Turns(MAX_STRETCHES_AT_ONCE);
  readonly #waits = new Waits();
  /** Whether the last stretch has been read, which proves `size`. */
  #isEndChecked = false;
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
    const total = clipRange(this.size, position, length);
    let bytes: Uint8Array | undefined;
    let filled = 0;
    for await (const piece of this.#pieces(position, length, signal)) {
      if (piece.length === total) bytes = piece;
      else (bytes ??= allocate(total)).set(piece, filled);
      filled += piece.length;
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
    yield* this.#pieces(position, length, signal);
  }

  /** Closes the source. Reads that are pending reject. */
  close(): Promise<void> {
    this.#waits.rejectAll(closedError());
    this.#cache.clear();
    this.#pausedReader = undefined;
    return (this.#closing ??= closeSource(this.#source));
  }

  /** Closes it at the end of an `await using` block. */
  [asyncDispose](): Promise<void> {
    return this.close();
  }

  /** The part of each stretch that lies in a range, in an array of its own. */
  async *#pieces(position: number, length: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const table = this.#table;
    const end = position + clipRange(this.size, position, length);
    this.#ensureUsable(signal);
    if (end === position) {
      // To say that there is no more is an answer too.
      if (length > 0 && !this.#isEndChecked) await this.#stretch(table.stretches.length - 1, signal);
      return;
    }
    const first = findStretch(table, position);
    const last = findStretch(table, end - 1);
    let number = first;
    const copyOfPart = (bytes: Uint8Array): Uint8Array => {
      const start = table.stretches[number].position;
      return bytes.slice(Math.max(position - start, 0), end - start);
    };

    // A short read goes by way of the cache, and holds only its own bytes while it waits.
    for (; number <= last && (last - first <= 1 || this.#cache.has(number)); number++) {
      const piece = await this.#stretch(number, signal).then(copyOfPart);
      this.#ensureUsable(signal);
      if (piece.length > 0) yield piece;
      this.#ensureUsable(signal);
    }
    if (number > last) return;
    // Of a long one only the ends are cached, since the next reads are likeliest to lie beside it.
    for await (const bytes of this.#decode(number, last, signal)) {
      const isCached = number === first || number === last;
      if (isCached) this.#cache.set(number, bytes);
      if (bytes.length > 0) yield isCached ? copyOfPart(bytes) : bytes;
      number++;
    }
  }

  /** One stretch, from the cache or into it. Reads that want it meanwhile wait for the same work. */
  #stretch(number: number, signal?: AbortSignal): Promise<Uint8Array> {
    const cached = this.#cache.get(number);
    if (cached) return Promise.resolve(cached);
    const load = async (): Promise<Uint8Array> => {
      let stretch!: Uint8Array;
      for await (stretch of this.#decode(number, number, signal)) this.#cache.set(number, stretch);
      return stretch;
    };
    // A read that can be aborted does its own work, so that it neither waits for another nor makes one fail.
    if (signal) return load();
    const loading = this.#loading.get(number) ?? load().finally(() => this.#loading.delete(number));
    this.#loading.set(number, loading);
    return loading;
  }

  /** Stretches `first` to `last`, each in its turn. None holds a turn while its reader is away. */
  async *#decode(first: number, last: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const stretches = this.#decodeNow(first, last, signal);
    const wait = <T>(work: () => Promise<T>): Promise<T> => {
      this.#ensureUsable(signal);
      return this.#waits.for(work, signal);
    };
    const next = (): Promise<IteratorResult<Uint8Array>> => wait(() => stretches.next());
    try {
      for (let number = first; number <= last; number++) {
        const { value } = await wait(() => this.#turns.run(next));
        this.#ensureUsable(signal);
        yield value;
      }
      await next();
    } finally {
      // This queues behind a source that has stalled.
      const ended = stretches.return(undefined).catch(() => {});
      if (!this.#closing && !signal?.aborted) await ended;
    }
  }

  /** Decodes and checks stretches `first` to `last`, from the nearest place before them where that can begin. */
  async *#decodeNow(first: number, last: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const { stretches } = this.#table;
    // A .gzi's pair is checked by a stretch whose length it gives. For the last pair, that is the stretch before.
    const isLastOfGzi = first > 0 && first === stretches.length - 1 && stretches[first].crc === undefined;
    let from = isLastOfGzi && !this.#isEndChecked ? first - 1 : first;
    while (stretches[from].start === Start.Continued && from !== this.#pausedReader?.next) from--;
    let reader = this.#pausedReader;
    if (reader?.next === from) this.#pausedReader = undefined;
    else reader = new StretchReader(this.#source, this.#table, from);

    for await (const bytes of reader.readThrough(last, signal)) {
      this.#ensureUsable(signal);
      this.#isEndChecked ||= from === stretches.length - 1;
      if (from++ >= first) yield bytes;
    }
    if (stretches[reader.next]?.start === Start.Continued && !this.#closing) this.#pausedReader = reader;
  }

  #ensureUsable(signal?: AbortSignal): void {
    if (this.#closing) throw closedError();
    throwIfAborted(signal);
  }
}

function closedError(): IOException {
  return new IOException('The file is closed');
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
