// Single cases of the tail modes. spec/properties/tail.spec.ts checks the guarantees on every call of random streams.
import zlib from 'node:zlib';
import { GZIPInputStream, gunzip, IllegalArgumentException, Inflater, InflaterInputStream } from 'jinflate';
import { expectBytes, expectThrow, join, prose, rawThenFault, sourceOf } from '../support/streams.js';

const FILLER = 0xee;
const plain = prose(600);
const untouched = (tail) => tail.filter((byte) => byte === FILLER).length;

describe('the tail', () => {
  it('must be one of the three modes', () => {
    expectThrow(() => new Inflater(true, { tail: 'keep' }), IllegalArgumentException);
  });

  it('is preserved past the last good byte when the call throws', () => {
    const inflater = new Inflater(true, { tail: 'preserve' });
    const buffer = Buffer.alloc(1000, FILLER);
    inflater.setInput(join(rawThenFault(plain), Buffer.alloc(50)));
    expect(() => inflater.inflate(buffer)).toThrow('invalid block type');
    expectBytes(buffer, join(plain, Buffer.alloc(400, FILLER)));
  });

  describe.each([
    ['InflaterInputStream', (options) => new InflaterInputStream(sourceOf(zlib.deflateSync(plain)), options)],
    ['GZIPInputStream', (options) => new GZIPInputStream(sourceOf(zlib.gzipSync(plain)), options)],
    [
      'a stream with the caller’s inflater',
      ({ tail, ...rest }) => new InflaterInputStream(sourceOf(zlib.deflateSync(plain)), new Inflater({ tail }), rest),
    ],
  ])('of %s', (_, open) => {
    it.each([Infinity, 100])('is all kept or all changed, with maxOutputBytes %d', (maxOutputBytes) => {
      for (const tail of ['preserve', 'poison']) {
        const buffer = Buffer.alloc(1000, FILLER);
        const count = open({ tail, maxOutputBytes }).read(buffer);
        expectBytes(buffer.subarray(0, count), plain.subarray(0, maxOutputBytes));
        expect(untouched(buffer.subarray(count))).toBe(tail === 'preserve' ? 1000 - count : 0);
      }
    });
  });

  it('never shows a byte of another stream’s data', () => {
    const secret = zlib.gzipSync(Buffer.alloc(300_000, 0xff));
    const buffers = [Buffer.alloc(2000), Buffer.alloc(2000)];
    gunzip(secret);
    new GZIPInputStream(sourceOf(zlib.gzipSync(plain))).read(buffers[0]);
    new GZIPInputStream(sourceOf(secret)).readAllBytes();
    gunzip(zlib.gzipSync(plain), { into: buffers[1] });
    expect(buffers.map((buffer) => buffer.indexOf(0xff))).toEqual([-1, -1]);
  });
});
