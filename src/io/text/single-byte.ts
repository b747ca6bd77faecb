import { REPLACEMENT, stringOf } from './chars.js';
import type { BuiltInCharset } from './charset-decoder.js';

/** A charset of one byte a character, which so has no state between pieces. */
function singleByte(encoding: string, labels: string, decode: (bytes: Uint8Array) => string): BuiltInCharset {
  return {
    encoding,
    labels,
    newDecoder: () => decode,
    decodeStrict(bytes) {
      const text = decode(bytes);
      return text.includes(REPLACEMENT) ? null : text;
    },
  };
}

const NOT_ASCII = /[\x80-\xff]/g;

/** A charset that is ASCII below 0x80, and `upperHalf` from there on. */
export function codePage(encoding: string, labels: string, upperHalf: string): BuiltInCharset {
  return singleByte(encoding, labels, (bytes) =>
    stringOf(bytes).replace(NOT_ASCII, (char) => upperHalf[char.charCodeAt(0) - 0x80]),
  );
}

/** Bytes 0x80 to 0xff of the IBM PC's code page. The last is a no-break space. */
export const CP437_UPPER_HALF =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

export const ISO_8859_1 = /* @__PURE__ */ singleByte(
  'ISO8859_1',
  'iso-8859-1 iso_8859-1 iso_8859_1 iso8859-1 iso8859_1 iso_8859-1:1987 8859_1 iso-ir-100 latin1 l1 csisolatin1 ' +
    'ibm819 ibm-819 cp819 819',
  stringOf,
);

export const US_ASCII = /* @__PURE__ */ singleByte(
  'ASCII',
  'us-ascii ascii ascii7 us csascii iso646-us iso_646.irv:1983 iso_646.irv:1991 646 iso-ir-6 ansi_x3.4-1968 ' +
    'ansi_x3.4-1986 ibm367 cp367',
  (bytes) => stringOf(bytes).replace(NOT_ASCII, REPLACEMENT),
);

export const CP437 = /* @__PURE__ */ codePage(
  'Cp437',
  'cp437 ibm437 ibm-437 437 windows-437 cspc8codepage437',
  CP437_UPPER_HALF,
);
