import { requireNonNull } from '../arguments.js';
import type { BuiltInCharset, Charset } from './charset-decoder.js';
import { oemCodePages } from './oem-code-pages.js';
import { platformCharset } from './platform.js';
import { CP437, ISO_8859_1, US_ASCII } from './single-byte.js';
import { UTF_8 } from './utf8.js';
import { UnsupportedEncodingException } from '../exceptions.js';

export type { Charset, CharsetDecoder } from './charset-decoder.js';

/** The charset with this name or one of Java's aliases for it, in any case. Throws `UnsupportedEncodingException`. */
export function charsetForName(name: string): Charset {
  if (typeof requireNonNull(name, 'charsetName') !== 'string') {
    throw new TypeError(`Expected a charset, got ${typeof name}: pass its name, such as 'UTF-8'`);
  }
  const label = name.toLowerCase();
  const isNamed = ({ labels }: BuiltInCharset): boolean => labels.split(' ').includes(label);
  const charset =
    [UTF_8, ISO_8859_1, US_ASCII, CP437].find(isNamed) ?? oemCodePages().find(isNamed) ?? platformCharset(label);
  if (charset === null) throw new UnsupportedEncodingException(name);
  return charset;
}

/** Decodes a whole text, with U+FFFD for malformed input: Java's `new String(bytes, charset)`. */
export function decodeReplacing(bytes: Uint8Array, charset: Charset): string {
  return charset.newDecoder()(bytes, true);
}
