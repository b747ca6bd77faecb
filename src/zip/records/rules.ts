import { ZipException } from '../../io/exceptions.js';
import type { Charset } from '../../io/text/charset.js';

/** The decisions in which the JDK and unzip differ. The parsers are the same for both. */
export interface Rules {
  /** For text that is not flagged as UTF-8, or `null` if the caller has named none. */
  readonly charset: Pick<Charset, 'encoding' | 'decodeStrict'> | null;
  /**
   * Whether to follow unzip. It guesses at the charset of text, reads Deflate64 and irregular layouts, and lists the
   * entries that it cannot read. But it demands a whole archive, whose directory agrees with its entries.
   */
  readonly isUnzip: boolean;
  /** Whether entries that share bytes are refused, since a small archive could otherwise take any amount of work. */
  readonly refusesOverlap: boolean;
}

export const UNZIP_RULES: Rules = { charset: null, isUnzip: true, refusesOverlap: true };

/** The cause of a refusal under `'jdk'`, where the message must be the JDK's, of something that `'unzip'` reads. */
export function unzipHint(irregularity: string): ZipException {
  return new ZipException(`${irregularity}: rules: 'unzip' would read it`);
}

/** Lets an irregularity pass, or refuses it with the JDK's message. */
export function tolerate(rules: Rules, irregularity: string, jdkMessage: string): void {
  if (!rules.isUnzip) throw new ZipException(jdkMessage, unzipHint(irregularity));
}
