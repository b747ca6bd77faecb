import fc from 'fast-check';
import { charsetForName } from '../../../src/io/text/charset.js';
import { encodeUtf8 } from '../../../src/io/text/encode-utf8.js';
import { encodeStrict, newEncoder } from '../../../src/io/text/encode.js';
import { failureOf } from '../sources.js';

const hex = (bytes) => Buffer.from(bytes).toString('hex');

describe('encodeUtf8', () => {
  it("gives Node's bytes when the engine has no TextEncoder", () => {
    const units = fc.constantFrom(0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xffff);
    const texts = fc.sample(fc.array(units), { seed: 1, numRuns: 200 }).map((list) => String.fromCharCode(...list));
    const { TextEncoder } = globalThis;
    delete globalThis.TextEncoder;
    try {
      for (const text of texts) expect(hex(encodeUtf8(text))).toBe(hex(text));
    } finally {
      globalThis.TextEncoder = TextEncoder;
    }
  });
});

// The expected bytes and messages are JDK 25's.
describe('a charset encoder', () => {
  it.each([
    ['UTF-8', '613f623ff09f98803f'],
    ['ISO-8859-1', '613f623f3f3f'],
    ['UTF-16', 'feff0061fffd0062fffdd83dde00fffd'],
    ['UTF-16LE', '6100fdff6200fdff3dd800defdff'],
    ['Shift_JIS', '613f623f3f3f'],
  ])('replaces lone surrogates, and what %s lacks', (name, expected) => {
    const encode = newEncoder(charsetForName(name));
    expect(['', 'a\ud800', 'b\udc00😀\ud800'].map((piece) => hex(encode(piece))).join('')).toBe(expected);
  });

  it.each([
    ['cp437', '\0Ç░', '0080b0'],
    ['windows-1252', '€“é', '8093e9'],
    ['Shift_JIS', '日本Aｱ', '93fa967b41b1'],
    ['Shift_JIS', '\x1a\x7f≒', '1a7f81e0'],
    ['Big5', '十', 'a451'],
    ['Cp874', '\u0e48', 'e8'],
    ['GBK', '中文', 'd6d0cec4'],
  ])('writes %s', (name, text, expected) => {
    expect(hex(encodeStrict(text, charsetForName(name)))).toBe(expected);
  });

  it.each([
    ['UTF-8', 'ab\ud800c', 'malformed input off : 2, length : 1'],
    ['cp437', 'ab\udc00', 'java.nio.charset.MalformedInputException: Input length = 1'],
    ['UTF-16', 'ab\udc00', 'java.nio.charset.MalformedInputException: Input length = 1'],
    ['US-ASCII', 'aé', 'java.nio.charset.UnmappableCharacterException: Input length = 1'],
    ['ISO-8859-1', 'a😀', 'java.nio.charset.UnmappableCharacterException: Input length = 2'],
  ])('says, when strict, why %s cannot hold %j', (name, text, message) => {
    expect(failureOf(() => encodeStrict(text, charsetForName(name)))).toBe(`IllegalArgumentException: ${message}`);
  });

  it('writes a character of windows-949 or refuses it, as the engine may not know it, but never writes ?', () => {
    const encode = newEncoder(charsetForName('MS949'));
    expect(hex(encode('가'))).toBe('b0a1');
    if (charsetForName('MS949').knownPart)
      expect(failureOf(() => encode('똠'))).toMatch(/^UnsupportedEncodingException/);
    else expect(hex(encode('똠'))).toBe('8c63');
  });

  it.each(['ISO-2022-JP', 'GB18030', 'EUC-JP'])('is refused for %s, of which it could write only a part', (name) => {
    expect(failureOf(() => newEncoder(charsetForName(name)))).toMatch(/^UnsupportedEncodingException: .* not written/);
  });
});
