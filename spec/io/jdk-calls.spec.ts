import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BufferedInputStream,
  BufferedReader,
  ByteArrayOutputStream,
  CheckedInputStream,
  CRC32,
  DataInputStream,
  InputStreamReader,
  PushbackInputStream,
  Reader,
  SequenceInputStream,
} from 'jinflate';
import { charsetForName } from '../../src/io/charset.js';
import { ShortSource, textOf } from './sources.js';

// jdk/RecordCalls.java describes the format, and how to record it again.
const lines = readFileSync(join(__dirname, 'jdk/calls.txt'), 'utf8').trimEnd().split('\n');
const linesOf = (subject) => lines.filter((line) => line.startsWith(`${subject} `));

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const unhex = (text) => Buffer.from(text, 'hex');
const units = (text) => (text === null ? 'null' : `x${hex(Buffer.from(text, 'utf16le').swap16())}`);
const bits = (value) => (Number.isNaN(value) ? 'NaN' : hex(Buffer.from(Float64Array.of(value).buffer).reverse()));

const SUBJECTS = {
  BufferedInputStream: (source, size) => new BufferedInputStream(source, size),
  PushbackInputStream: (source, size) => new PushbackInputStream(source, size),
  SequenceInputStream: (source, size, chunk) =>
    new SequenceInputStream(new ShortSource(new Uint8Array(size - 1), chunk), source),
  CheckedInputStream: (source) => new CheckedInputStream(source, new CRC32()),
  DataInputStream: (source) => new DataInputStream(source),
  InputStreamReader: (source) => new InputStreamReader(source),
  BufferedReader: (source, size) => new BufferedReader(new InputStreamReader(source), size),
  'Reader.of': (source) => Reader.of(textOf(source.readAllBytes())),
};

function call(subject, method, n, off) {
  const isReader = subject instanceof Reader;
  const b = isReader ? new Uint16Array(12) : new Int8Array(12);
  switch (method) {
    case 'read':
      return subject.read();
    case 'range':
      return subject.read(b, off, n) + (isReader ? units(String.fromCharCode(...b.filter(Boolean))) : `x${hex(b)}`);
    case 'readAll':
      return isReader ? units(subject.readAllLines().join()) : hex(subject.readAllBytes());
    case 'readNBytes':
      return hex(subject.readNBytes(n));
    case 'readFully':
      subject.readFully(b, off, n);
      return hex(b);
    case 'checksum':
      return subject.getChecksum().getValue();
    case 'unreadByte':
      return subject.unread(250 + n);
    case 'unread':
      return subject.unread(unhex('a0a1a2a3a4a5a6a7'), off, n);
    case 'readLine':
    case 'readUTF':
      return units(subject[method]());
    case 'readFloat':
    case 'readDouble':
      return bits(subject[method]());
    default:
      return subject[method](n);
  }
}

/** Makes the line's calls, and writes the line again with our results. */
function replay(line) {
  const [head, ...steps] = line.split('|');
  const [name, size, chunk, data] = head.split(' ');
  const source = new ShortSource(unhex(data), Number(chunk));
  const subject = SUBJECTS[name](source, Number(size), Number(chunk));
  const results = steps.map((step) => {
    const [request] = step.split('=');
    const [method, n, off] = request.split(' ');
    let result;
    try {
      result = call(subject, method, Number(n), Number(off)) ?? '';
    } catch (error) {
      result = `!${error.name}:${error.message}`;
    }
    return `${request}=${result}${subject instanceof Reader ? '' : `@${source.position}`}`;
  });
  return [head, ...results];
}

describe('calls recorded from JDK 25', () => {
  it.each(Object.keys(SUBJECTS))('get the same results and exceptions from %s', (name) => {
    expect(linesOf(name).length).toBeGreaterThan(20);
    for (const line of linesOf(name)) expect(replay(line)).toEqual(line.split('|'));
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
