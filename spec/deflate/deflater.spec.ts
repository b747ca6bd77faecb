// What the JDK's traces can't show: the bytes, when they come, and the forms that only TypeScript has.
import zlib from 'node:zlib';
import {
  ArrayIndexOutOfBoundsException,
  ByteBuffer,
  deflate,
  Deflater,
  deflateRaw,
  IllegalArgumentException,
  IllegalStateException,
  ReadOnlyBufferException,
} from 'jinflate';
import {
  ARRAY_KINDS,
  BAD_RANGES,
  expectBytes,
  expectThrow,
  join,
  noise,
  NOT_BYTES,
  prose,
  rangeMessage,
} from '../support/streams.js';
import { A, blockTypesOf, feed, finish, hex } from './support.js';

const { SYNC_FLUSH, FULL_FLUSH, NO_FLUSH } = Deflater;
const NOTHING = Buffer.alloc(0);
const MARKER = '000000ffff';

describe('Deflater', () => {
  it("has the JDK's constants", () => {
    const levels = { NO_COMPRESSION: 0, BEST_SPEED: 1, BEST_COMPRESSION: 9, DEFAULT_COMPRESSION: -1 };
    const others = { DEFAULT_STRATEGY: 0, FILTERED: 1, HUFFMAN_ONLY: 2, NO_FLUSH: 0, SYNC_FLUSH: 2, FULL_FLUSH: 3 };
    for (const [name, value] of Object.entries({ DEFLATED: 8, ...levels, ...others }))
      expect(Deflater[name]).toBe(value);
  });

  it("writes the JDK's bytes where the format leaves no choice", () => {
    expect(hex(finish(new Deflater()))).toBe('789c030000000001');
    expect(hex(finish(new Deflater(0)))).toBe('7801010000ffff00000001');
    expect(hex(finish(new Deflater(0, true), A))).toBe(`011100eeff${hex(A)}`);
    expect(hex(feed(new Deflater(0, true), A, SYNC_FLUSH))).toBe(`001100eeff${hex(A)}${MARKER}`);
  });

  it('gives the header first, and takes no input while output is waiting', () => {
    const deflater = new Deflater();
    const byte = Buffer.alloc(1);
    deflater.setInput(A);
    const steps = [0, 1, 1, 1].map((len) => [deflater.deflate(byte, 0, len), hex(byte), deflater.getBytesRead()]);
    expect(steps).toEqual([
      [0, '00', 0],
      [1, '78', 0],
      [1, '9c', 0],
      [0, '9c', 17],
    ]);
  });

  it('does all in one call when the output has space, and writes nothing past its count', () => {
    const data = noise(140_000);
    const output = Buffer.alloc(150_000, 7);
    const deflater = new Deflater();
    deflater.setInput(data);
    deflater.finish();
    const count = deflater.deflate(output, 3, 149_000);
    expect(deflater.finished()).toBe(true);
    expectBytes(output, join('\x07\x07\x07', deflate(data), Buffer.alloc(149_997 - count, 7)));
  });

  it('reads the input array when it takes it, and not afterwards', () => {
    const deflater = new Deflater(6, true);
    const array = join('old');
    deflater.setInput(array);
    array.write('new');
    deflater.deflate(Buffer.alloc(9));
    array.fill(0);
    expectBytes(zlib.inflateRawSync(finish(deflater)), 'new');
  });

  it.each(ARRAY_KINDS)('takes %s for input, dictionary and output', (_kind, make) => {
    const data = join(noise(99), prose(400));
    const expected = deflate(data.subarray(50), { dictionary: data.subarray(1, 70) });
    const output = make(Buffer.alloc(expected.length + 1));
    const deflater = new Deflater();
    deflater.setDictionary(make(data), 1, 69);
    deflater.setInput(make(data), 50, data.length - 50);
    deflater.finish();
    deflater.deflate(output, 1, expected.length);
    expectBytes(new Uint8Array(output), join('\0', expected));
  });

  it('refuses bad arguments, and input that has gone, before it does anything', () => {
    const deflater = new Deflater();
    for (const method of ['setInput', 'setDictionary', 'deflate']) {
      for (const value of NOT_BYTES) expectThrow(() => deflater[method](value), TypeError);
      for (const [off, len] of [...BAD_RANGES, [2, undefined]]) {
        const call = () => deflater[method](Buffer.alloc(4), off, len);
        expectThrow(call, ArrayIndexOutOfBoundsException, rangeMessage(off, len));
      }
    }
    for (const level of [1.5, NaN, '6', null, true]) expectThrow(() => new Deflater(level), IllegalArgumentException);
    const gone = new Uint8Array(9);
    deflater.setInput(gone);
    structuredClone(gone.buffer, { transfer: [gone.buffer] });
    expectThrow(() => deflater.deflate(Buffer.alloc(9)), IllegalStateException);
    expectBytes(finish(deflater, A), deflate(A));
  });

  it('forgets output that was waiting when it is reset or ended', () => {
    const deflater = new Deflater();
    deflater.setInput(prose(500));
    deflater.finish();
    deflater.deflate(Buffer.alloc(20));
    deflater.reset();
    deflater.deflate(Buffer.alloc(1));
    deflater.reset();
    expectBytes(finish(deflater, A), deflate(A));
    deflater[Symbol.dispose]();
    expect(deflater.finished()).toBe(true);
    expectThrow(() => deflater.reset(), IllegalStateException, 'Deflater has been closed');
  });

  it('calls deflateRange for each form that takes an array, and end for each close', () => {
    const calls = [];
    class Watched extends Deflater {
      deflateRange(b, off, len, flush) {
        calls.push([off, len, flush]);
        return super.deflateRange(b, off, len, flush);
      }
      end() {
        calls.push('end');
      }
    }
    const deflater = new Watched();
    deflater.deflate(Buffer.alloc(9));
    deflater.deflate(Buffer.alloc(9), 1, 7, SYNC_FLUSH);
    deflater.deflate(ByteBuffer.allocate(9));
    deflater.close();
    deflater.close();
    expect(calls).toEqual([[0, 9, 0], [1, 7, 2], 'end', 'end']);
  });
});

describe("Deflater's flushes", () => {
  it('write a marker with no new input only if they do more than the last', () => {
    const deflater = new Deflater(6, true);
    const flushes = [SYNC_FLUSH, SYNC_FLUSH, NO_FLUSH, SYNC_FLUSH, FULL_FLUSH, FULL_FLUSH, SYNC_FLUSH];
    expect(flushes.map((flush) => hex(feed(deflater, NOTHING, flush)))).toEqual([MARKER, '', '', '', MARKER, '', '']);
  });

  it.each([1, 4, 5, 7])('end, with one marker, when they are repeated into %i bytes', (size) => {
    const deflater = new Deflater(6, true);
    const output = Buffer.alloc(100);
    let length = 0;
    deflater.setInput(A);
    for (let count = size; count === size; length += count) count = deflater.deflate(output, length, size, SYNC_FLUSH);
    expectBytes(output.subarray(0, length), feed(new Deflater(6, true), A, SYNC_FLUSH));
  });

  it('keep the history if sync, and drop it if full', () => {
    const deflater = new Deflater(6, true);
    const data = noise(300);
    const sizes = [SYNC_FLUSH, FULL_FLUSH, SYNC_FLUSH].map((flush) => feed(deflater, data, flush).length);
    expect(sizes.map((size) => size > 300)).toEqual([true, false, true]);
  });
});

describe("Deflater's level", () => {
  const [first, second] = [prose(3000), prose(3000, 2)];

  it('holds for all input if it is set before the first call, which keeps its finish', () => {
    const deflater = new Deflater(0);
    const output = Buffer.alloc(3000);
    deflater.setInput(first);
    deflater.setLevel(9);
    deflater.finish();
    expectBytes(output.subarray(0, deflater.deflate(output)), deflate(first, { level: 9 }));
  });

  it('changes in mid-stream after the input that was given before', () => {
    const deflater = new Deflater(0, true);
    const output = Buffer.alloc(4000);
    feed(deflater, A);
    deflater.setInput(first);
    deflater.setLevel(6);
    const stored = output.subarray(0, deflater.deflate(output));
    const coded = feed(deflater, second);
    deflater.setLevel(0);
    const whole = join(stored, coded, finish(deflater, first));
    expect([stored.length, blockTypesOf(whole)]).toEqual([5 + 17 + 3000, [0, 2, 0]]);
    expectBytes(zlib.inflateRawSync(whole), join(A, first, second, first));
  });

  it.each([
    [6, 0],
    [0, 6],
    [6, 1],
  ])('holds back no input of the first call after a change from %i to %i, as the JDK holds none', (from, to) => {
    const deflater = new Deflater(from, true);
    const before = feed(deflater, A);
    deflater.setLevel(to);
    const sent = join(before, feed(deflater, A));
    expectBytes(zlib.inflateRawSync(sent, { finishFlush: zlib.constants.Z_SYNC_FLUSH }), join(A, A));
    expectBytes(feed(deflater, A), '');
  });

  it('changes nothing when it is set to what it is, or once the stream has ended', () => {
    const deflater = new Deflater(6, true);
    feed(deflater, first);
    deflater.setLevel(-1);
    expectBytes(finish(deflater, second), deflateRaw(join(first, second)));
    deflater.setLevel(1);
    expectBytes(finish(deflater, A), '');
  });
});

describe("Deflater's dictionary", () => {
  it('may be given for raw data after a flush, and not while input is held back', () => {
    const deflater = new Deflater(6, true);
    const dictionary = noise(500);
    feed(deflater, A);
    expectThrow(() => deflater.setDictionary(dictionary), IllegalArgumentException);
    feed(deflater, NOTHING, FULL_FLUSH);
    deflater.setDictionary(dictionary);
    const rest = finish(deflater, dictionary);
    expect(rest.length).toBeLessThan(20);
    expectBytes(zlib.inflateRawSync(rest, { dictionary }), dictionary);
  });

  it('is copied, and outlasts other streams', () => {
    const [deflater, dictionary] = [new Deflater(), noise(500)];
    deflater.setDictionary(dictionary);
    dictionary.fill(0);
    deflate(dictionary);
    expectBytes(finish(deflater, noise(500)), deflate(noise(500), { dictionary: noise(500) }));
  });
});

describe('Deflater with ByteBuffers', () => {
  it('advances each by what it used, and follows a limit that is raised', () => {
    const deflater = new Deflater();
    const dictionary = ByteBuffer.wrap(join('>hello '), 1, 6);
    const input = ByteBuffer.wrap(A, 0, 5).asReadOnlyBuffer();
    const output = ByteBuffer.allocate(99).position(2);
    deflater.setDictionary(dictionary);
    deflater.setInput(input);
    expect([dictionary.position(), input.position(), deflater.deflate(output), input.position()]).toEqual([7, 0, 6, 5]);
    input.limit(17);
    deflater.finish();
    deflater.deflate(output, SYNC_FLUSH);
    expectBytes(output.array().subarray(2, output.position()), deflate(A, { dictionary: 'hello ' }));
    deflater.reset();
    expect([input.position(), input.limit(), output.limit()]).toEqual([17, 17, 99]);
  });

  it('refuses a read-only output, and a bad flush', () => {
    const output = ByteBuffer.allocate(9);
    expectThrow(() => new Deflater().deflate(output.asReadOnlyBuffer()), ReadOnlyBufferException);
    expectThrow(() => new Deflater().deflate(output, 1), IllegalArgumentException);
  });
});
