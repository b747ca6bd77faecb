// Compresses an entry's data. It knows of no archive, and takes and gives plain data, which can pass between threads.
import { crc32 } from '../../checksum/crc32-update.js';
import { encodeAll } from '../../deflate/core/encode-all.js';
import { Encoder, Flush } from '../../deflate/core/encoder.js';
import type { DeflateSettings } from '../../deflate/core/segment-encoder.js';
import { checkAttached } from '../../io/arguments.js';
import { Cursor, NO_BYTES } from '../../io/bytes.js';
import { Method } from '../records/layout.js';

/** An entry's data as it lies in an archive, and what its headers say of it. */
export interface CompressedEntry {
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly compressedSize: number;
  readonly pieces: readonly Uint8Array[];
}

/** Deflates `data`. At level 0, or if that does not shrink it, the one piece is `data` itself. */
export function compressEntry(data: Uint8Array, deflate: DeflateSettings): CompressedEntry {
  const size = data.length;
  const pieces = size > 0 && deflate.level > 0 ? [encodeAll(data, deflate)] : [];
  return smallerForm(data, size, crc32(0, data, 0, size), pieces);
}

/** As {@link compressEntry}. While it works it yields no bytes, as a chance to pause. */
export function* compressEntryInSteps(
  data: Uint8Array,
  deflate: DeflateSettings,
  crc = crc32(0, data, 0, data.length),
): Generator<Uint8Array, CompressedEntry> {
  const size = data.length;
  const pieces = [];
  if (size > 0 && deflate.level > 0) {
    for (const piece of deflateChunk(new Encoder(deflate), data, Flush.Finish)) {
      pieces.push(piece);
      yield NO_BYTES;
    }
  }
  return smallerForm(data, size, crc, pieces);
}

/** The entry with these pieces of DEFLATE data, if there are any and they are smaller; or else with `data` itself. */
export function smallerForm(data: Uint8Array, size: number, crc: number, pieces: Uint8Array[]): CompressedEntry {
  const compressedSize = pieces.reduce((length, piece) => length + piece.length, 0);
  crc >>>= 0;
  if (compressedSize > 0 && compressedSize < size)
    return { method: Method.Deflated, crc, size, compressedSize, pieces };
  return { method: Method.Stored, crc, size, compressedSize: size, pieces: [data] };
}

/** Copies of all that the encoder gives for a chunk. It also yields no bytes now and then, as a chance to pause. */
export function* deflateChunk(encoder: Encoder, chunk: Uint8Array, flush: Flush): Generator<Uint8Array> {
  const input = new Cursor();
  input.moveTo(chunk);
  for (let piece; (piece = encoder.next(input, flush));) {
    yield new Uint8Array(piece);
    if (input.position < input.end) checkAttached(chunk, input.end);
  }
}
