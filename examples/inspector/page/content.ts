// Tells what some bytes are: which format, or text.

/** By the first bytes, read as ISO-8859-1: what the file is, and what to do with it. */
const FORMATS: [signature: RegExp, kind: string, advice: string][] = [
  /* eslint-disable no-control-regex */
  [/^PK[\x03\x05\x07]/, 'a zip archive', 'Open it with unzip.'],
  [/^\xfd7zXZ\0/, 'xz data', 'Decompress it with xz -d.'],
  [/^BZh[1-9]/, 'bzip2 data', 'Decompress it with bzip2 -d.'],
  [/^\(\xb5\/\xfd/, 'Zstandard data', 'Decompress it with zstd -d.'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', 'Open it with 7-Zip.'],
  [/^\x1f\x9d/, 'the output of compress (.Z)', 'Decompress it with gzip -d.'],
  [/^x[\x01\x9c\xda]/, 'zlib data', 'Decompress it with jinflate --format deflate.'],
  [/^.{257}ustar/s, 'a tar archive', 'It is not compressed: open it with tar -xf.'],
  [/^H4sI/, 'gzip data in base64', 'Decode it with base64 -d first.'],
  [/^\s*<(!doctype html|html)/i, 'a web page', 'A download may have saved an error page in place of the file.'],
  /* eslint-enable no-control-regex */
];
const SIGNATURE_LENGTH = 512;

/** Control characters that text does not have. It may have a bell, a backspace, a form feed or a colour's escape. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\0-\x06\x0e-\x1a\x1c-\x1f]/;

/** The bytes as UTF-8 text, or `undefined` if they are binary. `isCut` says that more would follow them. */
export function asText(bytes: Uint8Array, isCut: boolean): string | undefined {
  // With `stream`, a character that our own cut has split is held back, and not taken for a bad one.
  const text = new TextDecoder().decode(bytes, { stream: isCut });
  return BINARY.test(text) ? undefined : text;
}

/** A header's comment, read as `fileName` is: the format says ISO-8859-1, and today's programs write UTF-8. */
export function asTyped(latin1: string): string {
  const text = new TextDecoder().decode(Uint8Array.from(latin1, (character) => character.charCodeAt(0)));
  return text.includes('\ufffd') ? latin1 : text;
}

/** What a file that is not gzip is, by its first bytes, and what to do with it. */
export function identify(start: Uint8Array): [kind: string, advice: string] {
  if (start.length === 0)
    return ['empty', 'Whatever was to write it has written nothing: even empty data makes a gzip file of 20 bytes.'];
  const head = start.subarray(0, SIGNATURE_LENGTH);
  const format = FORMATS.find(([signature]) => signature.test(String.fromCharCode(...head)));
  if (format) return [format[1], format[2]];
  if (asText(head, head.length < start.length)) {
    return ['plain text', 'It may have been decompressed already, as browsers do with some downloads.'];
  }
  return ['of an unknown kind', 'It does not start with the bytes 1f 8b, as every gzip file does.'];
}
