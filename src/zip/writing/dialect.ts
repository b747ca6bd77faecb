import { encodeUtf8Strict } from '../../io/text/encode-utf8.js';

/** What the Java classes write in one way, and `writeZip` and `writeZipStream` in another. */
export interface Dialect {
  readonly isUtf8: boolean;
  /** The bytes of a name or a comment. */
  encode(text: string): Uint8Array;
}

/** The dialect of `writeZip` and `writeZipStream`. */
export const PORTABLE: Dialect = { isUtf8: true, encode: encodeUtf8Strict };
