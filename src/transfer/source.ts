import { requireInputStream, requireNonNull } from '../io/arguments.js';
import { IOException } from '../io/exceptions.js';
import type { InputStream } from '../io/input-stream.js';
import { type AsyncSource, type ChunkSource, isAsyncSource, openSource } from '../async/chunk-source.js';

/** Something that a `ThreadedTransfer` can copy from. */
export type TransferSource = InputStream | AsyncSource;

/** A chunk is valid until the next one is asked for. */
type Chunks = Omit<ChunkSource, 'release'>;

/** An `InputStream` is read `size` bytes at a time. */
export function chunksOf(source: TransferSource, size: number): Chunks {
  if (isAsyncSource(source)) return asyncChunks(source);
  if ('read' in Object(requireNonNull(source))) return streamChunks(requireInputStream(source), size);
  throw new TypeError('Expected a source: pass an InputStream, an async iterable or a ReadableStream');
}

/** An iterable with a `close` of its own need not call it from its iterator. Node's streams, which have `destroy`, do. */
function asyncChunks(source: AsyncSource & { close?(): unknown }): Chunks {
  const chunks = openSource(source);
  if (!source.close || 'destroy' in source) return chunks;
  return {
    next: () => chunks.next(),
    cancel: async (reason, isNextPending) => Promise.all([source.close?.(), chunks.cancel(reason, isNextPending)]),
  };
}

function streamChunks(source: InputStream, size: number): Chunks {
  const buffer = new Uint8Array(size);
  return {
    async next() {
      const count = source.read(buffer, 0, size);
      if (count === 0) throw new IOException('The source read 0 bytes, where an InputStream must wait or end');
      return count < 0 ? { done: true } : { value: buffer.subarray(0, count) };
    },
    cancel: async () => source.close(),
  };
}
