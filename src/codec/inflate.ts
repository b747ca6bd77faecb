import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { SingleStreamDecoder } from '../inflate/format-decoder.js';
import type { BinaryData, ResultBytes } from '../io/bytes.js';
import type { Given } from '../io/options.js';
import { compressedBytes, decodeAll, type OneCallOptions } from './decode-all.js';
import { checkOptions } from './options.js';
import { formatHint, signatureHint } from './sniff.js';

/** Decodes zlib data, and checks its Adler-32. It throws as `gunzip` does; a missing dictionary is a `ZipException`. */
export function inflate(data: BinaryData, options?: Given<OneCallOptions> | null): ResultBytes;
export function inflate(data: BinaryData, given?: Given<OneCallOptions> | null, last?: unknown): ResultBytes {
  const options = checkOptions(given, 'deflate', last);
  const decoder = new SingleStreamDecoder(new ZlibDecoder(), options);
  return decodeAll(decoder, compressedBytes(data), options, (head) => formatHint(head, 'deflate'));
}

/** Decodes raw DEFLATE data. It throws as `gunzip` does, but the format has no checksum, so damage can go unseen. */
export function inflateRaw(data: BinaryData, options?: Given<OneCallOptions> | null): ResultBytes;
export function inflateRaw(data: BinaryData, given?: Given<OneCallOptions> | null, last?: unknown): ResultBytes {
  const options = checkOptions(given, 'deflate-raw', last);
  const decoder = new SingleStreamDecoder(new DeflateDecoder(), options);
  return decodeAll(decoder, compressedBytes(data), options, (head) => signatureHint(head, 'deflate-raw'));
}
