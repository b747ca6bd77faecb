import { MAX_INT } from '../../io/bytes.js';
import type { Charset } from '../../io/text/charset.js';
import { encodeStrict } from '../../io/text/encode.js';
import { UTF_8 } from '../../io/text/utf8.js';
import type { Dialect } from './dialect.js';
import { addBlocks, addNtfsTimes, addUnixTimes, secondsOf, type TimesWriter } from './extra-field.js';

/** JDK 25's records, with names and comments in `charset`. */
export function jdkDialect(charset: Charset): Dialect {
  return {
    isUtf8: charset === UTF_8,
    encode: (text) => encodeStrict(text, charset),
    addBlocks: (extra, entry, header) => addBlocks(extra, entry, header, addTimes),
  };
}

const addTimes: TimesWriter = (extra, times, header) => {
  if (times.some((time) => time !== null && secondsOf(time) > MAX_INT)) addNtfsTimes(extra, times);
  else addUnixTimes(extra, times, header);
};
