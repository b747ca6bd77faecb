import type { Format } from '../inflate/options.js';
import { zlibHeaderFault } from '../inflate/zlib-header.js';
import type { ByteArray } from '../io/bytes.js';

export const enum Sniff {
  /** How many of the first bytes the functions below look at. */
  Length = 64,
}

/** What people give a decoder by mistake, by its first bytes as ISO-8859-1. */
const SIGNATURES: Record<string, RegExp> = {
  /* eslint-disable no-control-regex */
  gzip: /^\x1f\x8b/,
  zlib: /^x[\x01^\x9c\xda]/,
  'a zip archive': /^PK[\x03\x05]/,
  /* eslint-enable no-control-regex */
  bzip2: /^BZh/,
  xz: /^\xfd7zXZ/,
  zstd: /^\(\xb5\/\xfd/,
  'base64 text': /^[\w+/]{11}[\w+/=\r\n]*$/,
};

/** Tells the formats apart by the first two bytes. Raw DEFLATE has no mark, so it is whatever is left. */
export function detectFormat(head: ByteArray): Format {
  const mark = ((head[0] & 0xff) << 8) | (head[1] & 0xff);
  if (mark === 0x1f8b) return 'gzip';
  return head.length < 2 || zlibHeaderFault(mark) ? 'deflate-raw' : 'deflate';
}

/** What to add to an error's message if data that failed as `format` is plainly something else; otherwise `''`. */
export function formatHint(head: ByteArray, format: Format): string {
  const text = String.fromCharCode(...new Uint8Array(head.subarray(0, Sniff.Length)));
  const expected = format === 'deflate' ? 'zlib' : format;
  for (const kind in SIGNATURES) {
    if (kind !== expected && SIGNATURES[kind].test(text)) return ` (the data looks like ${kind})`;
  }
  return '';
}
