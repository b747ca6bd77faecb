import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import {
  BufferedReader,
  ByteArrayInputStream,
  GZIPInputStream,
  InputStreamReader,
  IOException,
  Reader,
} from 'jinflate';
import { joinText } from '../../../src/io/text/chars.js';
import { failureOf, ScriptedSource, ShortSource, streamOf } from '../sources.js';

const readerOf = (source, size = undefined) => new BufferedReader(new InputStreamReader(source), size);

describe('InputStreamReader', () => {
  it('refuses an unknown charset, and null', () => {
    expect(failureOf(() => new InputStreamReader(streamOf(''), 'x y'))).toBe('UnsupportedEncodingException: x y');
    expect(failureOf(() => new InputStreamReader(streamOf(''), null))).toBe('NullPointerException: charsetName');
    expect(failureOf(() => new InputStreamReader(null))).toBe('NullPointerException: ');
  });

  it("gives Java's historical name of its charset until it is closed", () => {
    const readers = ['utf-8', 'latin1', 'US-ASCII', 'IBM437'].map((name) => new InputStreamReader(streamOf(''), name));
    expect(readers.map((reader) => reader.getEncoding())).toEqual(['UTF8', 'ISO8859_1', 'ASCII', 'Cp437']);
    readers[0].close();
    expect(readers[0].getEncoding()).toBeNull();
  });

  it('keeps a surrogate pair in one read, unless there is room for only one half', () => {
    const reader = new InputStreamReader(new ByteArrayInputStream(Buffer.from('ab😀')));
    const cbuf = new Uint16Array(3);
    expect([reader.read(cbuf), reader.read(cbuf, 0, 1), cbuf[0], reader.read()]).toEqual([2, 1, 0xd83d, 0xde00]);
  });

  it('refuses a source that reads no bytes', () => {
    expect(failureOf(() => new InputStreamReader(new ScriptedSource([''])).read())).toBe(
      'IOException: Underlying input stream returned zero bytes',
    );
  });

  it('says what to pass for a char[]', () => {
    expect(failureOf(() => Reader.of('a').read(new Uint8Array(1)))).toMatch(/^TypeError: .*pass a Uint16Array/);
  });

  it.each(['US_ASCII', 'iso88591', 'ISO-8859_1'])(
    'refuses %s as Java does, and does not read it as windows-1252',
    (name) => {
      expect(failureOf(() => new InputStreamReader(streamOf(''), name))).toBe(`UnsupportedEncodingException: ${name}`);
    },
  );
});

describe('BufferedReader', () => {
  it('gives the same lines however characters and CRLF are split across reads', () => {
    const line = fc.string({ unit: fc.constantFrom('a', 'é', '€', '😀', '\ufeff', '\u2028'), maxLength: 6 });
    const size = fc.integer({ min: 1, max: 9 });
    fc.assert(
      fc.property(fc.array(line), fc.constantFrom('\n', '\r', '\r\n'), size, size, (lines, end, chunk, bufferSize) => {
        const data = Buffer.from(lines.map((text) => text + end).join(''));
        expect([...readerOf(new ShortSource(data, chunk), bufferSize).lines()]).toEqual(lines);
      }),
      { seed: 5, numRuns: 300 },
    );
  });

  it('returns a line that ends in CR without asking the source for more', () => {
    const source = new ScriptedSource(['one\r', '\ntwo']);
    const reader = readerOf(source);
    expect([reader.readLine(), source.steps.length, reader.readLine(), reader.readLine()]).toEqual([
      'one',
      1,
      'two',
      null,
    ]);
  });

  it('gives every whole line before the source fails, and reads on afterwards', () => {
    const reader = readerOf(new ScriptedSource(['one\n', new IOException('once'), 'two\n']));
    expect(reader.readLine()).toBe('one');
    expect(failureOf(() => reader.readLine())).toBe('IOException: once');
    expect(reader.readLine()).toBe('two');
  });

  it('reads a line of many megabytes twice, under a mark', () => {
    const line = 'abcdefgh'.repeat(500_000);
    const reader = readerOf(new GZIPInputStream(new ByteArrayInputStream(gzipSync(`${line}\nend`))));
    reader.mark(0x7fffffff);
    expect(reader.readLine() === line).toBe(true);
    reader.reset();
    expect(reader.readLine() === line).toBe(true);
    expect(reader.readLine()).toBe('end');
  });

  it('stays open when a loop over lines() is left', () => {
    const reader = readerOf(streamOf('a\nb\n'));
    const [first] = reader.lines();
    expect([first, reader.readLine()]).toEqual(['a', 'b']);
  });

  it.each(['read', 'readRange'])("goes through a source's overridden %s", (method) => {
    class Upper extends InputStreamReader {
      [method](cbuf, off, len) {
        const count = super[method](cbuf, off, len);
        for (let i = off; i < off + count; i++) cbuf[i] &= ~0x20;
        return count;
      }
    }
    expect(new BufferedReader(new Upper(streamOf('ab\nc'))).readAllLines()).toEqual(['AB', 'C']);
    expect([...new BufferedReader(new Upper(streamOf('ab\nc'))).lines()]).toEqual(['AB', 'C']);
  });

  it('reads a Reader that has only readOne', () => {
    const units = [104, 105, 10, 33];
    class Units extends Reader {
      readOne() {
        return units.shift() ?? -1;
      }
    }
    expect([...new BufferedReader(new Units()).lines()]).toEqual(['hi', '!']);
  });

  it('refuses a byte stream, and a size that is not positive', () => {
    expect(failureOf(() => new BufferedReader(streamOf('')))).toMatch(/^TypeError: .*InputStreamReader/);
    expect(failureOf(() => readerOf(streamOf(''), 0))).toBe('IllegalArgumentException: Buffer size <= 0');
  });

  it('closes the stream under it once', () => {
    const source = new ShortSource(new Uint8Array(1), 1);
    const reader = readerOf(source);
    reader.close();
    reader.close();
    expect(source.closes).toBe(1);
  });
});

describe('Reader', () => {
  it('transfers its text to anything with write', () => {
    const pieces = [];
    expect(Reader.of('é'.repeat(20_000)).transferTo({ write: (piece) => pieces.push(piece) })).toBe(20_000);
    expect(pieces.join('')).toBe('é'.repeat(20_000));
  });

  it('has a null reader that is empty until closed', () => {
    const reader = Reader.nullReader();
    expect([reader.read(), reader.skip(-1), reader.ready()]).toEqual([-1, 0, false]);
    reader.close();
    expect(failureOf(() => reader.read())).toBe('IOException: Stream closed');
  });

  it('reports text that no string can hold as an IOException', () => {
    expect(() => {
      for (let text = 'ab'; ;) text = joinText(text, text);
    }).toThrow(IOException);
  });

  it.each([1, 2, 8192])('transfers no half of a surrogate pair from a buffer of %i, and keeps a lone one', (size) => {
    const text = `a${'😀'.repeat(5000)}\ud83d`;
    const pieces = [];
    expect(new BufferedReader(Reader.of(text), size).transferTo({ write: (piece) => pieces.push(piece) })).toBe(10_002);
    expect(pieces.join('')).toBe(text);
    expect(pieces.filter((piece) => /\p{Surrogate}|^$/u.test(piece))).toEqual(['\ud83d']);
  });
});

it('reads the same lines again after a reset, whatever their lengths', () => {
  const lines = Array.from({ length: 120 }, (_, i) => `${i}`.repeat((i * 37) % 200));
  const reader = new BufferedReader(Reader.of(lines.join('\n')), 1000);
  const first = reader.readLine();
  reader.mark(1e6);
  expect([first, ...reader.lines()]).toEqual(lines);
  reader.reset();
  expect([first, ...reader.lines()]).toEqual(lines);
});
