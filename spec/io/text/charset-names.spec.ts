import { execFileSync } from 'node:child_process';
import { ByteArrayInputStream, InputStreamReader, UnsupportedEncodingException } from 'jinflate';
import { charsetForName } from '../../../src/io/text/charset.js';
import { encodeStrict } from '../../../src/io/text/encode.js';
import { findProgram, needing } from '../../../tools/shared/programs.js';

const python = findProgram('python3');
const decode = (name, hex) => charsetForName(name).decodeStrict(Buffer.from(hex, 'hex'));

describe('charsets', () => {
  needing(it, python)('have the OEM code pages as Python has them', () => {
    const pages = [737, 775, 850, 852, 857, 862, 866, 874];
    const program = `import json; print(json.dumps([bytes(range(256)).decode(f'cp{n}', 'replace') for n in [${pages}]]))`;
    const all = new Uint8Array(256).map((_, i) => i);
    const ours = pages.map((page) => charsetForName(page === 874 ? 'MS874' : `Cp${page}`).newDecoder()(all, true));
    expect(ours).toEqual(JSON.parse(execFileSync(python, ['-c', program]).toString()));
  });

  it.each([
    ['MS936', 'c7e5', '清'],
    ['Cp950', 'a4a4', '中'],
    ['MS949', 'b0a1', '가'],
    ['windows-932', '955c', '表'],
    ['Cp874', 'a1', 'ก'],
    ['Cp5348', '80', '€'],
    ['8859_2', 'a3', 'Ł'],
    ['MacRoman', '8e', 'é'],
  ])("go by the JDK's alias %s, both ways", (name, hex, text) => {
    expect([decode(name, hex), Buffer.from(encodeStrict(text, charsetForName(name))).toString('hex')]).toEqual([
      text,
      hex,
    ]);
  });

  it.each([
    ['windows-949', '8c63', '똠'],
    ['Big5-HKSCS', '8740', '䏰'],
  ])('garble no text in %s, even if the engine knows only a part of it', (name, hex, text) => {
    const bytes = Buffer.from(hex, 'hex');
    const reader = new InputStreamReader(new ByteArrayInputStream(bytes), name);
    if (new TextDecoder(name).decode(bytes) === text) return expect(reader.read()).toBe(text.charCodeAt(0));
    expect(() => decode(name, hex)).toThrow(name.toLowerCase());
    for (let i = 0; i < 2; i++) expect(() => reader.read()).toThrow(UnsupportedEncodingException);
  });
});
