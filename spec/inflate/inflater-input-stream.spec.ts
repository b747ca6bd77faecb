// What is InflaterInputStream's alone. The rest is in inflating-streams.spec.ts.
import zlib from 'node:zlib';
import {
  EOFException,
  IllegalArgumentException,
  Inflater,
  InflaterInputStream,
  IOException,
  NullPointerException,
  ZipException,
} from 'jinflate';
import {
  bytes,
  expectBytes,
  expectThrow,
  flipped,
  IdleSource,
  join,
  prose,
  ScriptedSource,
  sourceOf,
  text,
} from '../support/streams.js';

const plain = prose(1000);
const compressed = zlib.deflateSync(plain);

describe('InflaterInputStream', () => {
  it('reads nothing in its constructor, and throws at the first read of an empty source', () => {
    expect(new InflaterInputStream(new IdleSource(bytes(''))).available()).toBe(1);
    expectThrow(
      () => new InflaterInputStream(sourceOf('')).read(),
      EOFException,
      'Unexpected end of ZLIB input stream',
    );
  });

  it('rejects a null inflater, a size in its place, and an inflater together with tail', () => {
    const open =
      (...args) =>
      () =>
        new InflaterInputStream(sourceOf(compressed), ...args);
    expectThrow(open(null), NullPointerException);
    expectThrow(open(512), TypeError);
    expectThrow(open(new Inflater(), { tail: 'preserve' }), IllegalArgumentException);
    expectThrow(open(new Inflater(), 512, { tail: 'undefined' }), IllegalArgumentException);
  });

  it('reads raw data with the caller’s inflater, and does not end that', () => {
    const raw = zlib.deflateRawSync(plain);
    const inflater = new Inflater(true);
    const stream = new InflaterInputStream(sourceOf(raw, 'more'), inflater, 4096);
    expectBytes(stream.readAllBytes(), plain);
    stream.close();
    expect([inflater.getBytesRead(), inflater.getRemaining()]).toEqual([raw.length, 4]);
  });

  it('takes one inflate call to read a small stream into a large buffer', () => {
    class Counting extends Inflater {
      calls = 0;
      inflate(...args) {
        this.calls++;
        return super.inflate(...args);
      }
    }
    const inflater = new Counting();
    const stream = new InflaterInputStream(sourceOf(zlib.deflateSync('a small stream')), inflater);
    const buffer = new Uint8Array(8192);
    expect([stream.read(buffer), stream.read(buffer), inflater.calls]).toEqual([14, -1, 1]);
  });

  it('passes on what a subclass of Inflater throws, unless it is a DataFormatException', () => {
    class Failing extends Inflater {
      inflate() {
        throw new SyntaxError('its own');
      }
    }
    expectThrow(() => new InflaterInputStream(sourceOf(compressed), new Failing()).read(), SyntaxError, 'its own');
  });

  it('takes over an inflater that has output pending, without going to the source', () => {
    // Fixed codes: 'a', then a match of 258 bytes at distance 1. The block goes on.
    const inflater = new Inflater(true);
    inflater.setInput(Buffer.of(0x4b, 0x1c, 0x05));
    inflater.inflate(new Uint8Array(9));
    expect(text(new InflaterInputStream(new IdleSource(bytes('')), inflater).readNBytes(250))).toBe('a'.repeat(250));
  });

  it('lets an override of fill() give the inflater input of its own', () => {
    class Deciphering extends InflaterInputStream {
      fill() {
        this.inf.setInput(this.in.readNBytes(33).map((byte) => ~byte));
      }
    }
    expectBytes(new Deciphering(sourceOf(compressed.map((byte) => ~byte))).readAllBytes(), plain);
  });

  it('returns -1 while a dictionary is wanted, and goes on once it is set', () => {
    const inflater = new Inflater();
    const stream = new InflaterInputStream(sourceOf(zlib.deflateSync(plain, { dictionary: plain })), inflater);
    expect([stream.read(), inflater.needsDictionary()]).toEqual([-1, true]);
    inflater.setDictionary(plain);
    expectBytes(stream.readAllBytes(), plain);
    expect(stream.available()).toBe(0);
  });

  it('throws for a wrong Adler-32 in place of the last bytes', () => {
    const stream = new InflaterInputStream(sourceOf(flipped(compressed, -1)), undefined, 4096);
    expectThrow(() => stream.read(new Uint8Array(1000)), ZipException, 'incorrect data check');
  });

  it('returns 0 for a length of 0, even at the end', () => {
    const stream = new InflaterInputStream(sourceOf(compressed));
    stream.readAllBytes();
    expect(stream.read(new Uint8Array(0))).toBe(0);
  });

  describe('resetInflater', () => {
    it.each([1, 7, compressed.length, 4096])('starts on the next stream, with a buffer of %i bytes', (size) => {
      const source = new ScriptedSource(join(compressed, zlib.deflateSync(''), zlib.deflateSync('third')));
      const stream = new InflaterInputStream(source, undefined, size);
      for (const expected of [text(plain), '', 'third']) {
        expect([stream.available(), stream.getTotalOut()]).toEqual([1, 0]);
        expect(text(stream.readAllBytes())).toBe(expected);
        expect([stream.available(), stream.getTotalOut()]).toEqual([0, expected.length]);
        stream.resetInflater();
      }
      expectThrow(() => stream.read(), EOFException);
    });

    it('loses nothing when it is called twice', () => {
      const stream = new InflaterInputStream(sourceOf(zlib.deflateSync('first'), zlib.deflateSync('second')));
      stream.readAllBytes();
      stream.resetInflater();
      stream.resetInflater();
      expect(text(stream.readAllBytes())).toBe('second');
    });

    it('is refused once the stream is closed', () => {
      const stream = new InflaterInputStream(sourceOf(compressed));
      stream.close();
      expectThrow(() => stream.resetInflater(), IOException, 'Stream closed');
    });
  });
});
