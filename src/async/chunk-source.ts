import { requireNonNull } from '../io/arguments.js';
import type { BinaryData } from '../io/bytes.js';
import { type HoldableStream, NodeHold } from './node-hold.js';

/** What both an iterator and a web stream's reader answer. */
export interface ChunkResult {
  /** Whether the source has ended. */
  readonly done?: boolean;
  /** The next chunk, unless it has. */
  readonly value?: BinaryData;
}

/** What is used of a web `ReadableStream`, which not every browser can iterate. */
export interface WebSource {
  /** Locks the stream to a reader. */
  getReader(): {
    /** The next chunk, or the end. */
    read(): Promise<ChunkResult>;
    /** Unlocks the stream. */
    releaseLock(): void;
    /** Tells the stream that no more is wanted. */
    cancel(reason?: unknown): Promise<void>;
  };
  /** Whether the stream has a reader already. */
  readonly locked: boolean;
}

/** What is used of a Node `Readable`, besides its iterator. */
interface NodeSource extends AsyncIterable<BinaryData>, HoldableStream {
  readonly readableLength: number;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
}

/** Where an asynchronous stream gets its data: an async iterable, such as a Node `Readable`, or a `ReadableStream`. */
export type AsyncSource = AsyncIterable<BinaryData> | WebSource;

/** Every kind of source behind the same three calls. */
export interface ChunkSource {
  /** Whether it is a Node stream that had data, and had been read to its end before it was opened. */
  readonly wasSpent?: boolean;
  next(): Promise<ChunkResult>;
  /** Lets others read what is left. A later `next` takes the source back. */
  release(): void;
  /** Frees the source. It does not wait for a `next` that is pending. */
  cancel(reason: unknown, isNextPending: boolean): Promise<unknown>;
}

/** Whether {@link openSource} takes this value. */
export function isAsyncSource(value: unknown): value is AsyncSource {
  const object = Object(value);
  return typeof object.getReader === 'function' || Symbol.asyncIterator in object;
}

/** Takes charge of a source at once: from now on it loses no data, and an error waits for `next`. */
export function openSource(source: AsyncSource): ChunkSource {
  if (typeof (requireNonNull(source) as WebSource).getReader === 'function') return webSource(source as WebSource);
  if (Symbol.asyncIterator in Object(source)) {
    const iterable = source as AsyncIterable<BinaryData>;
    return 'readableLength' in iterable ? nodeSource(iterable as NodeSource) : iterableSource(iterable);
  }
  throw new TypeError('Expected an async iterable or a ReadableStream: for bytes in memory, use the synchronous API');
}

function webSource(stream: WebSource): ChunkSource {
  let reader: ReturnType<WebSource['getReader']> | undefined = stream.getReader();
  return {
    next: () => (reader ??= stream.getReader()).read(),
    release() {
      reader?.releaseLock();
      reader = undefined;
    },
    async cancel(reason) {
      if (!reader && stream.locked) return; // Someone else is reading the rest.
      const cancelled = (reader ??= stream.getReader()).cancel(reason);
      this.release();
      await cancelled;
    },
  };
}

function iterableSource(iterable: AsyncIterable<BinaryData> & { destroy?(): unknown }): ChunkSource {
  const iterator = iterable[Symbol.asyncIterator]();
  let hasStarted = false;
  return {
    next() {
      hasStarted = true;
      return iterator.next();
    },
    release() {},
    async cancel(_reason, isNextPending) {
      // A Node stream's iterator is a generator, whose `return` does nothing before the first `next`, and waits
      // behind a pending one. Otherwise it is the better way: it leaves an HTTP request's socket open for the response.
      if (isNextPending || !hasStarted) iterable.destroy?.();
      const returned = Promise.resolve(iterator.return?.());
      await (isNextPending ? void returned.catch(() => {}) : returned);
    },
  };
}

function nodeSource(stream: NodeSource): ChunkSource {
  const source = iterableSource(stream);
  const hold = new NodeHold(stream);
  // With no listener, an error before the first `next` or after `cancel` would end the process.
  let failure: { error: unknown } | undefined;
  stream.on('error', (error: unknown) => (failure ??= { error }));
  let hasStarted = false;
  return {
    wasSpent: stream.readableEnded === true && stream.readableDidRead !== false,
    async next() {
      // The iterator knows of an earlier error only if that destroyed the stream.
      if (failure && !hasStarted) throw failure.error;
      hasStarted = true;
      return hold.during(source.next);
    },
    release: () => hold.release(),
    cancel: source.cancel,
  };
}
