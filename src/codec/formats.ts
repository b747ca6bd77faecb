import { GzipDecoder } from '../gzip/gzip-decoder.js';
import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { type FormatDecoder, SingleStreamDecoder } from '../inflate/format-decoder.js';
import { checkFormat, type DecodeOptions, type Format } from '../inflate/options.js';

/** The decoder for a format that is known only at run time. */
export function createFormatDecoder(format: Format, options: DecodeOptions): FormatDecoder {
  if (checkFormat(format) === 'gzip') return new GzipDecoder(options);
  return new SingleStreamDecoder(format === 'deflate' ? new ZlibDecoder() : new DeflateDecoder(), options);
}
