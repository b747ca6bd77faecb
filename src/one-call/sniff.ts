import type { Format } from '../inflate/options.js';
import { zlibHeaderFault } from '../inflate/zlib-header.js';

/** How many of the first bytes the functions below look at. */
export const SNIFF_LENGTH = 64;

/** What people give a decoder by mistake, by its first bytes as ISO-8859-1. */
/* eslint-disable no-control-regex */
const SIGNATURES: [RegExp, string][] = [
  [/^PK(\x03\x04|\x05\x06)/, 'a zip archive'],
  [/^BZh[1-9]/, 'bzip2'],
  [/^\xfd7zXZ/, 'xz'],
  [/^\x28\xb5\x2f\xfd/, 'zstd'],
  [/^(H4sI|[\w+/-]{16}|e[AFJN][\w+/-]{9})[\w+/=\r\n-]*$/, 'base64 text'],
];
/* eslint-enable no-control-regex */

/** Tells the formats apart by the first two bytes. Raw DEFLATE has no mark, so it is whatever is left. */
export function detectFormat(head: Uint8Array): Format {
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  return head.length < 2 || zlibHeaderFault((head[0] << 8) | head[1]) ? 'deflate-raw' : 'deflate';
}

/** What to add to an error's message if data that failed as `format` is plainly something else; otherwise `''`. */
export function formatHint(head: Uint8Array, format: Format): string {
  const text = String.fromCharCode(...head.subarray(0, SNIFF_LENGTH));
  const detected = detectFormat(head);
  let kind = SIGNATURES.find(([signature]) => signature.test(text))?.[1];
  if (detected !== format && detected !== 'deflate-raw') kind ??= detected === 'gzip' ? 'gzip' : 'zlib';
  return kind ? ` (the data looks like ${kind})` : '';
}
