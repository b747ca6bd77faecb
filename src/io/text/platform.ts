import { concatenate } from '../bytes.js';
import { REPLACEMENT } from './chars.js';
import type { Charset, CharsetDecoder } from './charset-decoder.js';

/** Java's names for UTF-16 with a byte order mark, big-endian without. To `TextDecoder` it is always little-endian. */
const MARKED_UTF16_LABELS = ['utf-16', 'utf_16', 'utf16', 'unicode', 'unicodebig'];
const MARK_LENGTH = 2;

/** Java's other names for UTF-16 without a mark. `TextDecoder` takes the first for little-endian, and lacks the rest. */
const UNMARKED_UTF16_LABELS = /* @__PURE__ */ new Map([
  ['iso-10646-ucs-2', 'utf-16be'],
  ['unicodebigunmarked', 'utf-16be'],
  ['x-utf-16be', 'utf-16be'],
  ['unicodelittleunmarked', 'utf-16le'],
  ['x-utf-16le', 'utf-16le'],
]);

/** The charset that the engine's `TextDecoder` knows by this lower-case name, or `null`. */
export function platformCharset(label: string): Charset | null {
  const marked = MARKED_UTF16_LABELS.includes(label);
  // Java also writes ISO8859_2 and UTF_16LE, where the web has only hyphens.
  const encoding = marked
    ? encodingOf('utf-16be') && 'UTF-16'
    : (encodingOf(UNMARKED_UTF16_LABELS.get(label) ?? label) ?? encodingOf(label.replaceAll('_', '-')));
  // The web reads its names for ASCII and ISO-8859-1 as windows-1252. Those that Java knows are built in.
  if (encoding === null || (encoding === 'windows-1252' && !label.includes('1252'))) return null;

  const open = (fatal: boolean): CharsetDecoder => (marked ? markedUtf16Decoder(fatal) : decoderFor(encoding, fatal));
  return {
    encoding,
    newDecoder: () => open(false),
    decodeStrict(bytes) {
      try {
        return open(true)(bytes, true);
      } catch {
        return null;
      }
    },
  };
}

function encodingOf(label: string): string | null {
  try {
    return label === label.trim() ? new TextDecoder(label).encoding : null;
  } catch {
    return null; // An unknown name, or an engine without `TextDecoder`.
  }
}

function decoderFor(encoding: string, fatal: boolean, ignoreBOM = true): CharsetDecoder {
  let decoder: TextDecoder | undefined;
  // Streaming even a whole text avoids a shortcut in some versions of Node that takes windows-1252 for ISO-8859-1.
  const decodePiece = (bytes: Uint8Array): string =>
    (decoder ??= new TextDecoder(encoding, { fatal, ignoreBOM })).decode(bytes, { stream: true });
  return (bytes, last) => {
    let text;
    try {
      text = decodePiece(bytes);
    } catch (error) {
      if (fatal) throw error;
      // Node runs out of output space if a very short piece shows that the bytes held from the last are malformed.
      decoder = undefined;
      text = REPLACEMENT + decodePiece(bytes);
    }
    if (last) {
      text += decoder?.decode();
      decoder = undefined; // In Chromium, one that has been flushed can repeat its last error for ever.
    }
    return text;
  };
}

/** Waits for the first two bytes, which choose the byte order. */
function markedUtf16Decoder(fatal: boolean): CharsetDecoder {
  let start: Uint8Array = new Uint8Array(0);
  let decode: CharsetDecoder | undefined;
  return (bytes, last) => {
    if (decode) return decode(bytes, last);
    start = concatenate([start, bytes]);
    if (start.length < MARK_LENGTH && !last) return '';
    decode = decoderFor(start[0] === 0xff && start[1] === 0xfe ? 'utf-16le' : 'utf-16be', fatal, false);
    return decode(start, last);
  };
}
