import { ZipException } from '../../io/exceptions.js';
import type { Charset } from '../../io/text/charset.js';

/** The decisions in which the JDK and unzip differ. The parsers are the same for both. */
export interface Rules {
  /** For text that is not flagged as UTF-8, or `null` if the caller has named none. */
  readonly charset: Pick<Charset, 'encoding' | 'decodeStrict'> | null;
  /** Whether names may come from the Unicode field or be taken for cp437, and lose their backslashes. */
  readonly guessesText: boolean;
  /** Whether to read Deflate64 and irregular layouts, and to list the entries that cannot be read. */
  readonly isTolerant: boolean;
  /** Whether an archive must be whole: with a directory that agrees with the entries, and nothing cut off. */
  readonly demandsWhole: boolean;
  /** Whether entries that share bytes are refused, since a small archive could otherwise take any amount of work. */
  readonly refusesOverlap: boolean;
}

export const JDK_RULES: Rules = {
  charset: null,
  guessesText: false,
  isTolerant: false,
  demandsWhole: false,
  refusesOverlap: false,
};

export const UNZIP_RULES: Rules = {
  charset: null,
  guessesText: true,
  isTolerant: true,
  demandsWhole: true,
  refusesOverlap: true,
};

/** The cause of a refusal under `'jdk'`, where the message must be the JDK's, of something that `'unzip'` reads. */
export function unzipHint(irregularity: string): ZipException {
  return new ZipException(`${irregularity}: rules: 'unzip' would read it`);
}

/** Lets an irregularity pass, or refuses it with the JDK's message. */
export function tolerate(rules: Rules, irregularity: string, jdkMessage: string): void {
  if (!rules.isTolerant) throw new ZipException(jdkMessage, unzipHint(irregularity));
}
