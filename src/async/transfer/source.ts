import { type ByteArray, requireNonNull } from '../../io/bytes.js';
import { IOException } from '../../io/exceptions.js';
import type { InputStream } from '../../io/input-stream.js';

type Step = { readonly done?: boolean; readonly value?: ByteArray };

/** What is used of a web `ReadableStream`. */
interface WebSource {
  getReader(): { read(): Promise<Step>; cancel(): Promise<void> };
}

/** Something that a `ThreadedTransfer` can copy from. */
export type TransferSource = InputStream | AsyncIterable<ByteArray> | WebSource;

/** Every kind of source behind the same two calls. A chunk is valid until the next one is asked for. */
export interface Chunks {
  next(): Promise<Step> | Step;
  close(): unknown;
}

export function chunksOf(source: TransferSource, size: number): Chunks {
  if (typeof (requireNonNull(source) as WebSource).getReader === 'function') {
    const reader = (source as WebSource).getReader();
    return { next: () => reader.read(), close: () => reader.cancel() };
  }
  if (Symbol.asyncIterator in Object(source)) return iterableChunks(source as AsyncIterable<ByteArray>);
  if (typeof (source as InputStream).read === 'function') return streamChunks(source as InputStream, size);
  throw new TypeError('Expected a source: pass an InputStream, an async iterable or a ReadableStream');
}

function iterableChunks(source: AsyncIterable<ByteArray> & { close?(): unknown; destroy?(): unknown }): Chunks {
  const iterator = source[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    // A generator's `return` waits its turn behind a `next` that may never settle, so a stream is told directly too.
    close: () => Promise.all([source.destroy ? source.destroy() : source.close?.(), iterator.return?.()]),
  };
}

function streamChunks(source: InputStream, size: number): Chunks {
  const buffer = new Uint8Array(size);
  return {
    next() {
      const count = source.read(buffer, 0, size);
      if (count === 0) throw new IOException('The source read 0 bytes, where an InputStream must wait or end');
      return count < 0 ? { done: true } : { value: buffer.subarray(0, count) };
    },
    close: () => source.close(),
  };
}
