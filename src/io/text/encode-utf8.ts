import { IllegalArgumentException } from '../exceptions.js';

/** A byte for each character, all of which must be below 256. */
export function encodeLatin1(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

/** A whole string in UTF-8, as `TextEncoder` gives it: a lone surrogate becomes U+FFFD. Some engines lack that class. */
export function encodeUtf8(text: string): Uint8Array {
  if (typeof TextEncoder === 'function') return new TextEncoder().encode(text);
  return encodeLatin1(unescape(encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'))));
}

/** As {@link encodeUtf8}, but a lone surrogate is refused, as the JDK refuses it in a zip entry's name. */
export function encodeUtf8Strict(text: string): Uint8Array {
  const index = text.search(/\p{Cs}/u);
  if (index >= 0) throw new IllegalArgumentException(`malformed input off : ${index}, length : 1`);
  return encodeUtf8(text);
}
