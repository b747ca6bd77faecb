/** A whole string in UTF-8, as `TextEncoder` gives it: a lone surrogate becomes U+FFFD. Some engines lack that class. */
export function encodeUtf8(text: string): Uint8Array {
  if (typeof TextEncoder === 'function') return new TextEncoder().encode(text);
  const binary = unescape(encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd')));
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}
