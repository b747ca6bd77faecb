import zlib from 'node:zlib';
import { Decompressor, EOFException, IllegalArgumentException, IllegalStateException, ZipException } from 'jinflate';
import { cut } from '../async/support.js';
import { expectBytes, expectThrow, flipped, join, prose, text, thrownBy } from '../support/streams.js';

const plain = prose(150_000);
const PACKERS = { gzip: zlib.gzipSync, deflate: zlib.deflateSync, 'deflate-raw': zlib.deflateRawSync };

function open(format, options?) {
  const pieces = [];
  const stream = new Decompressor(format, (piece) => pieces.push(piece), options);
  return { stream, pieces, output: () => Buffer.concat(pieces) };
}

describe.each(Object.entries(PACKERS))('Decompressor, on %s data,', (format, pack) => {
  const packed = pack(plain);

  it.each([format, 'auto'])('as %s, gives pieces of at most 64 KiB to keep, and lets the chunk be reused', (name) => {
    const { stream, pieces, output } = open(name);
    const array = new Uint8Array(40_000);
    for (const chunk of [packed.subarray(0, 1), Buffer.of(), ...cut(packed.subarray(1), array.length)]) {
      expect(stream.finished).toBe(false);
      stream.push(new DataView(array.buffer, 0, chunk.copy(array)));
      array.fill(0);
    }
    expect([stream.finished, stream.bytesRead]).toEqual([true, packed.length]);
    stream.end();
    expectBytes(output(), plain);
    expect(pieces.every(({ length, buffer }) => length <= 65536 && buffer.byteLength === length)).toBe(true);
  });

  it.each([format, 'auto'])('as %s, keeps all that is pushed after the data', (name) => {
    const { stream } = open(name);
    for (const chunk of [join(packed, '\0\0'), join('ab'), join('cd')]) {
      stream.push(chunk);
      chunk.fill(9);
    }
    stream.end();
    expect([stream.bytesRead, text(stream.remainingInput())]).toEqual([packed.length, '\0\0abcd']);
  });

  it.each([0, 1, 5000])('fails at end() after %i bytes, unless allowTruncated', (length) => {
    const start = packed.subarray(0, length);
    for (const name of [format, 'auto']) {
      const [strict, tolerant] = [open(name), open(name, { allowTruncated: true })];
      for (const { stream } of [strict, tolerant]) stream.push(start);
      expectThrow(() => strict.stream.end(), EOFException);
      tolerant.stream.end();
      expect([tolerant.stream.finished, tolerant.stream.bytesRead, tolerant.stream.remainingInput().length]).toEqual([
        false,
        length,
        0,
      ]);
      const unpack = format === 'deflate-raw' ? zlib.inflateRawSync : zlib.unzipSync;
      expectBytes(tolerant.output(), unpack(start, { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
    }
  });
});

describe('Decompressor', () => {
  const member = zlib.gzipSync('abc');

  it('is finished after each gzip member, and not from the first byte of the next', () => {
    const { stream } = open('gzip');
    const states = [member, '\0', '\x1f', member.subarray(1), '\x1f', 'x'].map((chunk) => {
      stream.push(join(chunk));
      return [stream.finished, stream.bytesRead];
    });
    const n = member.length;
    expect(states).toEqual([
      [true, n],
      [true, n],
      [false, n + 2],
      [true, 2 * n + 1],
      [false, 2 * n + 2],
      [true, 2 * n + 1],
    ]);
  });

  it('throws after the good bytes, and the same error from every later call', () => {
    const { stream, output } = open('gzip');
    const error = thrownBy(() => stream.push(flipped(member, -8)));
    expect([error.name, error.code, text(output())]).toEqual(['ZipException', 'Z_DATA_ERROR', 'abc']);
    for (const call of [() => stream.push(member), () => stream.end(), () => stream.end()])
      expect(thrownBy(call)).toBe(error);
  });

  it('stops for good if onData throws, or calls it', () => {
    const stream = new Decompressor('gzip', () => stream.push(member));
    expectThrow(() => stream.push(member), IllegalStateException, 'onData may not call its own stream');
    expectThrow(() => stream.end(), IllegalStateException, 'onData may not call its own stream');
  });

  it('refuses wrong arguments without harm, and a push after end()', () => {
    expectThrow(() => new Decompressor('zlib', () => {}), IllegalArgumentException);
    expectThrow(() => new Decompressor('gzip'), TypeError);
    const { stream, output } = open('gzip', null);
    expectThrow(() => stream.push('text'), TypeError);
    expect(() => stream.push(member, true)).toThrow('and then end()');
    stream.push(member.subarray(0, 5), false);
    cut(member.subarray(5), 5).forEach(stream.push, stream);
    stream.end();
    stream.end();
    expectThrow(() => stream.push(member), IllegalStateException);
    expect(text(output())).toBe('abc');
  });

  it("with 'auto', copies its dictionary at once, and refuses text however it is cut", () => {
    const dictionary = join('abcabc');
    const packed = zlib.deflateSync('abcabc', { dictionary });
    const { stream, output } = open('auto', { dictionary });
    dictionary.fill(0);
    stream.push(packed);
    expect(text(output())).toBe('abcabc');
    for (const size of [1, 100]) {
      const json = open('auto').stream;
      expectThrow(() => cut(join('{\n  "error": 1}'), size).forEach((chunk) => json.push(chunk)), ZipException);
    }
  });
});
