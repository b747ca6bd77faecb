import { concatenate, copyOf } from '../bytes.js';
import { REPLACEMENT, stringOf } from './chars.js';
import type { BuiltInCharset, CharsetDecoder } from './charset-decoder.js';

const MAX_SEQUENCE_LENGTH = 4;

/** How many bytes a sequence that starts with `lead` has, or 0 if none can start so (RFC 3629 §4). */
function sequenceLength(lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/**
 * How many bytes from `start` fit the sequence of `length` that its first byte announces. Fewer than `length` make
 * one malformed unit. Unlike the web, Java lets an encoded surrogate run to its end, and so replaces it only once.
 */
function fittingLength(bytes: Uint8Array, start: number, length: number): number {
  const lead = bytes[start];
  let lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80; // Lower would be an overlong form.
  let highest = lead === 0xf4 ? 0x8f : 0xbf; // Higher would be past U+10FFFF.
  let count = 1;
  for (; count < length && start + count < bytes.length; count++, lowest = 0x80, highest = 0xbf) {
    const byte = bytes[start + count];
    if (byte < lowest || byte > highest) break;
  }
  return count;
}

/** Decodes a whole text. Malformed input gives `null` if `strict`, and is replaced otherwise. */
function decodeWhole(bytes: Uint8Array, strict: false): string;
function decodeWhole(bytes: Uint8Array, strict: true): string | null;
function decodeWhole(bytes: Uint8Array, strict: boolean): string | null {
  let position = 0;
  while (position < bytes.length && bytes[position] < 0x80) position++;
  if (position === bytes.length) return stringOf(bytes);

  const units = new Uint16Array(bytes);
  let count = position;
  while (position < bytes.length) {
    let point = bytes[position];
    let used = 1;
    if (point >= 0x80) {
      const length = sequenceLength(point);
      used = fittingLength(bytes, position, length);
      point &= 0x7f >> length;
      for (let i = 1; i < used; i++) point = (point << 6) | (bytes[position + i] & 0x3f);
      if (used !== length || (point >= 0xd800 && point <= 0xdfff)) {
        if (strict) return null;
        point = REPLACEMENT.charCodeAt(0);
      } else if (point > 0xffff) {
        units[count++] = 0xd800 | ((point - 0x10000) >> 10);
        point = 0xdc00 | (point & 0x3ff);
      }
    }
    units[count++] = point;
    position += used;
  }
  return stringOf(units.subarray(0, count));
}

/** Where the sequence that the end of `bytes` cuts short begins, or the length if there is none. */
function startOfCutSequence(bytes: Uint8Array): number {
  for (let present = 1; present < MAX_SEQUENCE_LENGTH && present <= bytes.length; present++) {
    const start = bytes.length - present;
    const length = sequenceLength(bytes[start]);
    if (length > present && fittingLength(bytes, start, length) === present) return start;
  }
  return bytes.length;
}

function newDecoder(): CharsetDecoder {
  const platform = typeof TextDecoder === 'undefined' ? null : new TextDecoder('utf-8', { ignoreBOM: true });
  let held = new Uint8Array(0);
  return (piece, last) => {
    const bytes = held.length === 0 ? piece : concatenate([held, piece]);
    const end = last ? bytes.length : startOfCutSequence(bytes);
    held = copyOf(bytes, end, bytes.length);
    // The engine's decoder is several times as fast, and agrees with Java unless it had to replace something.
    const whole = bytes.subarray(0, end);
    const text = platform?.decode(whole);
    return text === undefined || text.includes(REPLACEMENT) ? decodeWhole(whole, false) : text;
  };
}

export const UTF_8: BuiltInCharset = {
  encoding: 'UTF8',
  labels: 'utf-8 utf8 unicode-1-1-utf-8',
  newDecoder,
  decodeStrict: (bytes) => decodeWhole(bytes, true),
};
