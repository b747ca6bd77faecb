import { stringOf } from './chars.js';
import { UTFDataFormatException } from '../exceptions.js';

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

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function malformedAround(offset: number): UTFDataFormatException {
  return new UTFDataFormatException(`malformed input around byte ${offset}`);
}
