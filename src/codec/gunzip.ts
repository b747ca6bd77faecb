import { GzipDecoder } from '../gzip/gzip-decoder.js';
import { type CompressedData, bytesOf, decodeAll, type OneCallOptions } from './decode-all.js';

/**
 * Decodes gzip data, all of its members, and checks each one's CRC and size.
 * @throws ZipException if it is damaged, EOFException if it is cut short, OutputLimitException if it is too long.
 */
export function gunzip(data: CompressedData, options: OneCallOptions = {}): Uint8Array {
  return decodeAll(new GzipDecoder(options), 'gzip', bytesOf(data), options);
}
