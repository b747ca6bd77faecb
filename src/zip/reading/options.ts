import type { InflaterInputStreamOptions } from '../../inflate/inflater-input-stream.js';
import { checkSize, checkTail, type Tail } from '../../inflate/options.js';
import { requireNonNull } from '../../io/arguments.js';
import { type Charset, charsetForName } from '../../io/text/charset.js';
import { UTF_8 } from '../../io/text/utf8.js';
import { Flag } from '../records/layout.js';

/** Options of a `ZipInputStream` or `JarInputStream`. */
export interface ZipOptions extends InflaterInputStreamOptions {
  /** The charset of names and comments that are not flagged as UTF-8. The default is UTF-8; old archives use cp437. */
  charset?: string;
  /** For each entry: one byte more than this is an `OutputLimitException`. There is no limit by default. */
  maxOutputBytes?: number;
}

/** Options of a `ZipFile`. */
export interface ZipFileOptions extends ZipOptions {
  /** Whether the read that finds an entry's end checks its size and CRC. The default is `false`, as in Java. */
  verifyCrc?: boolean;
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly charset: Charset;
  readonly maxOutputBytes: number;
  readonly tail: Tail;
  readonly verifyCrc: boolean;
}

/** Sorts out the arguments `(charset?, options?)`, of which `charset` may be left out. */
export function settingsOf(first: string | ZipFileOptions | undefined, second: ZipFileOptions | undefined): Settings {
  if (first === null) requireNonNull(first, 'charset is null');
  const options = (typeof first === 'object' ? first : second) ?? {};
  const charset = typeof first === 'object' || first === undefined ? options.charset : first;
  return {
    charset: charset === undefined ? UTF_8 : charsetForName(charset),
    maxOutputBytes: checkSize('maxOutputBytes', options.maxOutputBytes ?? Infinity),
    tail: checkTail(options.tail),
    verifyCrc: options.verifyCrc ?? false,
  };
}

/** The charset of the name and comment of an entry with these flags. */
export function charsetOfEntry(flags: number, fallback: Charset): Charset {
  return flags & Flag.Utf8 ? UTF_8 : fallback;
}
