import { NO_BYTES } from '../io/bytes.js';
import { chunksOfRange, type RangeSource } from '../io/range/range-source.js';

/**
 * As `chunksOfRange`, but each read starts while the chunk before it is being decoded. A chunk is good until the next
 * is asked for.
 */
export async function* readAhead(
  source: RangeSource,
  position: number,
  length: number,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array, void, undefined> {
  const chunks = chunksOfRange(source, position, length, signal);
  // A stream reads ahead by itself.
  if (source.stream) return yield* chunks;
  let buffer = NO_BYTES;
  for (let pending = chunks.next(), chunk; (chunk = (await pending).value);) {
    // The source may use the same memory for its next read.
    if (buffer.length < chunk.length) buffer = new Uint8Array(chunk.length);
    buffer.set(chunk);
    pending = chunks.next();
    pending.catch(() => {}); // Its failure counts only if its bytes are asked for.
    yield buffer.subarray(0, chunk.length);
  }
}
