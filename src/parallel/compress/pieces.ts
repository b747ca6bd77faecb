// Cuts input into pieces, at places that depend on nothing but its length.
import { Size } from '../../deflate/core/workspace.js';
import { Deflate } from '../../format/deflate.js';
import { checkAttached } from '../../io/arguments.js';
import { NO_BYTES, viewOf } from '../../io/bytes.js';
import type { InputPiece } from './compress-job.js';

/**
 * Whole segments, so that no short one is left over. Each piece costs a message, the linking of its history and a few
 * bytes of output; but the smaller they are, the sooner all threads have work.
 */
export const PIECE_SIZE = 2 * Size.Segment;

/** The part of `bytes` that a later match can reach. */
export function historyOf(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(-Deflate.WindowSize);
}

/** Views of `data`: one piece at least. */
export function* piecesOf(data: Uint8Array, history?: Uint8Array): Generator<InputPiece> {
  const size = data.length;
  for (let start = 0, isLast = false; !isLast; start += PIECE_SIZE) {
    checkAttached(data, size);
    isLast = start + PIECE_SIZE >= size;
    const piece = viewOf(data, start, isLast ? size - start : PIECE_SIZE);
    yield { data: piece, history, isLast };
    if (!isLast) history = historyOf(piece);
  }
}

/** The same pieces for data that comes in chunks. They are copies, made before the next chunk is asked for. */
export async function* piecesOfChunks(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  history?: Uint8Array,
): AsyncGenerator<InputPiece> {
  let data: Uint8Array = NO_BYTES;
  let length = 0;
  for await (const chunk of chunks) {
    for (let start = 0, size = chunk.length; start < size;) {
      // A full piece has waited for more input, without which it would have been the last.
      if (length === PIECE_SIZE) {
        yield { data, history, isLast: false };
        [history, data, length] = [historyOf(data), new Uint8Array(PIECE_SIZE), 0];
        checkAttached(chunk, size);
      }
      const count = Math.min(size - start, PIECE_SIZE - length);
      if (length + count > data.length) {
        // A small stream is often one chunk, which needs no more than its own size.
        const larger = new Uint8Array(length === 0 ? count : PIECE_SIZE);
        larger.set(data);
        data = larger;
      }
      data.set(viewOf(chunk, start, count), length);
      start += count;
      length += count;
    }
  }
  yield { data: data.subarray(0, length), history, isLast: true };
}
