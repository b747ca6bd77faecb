import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ByteArrayOutputStream, InputStreamReader } from 'jinflate';
import { replayLine, STREAMS, units } from '../../../tools/jdk-traces/java-io/replay.js';
import { ShortSource } from '../../../tools/jdk-traces/java-io/short-source.js';
import { charsetForName } from '../../../src/io/text/charset.js';

const lines = readFileSync(join(__dirname, '../../../tools/jdk-traces/recorded/java.io.txt'), 'utf8')
  .trimEnd()
  .split('\n');
const linesOf = (subject) => lines.filter((line) => line.startsWith(`${subject} `));
const unhex = (text) => Buffer.from(text, 'hex');

describe('calls recorded from JDK 25', () => {
  it.each([...Object.keys(STREAMS), 'charset'])('get the same results and exceptions from %s', (name) => {
    expect(linesOf(name).length).toBeGreaterThan(20);
    for (const line of linesOf(name)) expect(replayLine(line).split('|')).toEqual(line.split('|'));
  });
});

describe('text recorded from JDK 25', () => {
  const cases = linesOf('charset').map((line) => line.split(' ').slice(1));

  function expectRecordedText(decode, selected = cases) {
    expect(selected.length).toBeGreaterThan(200);
    for (const [name, data, text] of selected) {
      expect(`${name} ${data} ${units(decode(unhex(data), name))}`).toBe(`${name} ${data} ${text}`);
    }
  }
  const throughReader = (chunk) => (data, name) =>
    new InputStreamReader(new ShortSource(data, chunk), name).readAllAsString();

  it.each([1, 2, 3, 1000])('is decoded the same from reads of %i bytes', (chunk) => {
    expectRecordedText(throughReader(chunk));
  });

  it('is decoded the same by ByteArrayOutputStream.toString', () => {
    expectRecordedText((data, name) => {
      const out = new ByteArrayOutputStream();
      out.writeBytes(data);
      return out.toString(name);
    });
  });

  it('is decoded the same in the built-in charsets when the engine has no TextDecoder', () => {
    const builtIn = cases.filter(([name]) => 'labels' in charsetForName(name));
    const { TextDecoder } = globalThis;
    delete globalThis.TextDecoder;
    try {
      expectRecordedText(throughReader(2), builtIn);
      expect(() => charsetForName('Shift_JIS')).toThrow('Shift_JIS');
    } finally {
      globalThis.TextDecoder = TextDecoder;
    }
  });

  it('is refused by strict decoding exactly where Java finds it malformed', () => {
    for (const [name, data, text, wellFormed] of cases) {
      const expected = wellFormed === 'true' ? text : 'null';
      expect(`${name} ${data} ${units(charsetForName(name).decodeStrict(unhex(data)))}`).toBe(
        `${name} ${data} ${expected}`,
      );
    }
  });
});
