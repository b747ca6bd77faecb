import { stringOf } from './chars.js';
import { UTFDataFormatException } from '../exceptions.js';

const MAX_LENGTH = 0xffff;
/** How much of each end of a string that is too long the JDK's message shows. */
const EXCERPT_LENGTH = 8;

/**
 * Decodes the strings of `DataOutput.writeUTF` and of class files. Each UTF-16 code unit, surrogates too, is encoded
 * on its own in one to three bytes. Overlong forms are accepted: that is how U+0000 is written.
 */
export function decodeModifiedUtf8(bytes: Uint8Array): string {
  const units = new Uint16Array(bytes.length);
  let count = 0;
  for (let start = 0, length; start < bytes.length; start += length) {
    const lead = bytes[start];
    if (lead >= 0xf0 || isContinuation(lead)) throw malformedAround(start);
    length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : 3;
    if (start + length > bytes.length) throw new UTFDataFormatException('malformed input: partial character at end');

    let unit = length === 1 ? lead : lead & (0x7f >> length);
    for (let i = 1; i < length; i++) {
      // The JDK gives this offset whichever byte of the sequence is wrong.
      if (!isContinuation(bytes[start + i])) throw malformedAround(start + 2);
      unit = (unit << 6) | (bytes[start + i] & 0x3f);
    }
    units[count++] = unit;
  }
  return stringOf(units.subarray(0, count));
}

/** Encodes a string as {@link decodeModifiedUtf8} reads it, after its length in two bytes. */
export function encodeModifiedUtf8(text: string): Uint8Array {
  let length = 0;
  for (let i = 0; i < text.length; i++) length += encodedLength(text.charCodeAt(i));
  if (length > MAX_LENGTH) {
    const excerpt = `${text.slice(0, EXCERPT_LENGTH)}...${text.slice(-EXCERPT_LENGTH)}`;
    throw new UTFDataFormatException(`encoded string (${excerpt}) too long: ${length} bytes`);
  }

  const bytes = new Uint8Array(2 + length);
  bytes[0] = length >> 8;
  bytes[1] = length;
  for (let i = 0, position = 2; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    const size = encodedLength(unit);
    bytes[position++] = size === 1 ? unit : size === 2 ? 0xc0 | (unit >> 6) : 0xe0 | (unit >> 12);
    if (size === 3) bytes[position++] = 0x80 | ((unit >> 6) & 0x3f);
    if (size >= 2) bytes[position++] = 0x80 | (unit & 0x3f);
  }
  return bytes;
}

function encodedLength(unit: number): number {
  return unit >= 0x800 ? 3 : unit >= 0x80 || unit === 0 ? 2 : 1;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function malformedAround(offset: number): UTFDataFormatException {
  return new UTFDataFormatException(`malformed input around byte ${offset}`);
}
