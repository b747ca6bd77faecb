import { concatenate } from '../bytes.js';
import { UnsupportedEncodingException } from '../exceptions.js';
import { REPLACEMENT } from './chars.js';
import type { Charset, CharsetDecoder } from './charset-decoder.js';

/** Java's names for UTF-16 with a byte order mark, big-endian without. To `TextDecoder` it is always little-endian. */
const MARKED_UTF16_LABELS = ['utf-16', 'utf_16', 'utf16', 'unicode', 'unicodebig'];
const MARK_LENGTH = 2;

/** Java's names that `TextDecoder` lacks or, as with UCS-2, takes otherwise. Each row starts with the web's name. */
const JAVA_ALIASES = [
  'utf-16be iso-10646-ucs-2 unicodebigunmarked x-utf-16be',
  'utf-16le unicodelittleunmarked x-utf-16le',
  'shift_jis windows-932 cswindows31j',
  'euc-jp eucjp eucjis x-eucjp extended_unix_code_packed_format_for_japanese',
  'iso-2022-jp iso2022jp jis jis_encoding csjisencoding',
  'gbk cp936 windows-936 ms936 ms_936 x-mswin-936 euc_cn euc-cn euccn x-euc-cn gb2312-80 gb2312-1980',
  'gb18030 gb18030-2022',
  'euc-kr euckr 5601 ksc5601-1987 ksc5601_1987 ms949 ms_949 windows949 x-windows-949 cp949',
  'big5 cp950 950 ibm950 ibm-950 x-ibm950 ms950 windows-950 x-windows-950 big5hk big5hkscs ms950_hkscs x-ms950-hkscs',
  'tis-620 tis620 tis620.2533',
  'macintosh macroman x-macroman',
  'x-mac-cyrillic maccyrillic x-maccyrillic',
  'iso-8859-2 8859_2 912 cp912 ibm912 ibm-912',
  'iso-8859-3 8859_3 913 cp913 ibm913 ibm-913',
  'iso-8859-4 8859_4 914 cp914 ibm914 ibm-914',
  'iso-8859-5 8859_5 915 cp915 ibm915 ibm-915',
  'iso-8859-6 8859_6 1089 cp1089 ibm1089 ibm-1089',
  'iso-8859-7 8859_7 813 cp813 ibm813 ibm-813',
  'iso-8859-8 8859_8 916 cp916 ibm916 ibm-916',
  'iso-8859-9 8859_9 920 cp920 ibm920 ibm-920',
  'iso-8859-13 8859_13',
  'iso-8859-15 8859_15 923 cp923 ibm923 ibm-923 latin0 latin9 latin-9 csiso885915 csisolatin0 iso8859_15_fdis',
  'windows-1250 cp5346',
  'windows-1251 cp5347 ansi-1251',
  'windows-1252 cp5348 ibm1252 ibm-1252',
  'windows-1253 cp5349',
  'windows-1254 cp5350',
  'windows-1257 cp5353',
];

/**
 * The charsets of which some engines, such as Node 20, know only a part: the names that promise all of it, a character
 * from the other part with its bytes, and what such an engine makes of those characters.
 */
const SHORT_TABLES = [
  { names: /949/, sample: '똠', bytes: [0x8c, 0x63], garbled: /[\x80-\x9f\ufffd]/ },
  { names: /big5.?hk|hkscs/, sample: '䏰', bytes: [0x87, 0x40], garbled: /[\ue000-\uf8ff]/ },
];

/** The charset that the engine's `TextDecoder` knows by this lower-case name, or `null`. */
export function platformCharset(label: string): Charset | null {
  const marked = MARKED_UTF16_LABELS.includes(label);
  const webLabel = JAVA_ALIASES.map((row) => row.split(' ')).find((names) => names.includes(label))?.[0] ?? label;
  // Java also writes ISO8859_2 and UTF_16LE, where the web has only hyphens.
  const encoding = marked
    ? encodingOf('utf-16be') && 'UTF-16'
    : (encodingOf(webLabel) ?? encodingOf(label.replaceAll('_', '-')));
  // The web reads its names for ASCII and ISO-8859-1 as windows-1252. Those that Java knows are built in.
  if (encoding === null || (encoding === 'windows-1252' && !webLabel.includes('1252'))) return null;

  const open = (fatal: boolean): CharsetDecoder => (marked ? markedUtf16Decoder(fatal) : decoderFor(encoding, fatal));
  const short = SHORT_TABLES.find(
    ({ names, sample, bytes }) => names.test(label) && open(false)(Uint8Array.from(bytes), true) !== sample,
  );
  if (short) return shortCharset(label, encoding, short.garbled);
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

/** A charset whose text is an error where the engine would garble it. */
function shortCharset(label: string, encoding: string, garbled: RegExp): Charset {
  const newDecoder = (): CharsetDecoder => {
    const decode = decoderFor(encoding, false);
    let hasFailed = false;
    return (bytes, last) => {
      const text = decode(bytes, last);
      hasFailed ||= garbled.test(text);
      if (!hasFailed) return text;
      throw new UnsupportedEncodingException(
        `The text is malformed, or uses the part of ${label} that this engine lacks`,
      );
    };
  };
  return {
    encoding,
    newDecoder,
    knownPart: platformCharset(encoding) as Charset,
    decodeStrict(bytes) {
      const text = newDecoder()(bytes, true);
      return text.includes(REPLACEMENT) ? null : text;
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
