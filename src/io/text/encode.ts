// Text to bytes. All but the Unicode encodings are written by inverting their decoder, so they need no second table.
import { IllegalArgumentException, UnsupportedEncodingException } from '../exceptions.js';
import { REPLACEMENT } from './chars.js';
import type { Charset } from './charset.js';
import { encodeUtf8, encodeUtf8Strict } from './encode-utf8.js';

/** Hears of a character that the charset lacks, or of a lone surrogate, before it is replaced. */
type Report = (char: string) => void;

/**
 * Encodes the next piece of a text, which must not end inside a surrogate pair. As in Java, what cannot be encoded
 * becomes `?`, or in UTF-16 U+FFFD.
 */
export type CharsetEncoder = (text: string, report?: Report) => Uint8Array;

/** With the `u` flag, a pair is one character, and does not match. */
const LONE_SURROGATES = /[\ud800-\udfff]/gu;
const BYTE_ORDER_MARK = '\ufeff';
const QUESTION_MARK = 0x3f;

/** The charsets that have shift states, or characters of more than two bytes. */
const READ_ONLY_ENCODINGS = /2022|18030|euc.?jp/i;
/** The second byte of a character is never lower. */
const LOWEST_TRAIL_BYTE = 0x40;

/** An encoder for one text. Throws `UnsupportedEncodingException` for a charset that can only be read. */
export function newEncoder(charset: Charset): CharsetEncoder {
  if (isUtf8(charset)) return (text, report) => encodeUtf8(replaceLoneSurrogates(text, '?', report));
  if (READ_ONLY_ENCODINGS.test(charset.encoding)) {
    throw new UnsupportedEncodingException(`${charset.encoding} can be read, but not written`);
  }
  const readsAsA = (...bytes: number[]): boolean => charset.decodeStrict(Uint8Array.from(bytes)) === 'A';
  if (!readsAsA(0x41)) return utf16Encoder(readsAsA(0x41, 0), readsAsA(0xfe, 0xff, 0, 0x41));
  const encode = tableEncoder(codesOf(charset.knownPart ?? charset));
  return charset.knownPart ? (text, report = refuseToGuess) => encode(text, report) : encode;
}

/** Where the engine's table is short, a `?` could stand for a character that the charset has. */
function refuseToGuess(char: string): never {
  throw new UnsupportedEncodingException(`This engine knows only a part of the charset, and cannot write "${char}"`);
}

/**
 * Encodes a whole text, as the JDK does a zip entry's name.
 * @throws IllegalArgumentException for a lone surrogate, or a character that the charset lacks.
 */
export function encodeStrict(text: string, charset: Charset): Uint8Array {
  if (isUtf8(charset)) return encodeUtf8Strict(text);
  return newEncoder(charset)(text, (char) => {
    const problem = char.search(LONE_SURROGATES) < 0 ? 'UnmappableCharacter' : 'MalformedInput';
    throw new IllegalArgumentException(`java.nio.charset.${problem}Exception: Input length = ${char.length}`);
  });
}

function isUtf8(charset: Charset): boolean {
  return /^utf-?8$/i.test(charset.encoding);
}

function replaceLoneSurrogates(text: string, replacement: string, report?: Report): string {
  return text.replace(LONE_SURROGATES, (char) => {
    report?.(char);
    return replacement;
  });
}

function utf16Encoder(isLittleEndian: boolean, isMarked: boolean): CharsetEncoder {
  let mark = isMarked ? BYTE_ORDER_MARK : '';
  return (text, report) => {
    const units = text && mark + replaceLoneSurrogates(text, REPLACEMENT, report);
    if (text) mark = '';
    const view = new DataView(new ArrayBuffer(2 * units.length));
    for (let i = 0; i < units.length; i++) view.setUint16(2 * i, units.charCodeAt(i), isLittleEndian);
    return new Uint8Array(view.buffer);
  };
}

function tableEncoder(codes: Uint16Array): CharsetEncoder {
  return (text, report) => {
    const bytes = new Uint8Array(2 * text.length);
    let length = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      let code = codes[unit];
      if (code === 0 && unit !== 0) {
        const char = String.fromCodePoint(text.codePointAt(i) as number);
        report?.(char);
        i += char.length - 1;
        code = QUESTION_MARK;
      }
      if (code > 0xff) bytes[length++] = code >> 8;
      bytes[length++] = code;
    }
    return bytes.slice(0, length);
  };
}

const codesByEncoding = /* @__PURE__ */ new Map<string, Uint16Array>();

/** The one or two bytes of each UTF-16 code unit, or 0 if it has none. */
function codesOf(charset: Charset): Uint16Array {
  const codes = codesByEncoding.get(charset.encoding) ?? invertDecoder(charset);
  codesByEncoding.set(charset.encoding, codes);
  return codes;
}

function invertDecoder(charset: Charset): Uint16Array {
  // ASCII stands for itself, although ICU's Shift_JIS reads three of its controls as one another.
  const codes = new Uint16Array(0x10000).map((_, unit) => (unit < 0x80 ? unit : 0));
  // A few characters have two codes. Java writes the first of them in these charsets, and the second in the others.
  const keepsFirst = /jis|gbk/i.test(charset.encoding);
  const note = (code: number, text: string): void => {
    const unit = text.charCodeAt(0);
    if (text.length === 1 && unit >= 0x80 && text !== REPLACEMENT && !(keepsFirst && codes[unit])) codes[unit] = code;
  };
  const leadBytes = [];
  for (let byte = 0x80; byte <= 0xff; byte++) {
    const text = charset.newDecoder()(Uint8Array.of(byte), false);
    if (text === '') leadBytes.push(byte);
    else note(byte, text);
  }
  const decode = charset.newDecoder();
  for (const lead of leadBytes) {
    for (let trail = LOWEST_TRAIL_BYTE; trail <= 0xff; trail++) {
      // The space ends a pair that is malformed, so that one decoder serves for all.
      note((lead << 8) | trail, decode(Uint8Array.of(lead, trail, 0x20), false).slice(0, -1));
    }
  }
  return codes;
}
