import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { SingleStreamDecoder } from '../inflate/format-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { type CompressedData, bytesOf, decodeAll, type OneCallOptions } from './decode-all.js';

/** Decodes zlib data, and checks its Adler-32. It throws as `gunzip` does; a missing dictionary is a `ZipException`. */
export function inflate(data: CompressedData, options: OneCallOptions = {}): Uint8Array {
  return decodeAll(new SingleStreamDecoder(new ZlibDecoder(), options), 'deflate', bytesOf(data), options);
}

/** Decodes raw DEFLATE data. It throws as `gunzip` does, but the format has no checksum, so damage can go unseen. */
export function inflateRaw(data: CompressedData, options: OneCallOptions = {}): Uint8Array {
  return decodeAll(new SingleStreamDecoder(new DeflateDecoder(), options), 'deflate-raw', bytesOf(data), options);
}
