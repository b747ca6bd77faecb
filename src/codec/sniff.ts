import type { Format } from '../inflate/options.js';
import { zlibHeaderFault } from '../format/zlib.js';
import type { ByteArray } from '../io/bytes.js';
import { ZipException } from '../io/exceptions.js';

export const enum Sniff {
  /** How many of the first bytes the functions below look at. */
  Length = 64,
  /** How many of them must be printable for the data to be called text. */
  TextLength = 8,
}

/** What people give a decoder by mistake, by its first bytes as ISO-8859-1. */
const SIGNATURES: Record<string, RegExp> = {
  /* eslint-disable no-control-regex */
  gzip: /^\x1f\x8b/,
  'a zip archive': /^PK[\x03\x05]/,
  /* eslint-enable no-control-regex */
  bzip2: /^BZh/,
  xz: /^\xfd7zXZ/,
  zstd: /^\(\xb5\/\xfd/,
  'base64 text': /^[\w+/]{11}[\w+/=\r\n]*$/,
};

function textOf(head: ByteArray): string {
  return String.fromCharCode(...new Uint8Array(head.subarray(0, Sniff.Length)));
}

function markOf(head: ByteArray): number {
  return ((head[0] & 0xff) << 8) | (head[1] & 0xff);
}

/** Tells the formats apart by the first two bytes. Raw DEFLATE has no mark, so it is whatever is left. */
export function detectFormat(head: ByteArray): Format {
  const mark = markOf(head);
  if (mark === 0x1f8b) return 'gzip';
  return head.length < 2 || zlibHeaderFault(mark) ? 'deflate-raw' : 'deflate';
}

/**
 * Text often starts with what happens to be a whole raw stream: `{`, a line break and a space are one. So call this if
 * raw DEFLATE was only a guess, and the stream has stopped short of the data's end.
 */
export function rejectText(head: ByteArray): void {
  if (/^[ -~\t\r\n]*$/.test(textOf(head).slice(0, Sniff.TextLength))) {
    throw new ZipException('Not gzip, zlib or raw DEFLATE data: it looks like text');
  }
}

/** What to add to an error's message if data that failed as `format` is plainly something else; otherwise `''`. */
export function formatHint(head: ByteArray, format: Format): string {
  const text = textOf(head);
  let kind = Object.keys(SIGNATURES).find((name) => SIGNATURES[name].test(text));
  // The test of zlibHeaderFault, without the messages that would then be in every bundle.
  const mark = markOf(head);
  if (mark % 31 === 0 && (mark & 0x8f00) === 0x800 && format !== 'deflate') kind ??= 'zlib';
  return kind && kind !== format ? ` (the data looks like ${kind})` : '';
}
