import { concatenate } from '../../io/bytes.js';
import type { InputStream } from '../../io/input-stream.js';

/** Beyond this, memory is taken only as fast as data arrives to fill it. */
const MAX_TRUSTED_LENGTH = 64 * 2 ** 20;
const MIN_PIECE_LENGTH = 16384;

/** Reads to the end. If `expected` is right, that takes one allocation and no copy; if it is wrong, only longer. */
export function readAllExpecting(stream: InputStream, expected: number): Uint8Array {
  const first = new Uint8Array(Math.min(expected, MAX_TRUSTED_LENGTH));
  let total = stream.readNBytes(first, 0, first.length);
  if (total < first.length) return first.slice(0, total);

  const pieces = [first];
  for (let byte; (byte = stream.read()) !== -1;) {
    const piece = new Uint8Array(Math.min(Math.max(total, MIN_PIECE_LENGTH), MAX_TRUSTED_LENGTH));
    piece[0] = byte;
    const count = 1 + stream.readNBytes(piece, 1, piece.length - 1);
    pieces.push(piece.subarray(0, count));
    total += count;
  }
  return pieces.length === 1 ? first : concatenate(pieces);
}
