import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import {
  BufferedInputStream,
  ByteArrayInputStream,
  CheckedInputStream,
  CRC32,
  GZIPInputStream,
  Inflater,
  InflaterInputStream,
  TelescopicInputStream,
  ZipException,
} from 'jinflate';
import { bytesOf, failureOf, ScriptedSource, ShortSource, streamOf, textOf } from '../sources.js';

const KEY = 0x5a;
const encipher = (data) => Buffer.from(data).map((byte) => byte ^ KEY);
const inflating = (source) => new InflaterInputStream(source);

function chainOn(parts, chunk = 1000) {
  const source = new ShortSource(Buffer.concat(parts.map((part) => Buffer.from(part))), chunk);
  return Object.assign(new TelescopicInputStream(source), { source });
}

/** Deciphers a section, and then leaves the chain. */
class Decipher extends TelescopicInputStream {
  constructor(
    source,
    private left,
  ) {
    super(source);
  }

  readOne() {
    if (this.left === 0) return super.readOne();
    this.left--;
    return this.in.read() ^ KEY;
  }

  readRange(b, off, len) {
    if (this.left === 0) return super.readRange(b, off, len);
    const count = this.in.read(b, off, Math.min(len, this.left));
    for (let i = off; i < off + count; i++) b[i] ^= KEY;
    this.left -= Math.max(count, 0);
    return count;
  }
}

describe('TelescopicInputStream', () => {
  it('follows a protocol from plain text to deflate in a bulk read and back, however the source is cut', () => {
    const SWITCH = 0x21;
    const text = fc.string({ unit: fc.constantFrom('a', 'b', ' '), maxLength: 80 });
    const size = fc.integer({ min: 1, max: 100 });
    fc.assert(
      fc.property(fc.array(fc.tuple(text, text)), text, size, size, (sections, last, chunk, readSize) => {
        const parts = sections.flatMap(([plain, packed]) => [`${plain}!`, deflateSync(packed)]);
        const chain = chainOn([...parts, last], chunk);
        const buffer = new Uint8Array(readSize);
        let seen = '';
        for (let count; (count = chain.read(buffer)) !== -1;) {
          const at = buffer.subarray(0, count).indexOf(SWITCH);
          seen += textOf(buffer.subarray(0, at < 0 ? count : at));
          if (at < 0) continue;
          chain.unread(buffer, at + 1, count - at - 1);
          chain.expand(inflating);
        }
        expect(seen).toBe(sections.flat().join('') + last);
        expect([chain.depth(), chain.source.closes]).toEqual([0, 0]);
      }),
      { seed: 7, numRuns: 200 },
    );
  });

  it.each([1, 3, 1000])('lets a subclass decipher a section and leave the chain, from reads of %i', (chunk) => {
    const chain = chainOn(['<', encipher('secret'), '>rest'], chunk);
    expect(chain.read()).toBe(60);
    chain.expand((source) => new Decipher(source, 6));
    expect([chain.depth(), textOf(chain.readNBytes(7)), chain.depth()]).toEqual([1, 'secret>', 0]);
    expect(chain.in).toBe(chain.source);
    expect([textOf(chain.readAllBytes()), chain.source.closes]).toEqual(['rest', 0]);
  });

  it('drops plain layers at the first read, but never the outermost', () => {
    const chain = new TelescopicInputStream(new TelescopicInputStream(new TelescopicInputStream(streamOf('ab'))));
    expect([chain.depth(), chain.read(), chain.depth(), chain.read(), chain.read()]).toEqual([2, 97, 0, 98, -1]);
  });

  it('reads copies of what was put back, last first, without asking the source', () => {
    const source = new ScriptedSource(['z']);
    const chain = new TelescopicInputStream(source);
    const bytes = bytesOf('-cd');
    chain.unread(bytes, 1);
    bytes.fill(0);
    chain.unread(bytesOf('b'));
    chain.unread(97);
    expect([chain.depth(), chain.available()]).toEqual([0, 5]);
    const buffer = new Uint8Array(9);
    expect(textOf(buffer.subarray(0, chain.read(buffer)))).toBe('abcd');
    expect(chain.in).toBe(source);
    expect(source.steps).toEqual(['z']);
  });

  it('takes 100,000 unreads in a row', () => {
    const chain = chainOn([]);
    for (let i = 0; i < 100_000; i++) chain.unread(i);
    expect([chain.read(), chain.readAllBytes().length]).toEqual([99_999 & 0xff, 99_999]);
  });

  it('does not grow over thousands of sections that are read to their exact lengths', () => {
    const chain = chainOn(Array(3000).fill(deflateSync('ab')), 64);
    for (let i = 0; i < 3000; i++) {
      chain.expand(inflating);
      if (chain.read() !== 97 || chain.read() !== 98 || chain.depth() !== 1) throw new Error(`section ${i}`);
    }
    expect(chain.read()).toBe(-1);
  });

  it('keeps bytes that a filter puts back after it has left the chain', () => {
    class Peek extends TelescopicInputStream {
      readOne() {
        const byte = super.readOne();
        this.unread(byte);
        return byte;
      }
    }
    const chain = new TelescopicInputStream(new Peek(streamOf('ab')));
    expect([chain.read(), textOf(chain.readAllBytes())]).toEqual([97, 'ab']);
  });

  describe.each([1, 5, 1000])('from reads of %i bytes', (chunk) => {
    const packed = deflateSync('middle');
    it.each([
      ['gzip', gzipSync('middle'), (source) => new GZIPInputStream(source)],
      ['a wrapped inflater', packed, (source) => new CheckedInputStream(inflating(source), new CRC32())],
      [
        'an inflater over a buffer',
        packed,
        (source) => new InflaterInputStream(new BufferedInputStream(source), undefined, 4),
      ],
      ['gzip over a buffer', gzipSync('middle'), (source) => new GZIPInputStream(new BufferedInputStream(source), 4)],
      ['a cipher over an inflater', deflateSync(encipher('middle')), (source) => new Decipher(inflating(source), 6)],
      ['two ciphers', 'middle', (source) => new Decipher(new Decipher(source, 6), 6)],
      ['a stream from elsewhere', '', () => streamOf('middle')],
    ])('goes on with what follows %s', (_name, section, makeFilter) => {
      const chain = chainOn([section, ' end'], chunk);
      chain.expand(makeFilter);
      expect([textOf(chain.readAllBytes()), chain.depth()]).toEqual(['middle end', 0]);
    });

    it('inflates a section inside another, and inside a cipher', () => {
      const outer = deflateSync(Buffer.concat([packed, Buffer.from(' outer')]));
      const chain = chainOn([encipher(outer), ' end'], chunk);
      chain.expand((source) => new Decipher(source, outer.length));
      chain.expand(inflating);
      chain.expand(inflating);
      expect([chain.depth(), textOf(chain.readAllBytes()), chain.depth()]).toEqual([3, 'middle outer end', 0]);
    });
  });

  it('skips through its filters', () => {
    const chain = chainOn([encipher('ab'), 'cd']);
    chain.expand((source) => new Decipher(source, 2));
    expect([chain.skip(3), chain.read()]).toEqual([3, 100]);
  });

  it('closes the source once through every layer', () => {
    const chain = chainOn([deflateSync('abc')]);
    const filter = chain.expand(inflating);
    chain.unread(1);
    chain.close();
    expect([chain.source.closes, failureOf(() => filter.read())]).toEqual([1, 'IOException: Stream closed']);
  });

  it('keeps a damaged filter in place, so that its input is not read as plain data', () => {
    const chain = chainOn(['not zlib']);
    chain.expand(inflating);
    for (let attempt = 0; attempt < 2; attempt++) expect(() => chain.read()).toThrow(ZipException);
  });

  it('is whole again after a filter could not be made', () => {
    const chain = chainOn(['plain']);
    expect(() => chain.expand((source) => new GZIPInputStream(source))).toThrow('Not in GZIP format');
    expect(failureOf(() => chain.expand(() => undefined))).toMatch(/^NullPointerException/);
    expect(failureOf(() => chain.expand(() => chain))).toMatch(/^IllegalArgumentException/);
    expect([chain.depth(), textOf(chain.readAllBytes())]).toEqual([0, 'ain']);
  });

  it('keeps an inflater that wants a dictionary in place, and goes on once it has one', () => {
    const [dictionary, inflater] = [Buffer.from('middle'), new Inflater()];
    const chain = chainOn([deflateSync('middle', { dictionary }), ' end']);
    chain.expand((source) => new InflaterInputStream(source, inflater));
    expect([failureOf(() => chain.read()), chain.depth()]).toEqual(['ZipException: ZLIB dictionary missing', 1]);
    inflater.setDictionary(dictionary);
    expect(textOf(chain.readAllBytes())).toBe('middle end');
  });
});

describe('a deep chain', () => {
  const TOO_DEEP = 'A telescopic chain can have at most 1000 layers';

  it('is read through 500 inflaters, which count twice, and refuses one more', () => {
    let data = Buffer.from('core');
    for (let i = 0; i < 500; i++) data = deflateSync(data, { level: 0 });
    const chain = new TelescopicInputStream(new ByteArrayInputStream(data));
    const expand = () => chain.expand((source) => new InflaterInputStream(source));
    for (let i = 0; i < 500; i++) expand();
    expect(expand).toThrow(TOO_DEEP);
    expect([textOf(chain.readAllBytes()), chain.depth()]).toEqual(['core', 0]);
  });

  it('cannot be built past the limit by constructors either', () => {
    let chain = new TelescopicInputStream(streamOf('core'));
    for (let i = 0; i < 1000; i++) chain = new TelescopicInputStream(chain);
    expect(() => new TelescopicInputStream(chain)).toThrow(TOO_DEEP);
    expect(textOf(chain.readAllBytes())).toBe('core');
  });
});
