import type { Format } from '../format/names.js';
import type { BinaryData, ResultBytes } from '../io/bytes.js';
import { checkByteCount, type Given } from '../io/options.js';
import { compressedBytes, decodeAll, type OneCallOptions } from './decode-all.js';
import { createFormatDecoder, GuessedRawDecoder } from './formats.js';
import { storedSize } from './gunzip.js';
import { checkOptions } from './options.js';
import { PrefixDecoder } from './prefix-decoder.js';
import { detectFormat, formatHint } from './sniff.js';

/** Options of {@link decompress}. */
export interface DecompressOptions extends OneCallOptions {
  /** The default is `'auto'`: what is neither gzip nor zlib is taken for raw DEFLATE. */
  format?: Format | 'auto';
  /** Return what a cut stream holds, which no checksum has covered, in place of an `EOFException`. */
  allowTruncated?: boolean;
  /** Decode no more than this many bytes. If more follow, no checksum has covered them. */
  firstBytes?: number;
}

/** What {@link decompress} found. */
export interface DecompressResult {
  /** The output. */
  data: ResultBytes;
  /** The format that was given or detected. */
  format: Format;
  /** The length of the compressed data, without what follows it. If that is not `complete`, how much was used. */
  bytesRead: number;
  /** `false` if the input was cut short, or holds more than `firstBytes`. */
  complete: boolean;
}

/** Decodes gzip, zlib or raw DEFLATE data, and tells which it was and where it ended. It throws as `gunzip` does. */
export function decompress(data: BinaryData, options?: Given<DecompressOptions> | null): DecompressResult;
export function decompress(
  data: BinaryData,
  given?: Given<DecompressOptions> | null,
  last?: unknown,
): DecompressResult {
  const bytes = compressedBytes(data);
  const named = given?.format ?? 'auto';
  const format = named === 'auto' ? detectFormat(bytes) : named;
  const options = checkOptions(given, format, last);
  const firstBytes = checkByteCount('firstBytes', options.firstBytes ?? Infinity);
  const isGuessedRaw = named === 'auto' && format === 'deflate-raw';
  const whole = isGuessedRaw ? new GuessedRawDecoder(options) : createFormatDecoder(format, options);
  const decoder = new PrefixDecoder(whole, Boolean(options.allowTruncated), firstBytes);

  const sizeHint = Math.min(options.sizeHint ?? (format === 'gzip' ? storedSize(bytes) : 0), firstBytes);
  const output = decodeAll(decoder, bytes, { ...options, sizeHint }, (head) => formatHint(head, format));
  const { stoppedAt } = decoder;
  return { data: output, format, bytesRead: stoppedAt ?? whole.bytesConsumed, complete: stoppedAt === undefined };
}
