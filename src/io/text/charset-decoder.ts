/**
 * Decodes the next piece of a text. A character that the piece cuts short is held for the next call, unless the piece
 * is the `last`. Malformed input becomes U+FFFD. The array is not kept.
 */
export type CharsetDecoder = (bytes: Uint8Array, last: boolean) => string;

/** A way to turn bytes into text. */
export interface Charset {
  /** What `InputStreamReader.getEncoding()` calls it. */
  readonly encoding: string;
  /** If the engine knows only a part of it, and so its decoders throw for the rest: that part. */
  readonly knownPart?: Charset;
  /** A decoder for one text. */
  newDecoder(): CharsetDecoder;
  /** Decodes a whole text, or returns `null` if it is malformed. */
  decodeStrict(bytes: Uint8Array): string | null;
}

/** A charset that needs nothing from the engine. */
export interface BuiltInCharset extends Charset {
  /** Java's names for it, in lower case, with spaces between. */
  readonly labels: string;
}
