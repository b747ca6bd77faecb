import { checkSize, type Format } from '../inflate/options.js';
import type { DecodeOptions, Unpacker } from '../inflate/unpacker.js';
import { type ByteArray, checkBytes, viewOf } from '../io/bytes.js';
import { Cursor } from '../io/cursor.js';
import { EOFException, ZipException } from '../io/exceptions.js';
import { Collector } from './collector.js';
import { formatHint } from './sniff.js';

/** Compressed data that is all in memory. */
export type CompressedData = ByteArray | ArrayBufferLike;

/** Options of the one-call functions. `maxOutputBytes` is 1 GiB by default, and `trailingData` is `'gzip'`. */
export interface OneCallOptions extends DecodeOptions {
  /** The size of the output, if it is known. A wrong one costs only time and memory. */
  sizeHint?: number;
  /** An array to decode into. The result is a view of its start, and the rest of it may be overwritten. */
  into?: ByteArray;
}

const DEFAULT_LIMIT = 2 ** 30;
/** ISIZE is only what the file says, so it may ask for no more than this many times the file's size. */
const MAX_TRUSTED_RATIO = 32;
/** No DEFLATE data expands further: two bits can stand for 258 bytes. */
const MAX_RATIO = 1032;

export function cursorOn(data: CompressedData): Cursor {
  const isBuffer = /ArrayBuffer$/.test(data?.[Symbol.toStringTag]);
  const bytes = isBuffer ? new Uint8Array(data as ArrayBuffer) : data;
  checkBytes(bytes);
  return new Cursor(bytes);
}

/** The last member's ISIZE, if that is what the data ends in and it can be believed; otherwise 0. */
function storedSize({ words, end }: Cursor): number {
  const size = end < 4 ? 0 : words.getUint32(end - 4, true);
  return size <= end * MAX_TRUSTED_RATIO ? size : 0;
}

/** Decodes all of `input`. If it is cut short and there is an `onTruncated`, that is called in place of a throw. */
export function decodeAll(
  unpacker: Unpacker,
  format: Format,
  input: Cursor,
  { maxOutputBytes = DEFAULT_LIMIT, sizeHint, into }: OneCallOptions,
  onTruncated?: () => void,
): Uint8Array {
  if (into !== undefined) checkBytes(into);
  const collector = new Collector(checkSize('maxOutputBytes', maxOutputBytes), into && viewOf(into));
  const expectedSize = checkSize('sizeHint', sizeHint ?? (format === 'gzip' ? storedSize(input) : 0));
  try {
    collector.collect(unpacker, input, Math.min(expectedSize, input.end * MAX_RATIO));
  } catch (error) {
    const isTruncated = error instanceof EOFException;
    if (isTruncated && onTruncated) {
      onTruncated();
    } else {
      if (isTruncated || error instanceof ZipException) error.message += formatHint(input.bytes, format);
      throw error;
    }
  }
  return collector.result();
}
