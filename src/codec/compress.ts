import { encodeAll } from '../deflate/core/encode-all.js';
import type { ResultBytes } from '../io/bytes.js';
import {
  type CompressOptions,
  dataToBytes,
  gzipSettings,
  type PlainData,
  rawSettings,
  zlibSettings,
} from './compress-options.js';

/** Compresses to one gzip member. */
export function gzip(data: PlainData, options?: CompressOptions | null): ResultBytes;
export function gzip(data: PlainData, options?: CompressOptions | null, last?: unknown): ResultBytes {
  return encodeAll(dataToBytes(data), gzipSettings(options, last));
}

/** Compresses to a zlib stream, which the web calls `deflate`. */
export function deflate(data: PlainData, options?: CompressOptions | null): ResultBytes;
export function deflate(data: PlainData, options?: CompressOptions | null, last?: unknown): ResultBytes {
  return encodeAll(dataToBytes(data), zlibSettings(options, last));
}

/** Compresses to raw DEFLATE data, which has no header and no checksum. */
export function deflateRaw(data: PlainData, options?: CompressOptions | null): ResultBytes;
export function deflateRaw(data: PlainData, options?: CompressOptions | null, last?: unknown): ResultBytes {
  return encodeAll(dataToBytes(data), rawSettings(options, last));
}
