import type { InflaterInputStreamOptions } from '../../inflate/inflater-input-stream.js';
import { limitOf } from '../../inflate/options.js';
import { checkTail, type Tail } from '../../inflate/tail.js';
import { requireNonNull } from '../../io/arguments.js';
import { checkChoice, type Given } from '../../io/options.js';
import { charsetForName } from '../../io/text/charset.js';
import type { Rules } from '../records/rules.js';

/** Whose decisions to follow where zip readers differ: the JDK's, or those of the tools that people unpack with. */
export type ZipRules = 'jdk' | 'unzip';

/** Decodes a whole name or comment, as a `TextDecoder` does. It may throw for malformed text. */
export interface NameDecoder {
  /** The text of a name's or a comment's bytes. */
  decode(bytes: Uint8Array): string;
}

/** Options of a `ZipInputStream`, `JarInputStream` or `AsyncZipInputStream`. */
export interface ZipOptions extends InflaterInputStreamOptions {
  /** The default is `'jdk'` in the Java classes, and `'unzip'` everywhere else. */
  rules?: ZipRules;
  /** For names and comments that are not flagged as UTF-8. Without it, `'unzip'` takes cp437 where UTF-8 does not fit. */
  charset?: string | NameDecoder;
  /** For each entry: one byte more than this is an `OutputLimitException`. There is no limit by default. */
  maxOutputBytes?: number;
}

/** Options of a `ZipFile`, `JarFile` or `AsyncZipFile`. */
export interface ZipFileOptions extends ZipOptions {
  /** Whether the read that finds an entry's end checks its size and CRC. The default is `false` under `'jdk'`. */
  verifyCrc?: boolean;
}

/** The options, checked and with their defaults. */
export interface ReaderSettings {
  readonly rules: Rules;
  readonly maxOutputBytes: number;
  readonly tail: Tail;
  readonly verifyCrc: boolean;
}

export function settingsOf(options: Given<ZipFileOptions> | null | undefined, defaultRules: ZipRules): ReaderSettings {
  const isUnzip = checkChoice('rules', options?.rules ?? defaultRules, ['jdk', 'unzip']) === 'unzip';
  const maxOutputBytes = limitOf(options);
  const verifyCrc = options?.verifyCrc ?? isUnzip;
  const rules = {
    isUnzip,
    charset: options?.charset == null ? null : charsetOf(options.charset),
    // Whoever sets a guard does not trust the archive, and overlap would get round both.
    refusesOverlap: isUnzip || verifyCrc || maxOutputBytes < Infinity,
  };
  return { rules, maxOutputBytes, tail: checkTail(options?.tail), verifyCrc };
}

/** The settings of a Java class, from its arguments `(charset?, options?)`, of which `charset` may be left out. */
export function javaSettingsOf(
  first: string | ZipFileOptions | undefined,
  second: ZipFileOptions | undefined,
): ReaderSettings {
  if (first === null) requireNonNull(first, 'charset is null');
  if (typeof first !== 'object') return settingsOf(first === undefined ? second : { ...second, charset: first }, 'jdk');
  if ('decode' in first) throw new TypeError('Expected a charset name or options: pass a decoder as { charset }');
  return settingsOf(first, 'jdk');
}

function charsetOf(charset: string | NameDecoder): Rules['charset'] {
  if (typeof charset !== 'object' || typeof charset.decode !== 'function') return charsetForName(charset as string);
  return {
    encoding: 'the given charset',
    decodeStrict(bytes) {
      try {
        return String(charset.decode(bytes));
      } catch {
        return null;
      }
    },
  };
}
