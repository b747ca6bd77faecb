import { BareGzipDecoder } from '../gzip/bare-gzip-decoder.js';
import { BareGzipParser } from '../gzip/bare-gzip-parser.js';
import { GzipFlag } from '../gzip/header.js';
import { BareDeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { trailingDataOf } from '../inflate/options.js';
import type { BinaryData, ResultBytes } from '../io/bytes.js';
import type { Given } from '../io/options.js';
import { compressedBytes, decodeAll, type OneCallOptions } from './decode-all.js';
import { trustedSize } from './growing-output.js';
import { checkOptions } from './options.js';
import { signatureHint } from './sniff.js';

/**
 * Decodes gzip data, all of its members, and checks each one's CRC and size.
 * @throws ZipException if it is damaged, EOFException if it is cut short, OutputLimitException if it is too long.
 */
export function gunzip(data: BinaryData, options?: Given<OneCallOptions> | null): ResultBytes;
export function gunzip(data: BinaryData, given?: Given<OneCallOptions> | null, last?: unknown): ResultBytes {
  const options = checkOptions(given, 'gzip', last);
  const bytes = compressedBytes(data);
  const parser = new BareGzipParser(trailingDataOf(options, 'gzip'), options.concatenated ?? true, GzipFlag.Reserved);
  return decodeAll(new BareGzipDecoder(parser, BareDeflateDecoder), bytes, options, signatureHint, storedSize(bytes));
}

/** The last member's ISIZE, if that is what the data ends in and it can be believed; otherwise 0. */
export function storedSize(data: Uint8Array): number {
  let size = 0;
  for (let i = 1; i <= 4; i++) size = 256 * size + data[data.length - i];
  return trustedSize(size, data.length);
}
