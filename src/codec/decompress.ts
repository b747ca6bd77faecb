import { createFormatDecoder } from './formats.js';
import type { Format } from '../inflate/options.js';
import { type CompressedData, bytesOf, decodeAll, type OneCallOptions } from './decode-all.js';
import { detectFormat, rejectText } from './sniff.js';

/** Options of {@link decompress}. */
export interface DecompressOptions extends OneCallOptions {
  /** Detected if left out: what is neither gzip nor zlib is taken for raw DEFLATE. */
  format?: Format;
  /** Return what a cut stream holds, which no checksum has covered, in place of an `EOFException`. */
  allowTruncated?: boolean;
}

/** What {@link decompress} found. */
export interface DecompressResult {
  /** The output. */
  data: Uint8Array;
  /** The format that was given or detected. */
  format: Format;
  /** The length of the compressed data, without what follows it. All of the input if that was cut short. */
  bytesRead: number;
  /** `false` if the input was cut short. */
  complete: boolean;
}

/** Decodes gzip, zlib or raw DEFLATE data, and tells which it was and where it ended. It throws as `gunzip` does. */
export function decompress(data: CompressedData, options: DecompressOptions = {}): DecompressResult {
  const input = bytesOf(data);
  const format = options.format ?? detectFormat(input);
  const decoder = createFormatDecoder(format, options);
  let complete = true;
  const onTruncated = options.allowTruncated ? () => (complete = false) : undefined;
  const output = decodeAll(decoder, format, input, options, onTruncated);
  const bytesRead = complete ? decoder.bytesConsumed : input.length;
  if (!options.format && format === 'deflate-raw' && bytesRead < input.length) rejectText(input);
  return { data: output, format, bytesRead, complete };
}
