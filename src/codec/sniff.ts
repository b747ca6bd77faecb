// Tells from its first bytes what data is: to choose a decoder, and to explain why one failed.
import type { Format } from '../format/names.js';
import { zlibHeaderFault } from '../format/zlib.js';
import { Gzip } from '../gzip/header.js';
import { Status } from '../inflate/core/decoder.js';
import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { type ByteArray, Cursor } from '../io/bytes.js';

export const enum Sniff {
  /** How many of the first bytes the functions below look at. */
  Length = 64,
  /** How many of them must be ASCII for the data to be called text. */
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

function markOf(head: Uint8Array): number {
  return (head[0] << 8) | head[1];
}

/** Tells the formats apart by the first two bytes. Raw DEFLATE has no mark, so it is whatever is left. */
export function detectFormat(head: Uint8Array): Format {
  // Gzip's first byte alone will do: no other format can start with it.
  const [first, second = Gzip.Magic >> 8] = head;
  if ((first | (second << 8)) === Gzip.Magic) return 'gzip';
  return head.length < 2 || zlibHeaderFault(markOf(head)) ? 'deflate-raw' : 'deflate';
}

/**
 * Whether the bytes of a raw stream, from `offset` in it, could be text. Text often starts with what happens to be a
 * whole stream: `{`, a line break and a space are one. A short stream from an encoder may be all letters up to its
 * last byte, but that holds the zero bits of the end-of-block code and of the padding.
 */
export function isText(bytes: ByteArray, offset = 0): boolean {
  return bytes.every((byte, i) => {
    if ((byte & 0xff) >= 0x7f) return offset + i >= Sniff.TextLength;
    return byte >= 0x20 || byte === 0x09 || byte === 0x0a || byte === 0x0d;
  });
}

/** The name of the format that the data plainly has, if any. */
export function describeData(head: Uint8Array): string | undefined {
  const text = String.fromCharCode(...head.subarray(0, Sniff.Length));
  for (const name in SIGNATURES) if (SIGNATURES[name].test(text)) return name;
  // The test of zlibHeaderFault, without the messages that would then be in every bundle.
  const mark = markOf(head);
  return mark % 31 === 0 && (mark & 0x8f00) === 0x800 ? 'zlib' : undefined;
}

/** What to add to an error's message if data that failed as the format `expected` is plainly another; otherwise `''`. */
export function signatureHint(head: Uint8Array, expected = 'gzip', kind = describeData(head)): string {
  return kind && kind !== expected ? ` (the data looks like ${kind})` : '';
}

/** {@link signatureHint} for any format. It also knows raw data where zlib was expected, as HTTP servers send it. */
export function formatHint(head: Uint8Array, format: Format): string {
  if (format !== 'deflate') return signatureHint(head, format);
  return signatureHint(head, 'zlib', describeData(head) ?? (startsRawStream(head) ? 'raw DEFLATE' : undefined));
}

function startsRawStream(head: Uint8Array): boolean {
  const input = new Cursor(head.subarray(0, Sniff.Length));
  const status = new DeflateDecoder().decode(input, new Cursor(new Uint8Array(Sniff.Length ** 2)));
  const isCutShort = status === Status.NeedsInput && head.length < Sniff.Length;
  return status !== Status.Damaged && !isCutShort && !isText(head.subarray(0, input.position));
}
