// What a worker does to compress. A stream is cut into pieces, whose DEFLATE data is made apart and laid end to end.
import { adler32 } from '../../checksum/adler32-update.js';
import { crc32 } from '../../checksum/crc32-update.js';
import { addHistory, Encoder, Flush, release } from '../../deflate/core/encoder.js';
import type { DeflateSettings } from '../../deflate/core/segment-encoder.js';
import { optimal } from '../../deflate/optimal/optimal-level.js';
import { concatenate } from '../../io/bytes.js';
import { deflateChunk } from '../../zip/writing/compress-entry.js';
import type { Job } from '../job.js';

/** A part of a stream's input. */
export interface InputPiece {
  readonly data: Uint8Array;
  /** The end of what comes before it, into which its matches may reach. */
  readonly history?: Uint8Array;
  readonly isLast: boolean;
}

/** `DeflateSettings` as plain data. */
export interface PlainSettings extends Omit<DeflateSettings, 'parser'> {
  /** Those of `optimal()`. */
  passes?: number;
}

/** A piece, and what is wanted of it. */
export interface CompressOrder {
  readonly piece: InputPiece;
  /** Without it, the piece is not compressed. */
  readonly tuning?: PlainSettings;
  readonly checksum?: keyof typeof CHECKSUMS;
}

/** What was made for some orders. One array holds all their DEFLATE data, since each array is costly to send. */
export interface Delivery {
  bytes: Uint8Array;
  lengths: number[];
  /** Signed, and 0 if none was wanted. */
  checksums: number[];
}

const CHECKSUMS = {
  crc32: (bytes: Uint8Array) => crc32(0, bytes, 0, bytes.length),
  adler32: (bytes: Uint8Array) => adler32(1, bytes, 0, bytes.length),
};

export const compressPieces: Job<readonly CompressOrder[], Delivery> = {
  name: 'compressPieces',
  *run(orders) {
    const [parts, lengths, checksums]: [Uint8Array[], number[], number[]] = [[], [], []];
    for (const { piece, tuning, checksum } of orders) {
      checksums.push(checksum ? CHECKSUMS[checksum](piece.data) : 0);
      lengths.push(tuning ? yield* compress(piece, tuning, parts) : 0);
    }
    return { bytes: concatenate(parts), lengths, checksums };
  },
};

/** Adds a piece's DEFLATE data to `parts`, and returns its length. A sync flush ends it on a byte, where the next starts. */
function* compress(
  { data, history, isLast }: InputPiece,
  tuning: PlainSettings,
  parts: Uint8Array[],
): Generator<void, number> {
  const encoder = new Encoder(tuning.passes ? optimal(tuning.passes).applyTo(tuning) : tuning);
  if (history) addHistory(encoder, history);
  let length = 0;
  try {
    for (const part of deflateChunk(encoder, data, isLast ? Flush.Finish : Flush.Sync)) {
      parts.push(part);
      length += part.length;
      yield;
    }
  } finally {
    release(encoder);
  }
  return length;
}
