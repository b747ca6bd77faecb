import { requireNonNull } from '../io/arguments.js';
import type { BinaryData } from '../io/bytes.js';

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
  getReader(): { read(): Promise<ChunkResult>; releaseLock(): void; cancel(reason?: unknown): Promise<void> };
  /** Whether the stream has a reader already. */
  readonly locked: boolean;
}

/** What is used of a Node `Readable`, besides its iterator. */
interface NodeSource extends AsyncIterable<BinaryData> {
  readonly readableLength: number;
  listeners(event: 'readable'): unknown[];
  on(event: 'readable' | 'error', listener: unknown): unknown;
  off(event: 'readable', listener: unknown): unknown;
  destroy(): unknown;
}

/** Where an asynchronous stream gets its data: an async iterable, such as a Node `Readable`, or a `ReadableStream`. */
export type AsyncSource = AsyncIterable<BinaryData> | WebSource;

/** Every kind of source behind the same three calls. */
export interface ChunkSource {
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

/**
 * The iterator of a Node stream listens for `'readable'` from its first `next`, and while anyone does, the stream
 * will not flow into a `pipe`. So that listener is taken off while the stream is released.
 */
function nodeSource(stream: NodeSource): ChunkSource {
  const source = iterableSource(stream);
  // An error before the first `next`, or after `cancel`, would end the process. The iterator still reports it.
  stream.on('error', () => {});
  let ours: unknown[] | undefined;
  let isReleased = false;
  return {
    next() {
      if (isReleased) ours?.forEach((listener) => stream.on('readable', listener));
      isReleased = false;
      if (ours) return source.next();
      const others = stream.listeners('readable');
      const result = source.next();
      ours = stream.listeners('readable').filter((listener) => !others.includes(listener));
      return result;
    },
    release() {
      if (!isReleased) ours?.forEach((listener) => stream.off('readable', listener));
      isReleased = true;
    },
    cancel: source.cancel,
  };
}
