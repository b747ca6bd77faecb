// What the JDK's traces can't show: the writes that `out` sees, subclasses, and the forms that only TypeScript has.
import { PassThrough } from 'node:stream';
import zlib from 'node:zlib';
import {
  ByteArrayOutputStream,
  deflate,
  Deflater,
  DeflaterInputStream,
  DeflaterOutputStream,
  deflateRaw,
  gzip,
  GZIPOutputStream,
  IllegalArgumentException,
  IOException,
  NullPointerException,
  OutputStream,
} from 'jinflate';
import { expectBytes, expectThrow, join, noise, prose, sourceOf } from '../support/streams.js';
import { A, hex } from './support.js';

function recorder() {
  const writes = [];
  return {
    writes,
    write: (b, off, len) => writes.push(Buffer.from(b.subarray(off, off + len))),
    flush() {},
    close() {},
  };
}

describe('DeflaterOutputStream', () => {
  it.each([
    [(out) => [out], false],
    [(out) => [out, true], true],
    [(out) => [out, new Deflater(), true], true],
    [(out) => [out, new Deflater(), 3], false],
    [(out) => [out, new Deflater(), 3, true], true],
  ])("tells Java's constructors apart: %#", (argumentsFor, isSync) => {
    const out = new ByteArrayOutputStream();
    new DeflaterOutputStream(...argumentsFor(out)).flush();
    expect(hex(out.toByteArray())).toBe(isSync ? '789c000000ffff' : '');
  });

  it('writes at most its buffer at a time, and never nothing', () => {
    const out = recorder();
    const stream = new DeflaterOutputStream(out);
    stream.write(noise(2000));
    stream.close();
    expect(out.writes.map(({ length }) => length)).toEqual([2, 512, 512, 512, 473]);
  });

  it('starts a second stream once its deflater is reset', () => {
    const [out, deflater] = [new ByteArrayOutputStream(), new Deflater()];
    const stream = new DeflaterOutputStream(out, deflater);
    for (const data of [A, prose(99)]) {
      stream.write(data);
      stream.finish();
      deflater.reset();
    }
    expectBytes(out.toByteArray(), join(deflate(A), deflate(prose(99))));
  });

  it('refuses a write after a finish that failed half way, where the JDK loops for ever', () => {
    const out = recorder();
    const stream = new DeflaterOutputStream(out, new Deflater(), 1);
    stream.write(A);
    jest.spyOn(out, 'write').mockImplementationOnce(() => {
      throw new IOException('full');
    });
    expect(() => stream.finish()).toThrow('full');
    expect(() => stream.write(A)).toThrow(new IOException('write beyond end of stream'));
  });

  it("calls a subclass's methods as the JDK does", () => {
    const calls = [];
    class Watched extends DeflaterOutputStream {}
    for (const name of ['writeRange', 'deflate', 'finish']) {
      Watched.prototype[name] = function (...args) {
        calls.push(name);
        return DeflaterOutputStream.prototype[name].apply(this, args);
      };
    }
    const stream = new Watched(recorder(), true);
    stream.write(1);
    stream.flush();
    stream.close();
    expect(calls).toEqual(['writeRange', 'deflate', 'finish', 'deflate']);
  });
});

describe('GZIPOutputStream', () => {
  it.each([
    [512, ['1f8b08000000000000ff', '03000000000000000000']],
    [9, ['1f8b08000000000000ff', '0300', '0000000000000000']],
    [1, ['1f8b08000000000000ff', '03', '00', '0000000000000000']],
  ])('writes its trailer with the last data only if both fit in %i bytes', (size, expected) => {
    const out = recorder();
    new GZIPOutputStream(out, size).close();
    expect(out.writes.map(hex)).toEqual(expected);
  });

  it('writes its header, and a trailer on its own, by write(b) as the JDK does', () => {
    const out = OutputStream.nullOutputStream();
    const write = jest.spyOn(out, 'write');
    new GZIPOutputStream(out, 4).close();
    expect(write.mock.calls.map(({ length }) => length)).toEqual([1, 3, 1]);
  });

  it('lets a subclass set the level and read the CRC', () => {
    class Best extends GZIPOutputStream {
      constructor(out) {
        super(out);
        this.def.setLevel(9);
      }
    }
    const [out, data] = [new ByteArrayOutputStream(), prose(20_000)];
    const stream = new Best(out);
    stream.write(data);
    stream.close();
    expectBytes(out.toByteArray(), gzip(data, { level: 9 }));
    expect(stream.crc.getValue()).toBe(zlib.crc32(data));
  });

  it('can write into another', () => {
    const [out, data] = [new ByteArrayOutputStream(), noise(140_000)];
    const stream = new GZIPOutputStream(new GZIPOutputStream(out, true), true);
    for (const part of [data.subarray(0, 5000), data.subarray(5000)]) {
      stream.write(part);
      stream.flush();
    }
    stream.close();
    expectBytes(zlib.gunzipSync(zlib.gunzipSync(out.toByteArray())), data);
  });
});

describe('DeflaterInputStream', () => {
  it('reads and skips compressed bytes', () => {
    const data = noise(2000);
    const expected = deflateRaw(data);
    const stream = new DeflaterInputStream(sourceOf(data), new Deflater(6, true), 7);
    expect([stream.read(), stream.skip(1000n), stream.read()]).toEqual([expected[0], 1000, expected[1001]]);
    expectBytes(stream.readAllBytes(), expected.subarray(1002));
  });
});

describe('the compressing streams', () => {
  it('refuse wrong arguments before anything is written', () => {
    const out = recorder();
    for (const Stream of [DeflaterOutputStream, GZIPOutputStream, DeflaterInputStream]) {
      expectThrow(() => new Stream(null), NullPointerException);
      expectThrow(() => new Stream(new PassThrough()), TypeError);
    }
    expectThrow(() => new DeflaterOutputStream(out, null), NullPointerException);
    expectThrow(() => new DeflaterOutputStream(out, { level: 9 }), TypeError, 'Expected a Deflater');
    expectThrow(() => new DeflaterInputStream(sourceOf(A), null), NullPointerException, 'Null deflater');
    expectThrow(() => new GZIPOutputStream(out, { level: 9 }), IllegalArgumentException);
    expectThrow(() => new GZIPOutputStream(out, 1.5), IllegalArgumentException, 'buffer size <= 0');
    expectThrow(() => new DeflaterInputStream(sourceOf(A), undefined, 0), IllegalArgumentException, 'Buffer size < 1');
    expect(out.writes).toEqual([]);
  });
});
