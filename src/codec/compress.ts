import { type Encoder, Flush } from '../deflate/core/encoder.js';
import { concatenate, Cursor, type ResultBytes } from '../io/bytes.js';
import {
  type CompressOptions,
  createGzipEncoder,
  createRawEncoder,
  createZlibEncoder,
  dataToBytes,
  type PlainData,
} from './compress-options.js';

function encodeAll(encoder: Encoder, data: PlainData): ResultBytes {
  const input = new Cursor(dataToBytes(data));
  const pieces = [];
  for (let piece; (piece = encoder.next(input, Flush.Finish));) pieces.push(piece.slice());
  return concatenate(pieces);
}

/** Compresses to one gzip member. */
export function gzip(data: PlainData, options?: CompressOptions | null): ResultBytes {
  return encodeAll(createGzipEncoder(options ?? {}), data);
}

/** Compresses to a zlib stream, which the web calls `deflate`. */
export function deflate(data: PlainData, options?: CompressOptions | null): ResultBytes {
  return encodeAll(createZlibEncoder(options ?? {}), data);
}

/** Compresses to raw DEFLATE data, which has no header and no checksum. */
export function deflateRaw(data: PlainData, options?: CompressOptions | null): ResultBytes {
  return encodeAll(createRawEncoder(options ?? {}), data);
}
