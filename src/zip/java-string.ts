// What `java.lang.String` does and JavaScript's strings do not.

/** `String.hashCode()`. */
export function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}

/** `getBytes(UTF_8)`, with one character for each byte. A lone surrogate becomes `?`. */
export function utf8ByteString(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '?')).replace(/%(..)/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

/** `getBytes(ISO_8859_1)` of text that has one character for each byte. */
export function latin1Bytes(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}
