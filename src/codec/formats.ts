import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { checkFormat, type Format } from '../inflate/options.js';
import { type DecodeOptions, DeflateUnpacker, type Unpacker } from '../inflate/format-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { GzipUnpacker } from '../gzip/gzip-decoder.js';

/** The unpacker for a format that is known only at run time. */
export function createUnpacker(format: Format, options: DecodeOptions): Unpacker {
  if (checkFormat(format) === 'gzip') return new GzipUnpacker(options);
  return new DeflateUnpacker(format === 'deflate' ? new ZlibDecoder() : new DeflateDecoder(), options);
}
