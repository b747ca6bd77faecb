import type { Charset } from '../../io/text/charset.js';
import { encodeStrict } from '../../io/text/encode.js';
import { UTF_8 } from '../../io/text/utf8.js';
import type { Dialect } from './dialect.js';

/** JDK 25's records, with names and comments in `charset`. */
export function jdkDialect(charset: Charset): Dialect {
  return { isUtf8: charset === UTF_8, encode: (text) => encodeStrict(text, charset) };
}
