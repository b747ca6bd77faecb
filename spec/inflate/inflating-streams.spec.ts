// What InflaterInputStream does and GZIPInputStream inherits.
import zlib from 'node:zlib';
import {
  ByteArrayInputStream,
  ByteArrayOutputStream,
  EOFException,
  GZIPInputStream,
  IllegalArgumentException,
  IndexOutOfBoundsException,
  InflaterInputStream,
  IOException,
  NullPointerException,
  OutputLimitException,
  ZipException,
} from 'jinflate';
import {
  ARRAY_KINDS,
  BAD_RANGES,
  drain,
  expectBytes,
  expectThrow,
  IdleSource,
  join,
  noise,
  NOT_BYTES,
  prose,
  rangeMessage,
  rawThenFault,
  ScriptedSource,
  sourceOf,
  text,
} from '../support/streams.js';

const plain = prose(5000);

describe.each([
  { Stream: InflaterInputStream, compress: zlib.deflateSync, headerSize: 2, before: [undefined] },
  { Stream: GZIPInputStream, compress: zlib.gzipSync, headerSize: 10, before: [] },
])('$Stream.name', ({ Stream, compress, headerSize, before }) => {
  const compressed = compress(plain);
  const header = compressed.subarray(0, headerSize);
  /** Takes `(size?, options?)` after the source, in both classes. */
  const open = (source, ...args) => new Stream(source, ...before, ...args);
  const on = (data, ...args) => open(sourceOf(data), ...args);

  describe('constructor', () => {
    it('rejects a null source, and says what to do with bytes', () => {
      expectThrow(() => open(null), NullPointerException);
      expectThrow(() => open(compressed), TypeError);
      expect(() => open(compressed)).toThrow(/ByteArrayInputStream/);
    });

    it('rejects a bad size or option before it reads anything', () => {
      const source = new ScriptedSource(compressed);
      for (const size of [0, -1, NaN, 1.5]) {
        expectThrow(() => open(source, size), IllegalArgumentException, 'buffer size <= 0');
      }
      const limits = [-1, NaN, 0.5, '9'].map((maxOutputBytes) => ({ maxOutputBytes }));
      for (const argument of [2 ** 31, { tail: 'keep' }, ...limits]) {
        expectThrow(() => open(source, argument), IllegalArgumentException);
      }
      expect([source.position, source.closeCount]).toEqual([0, 0]);
    });

    it('takes options with the size given, undefined or left out', () => {
      const options = { maxOutputBytes: 1 };
      const streams = [on(compressed, 9, options), on(compressed, undefined, options), on(compressed, options)];
      for (const stream of [...streams, new Stream(sourceOf(compressed), options)]) {
        expectThrow(() => stream.readAllBytes(), OutputLimitException);
      }
    });

    it('calls no method that a subclass can override', () => {
      class Subclass extends Stream {}
      const calls = [];
      for (let owner = Stream.prototype; owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
        for (const name of Object.getOwnPropertyNames(owner)) Subclass.prototype[name] = () => calls.push(name);
      }
      new Subclass(sourceOf(compressed));
      expect(calls).toEqual([]);
    });
  });

  describe('read', () => {
    it('gives single bytes from 0 to 255, and then -1', () => {
      const stream = on(compress(Buffer.of(0, 0x80, 0xff)));
      expect(Array.from({ length: 5 }, () => stream.read())).toEqual([0, 0x80, 0xff, -1, -1]);
    });

    it('keeps its place when single and bulk reads alternate', () => {
      const stream = on(compressed, 16);
      const pieces = [];
      for (let size = 0, byte; (byte = stream.read()) !== -1; size++)
        pieces.push(Buffer.of(byte), stream.readNBytes(size));
      expectBytes(join(...pieces), plain);
      expect(stream.getTotalOut()).toBe(plain.length);
    });

    it.each([
      [undefined, 512],
      [20, 20],
    ])('with size %s, asks the source once for %i bytes and does not top the result up', (size, asked) => {
      const source = new ScriptedSource(compress(plain, { level: 0 }));
      const stream = open(source, size);
      const start = source.position;
      const storedHeaderSize = 5;
      const count = stream.read(new Uint8Array(5000));
      expect(count).toBe(source.position - headerSize - storedHeaderSize);
      expect(source.position - start).toBe(asked);
    });

    it('gives all the data of a sync-flushed stream without asking the source for more', () => {
      const run = Buffer.alloc(5000, 'a');
      for (const [data, size] of [
        [plain, 5000],
        [plain, 1],
        [run, 7],
      ]) {
        const stream = open(new IdleSource(compress(data, { finishFlush: zlib.constants.Z_SYNC_FLUSH })));
        const output = Buffer.alloc(data.length);
        for (let n = 0; n < data.length;) n += stream.read(output, n, Math.min(size, data.length - n));
        expectBytes(output, data);
      }
    });

    it('gives pending output before it goes back to the source', () => {
      // Fixed codes: 'a', then a match of 258 bytes at distance 1. The block goes on.
      const stream = open(new IdleSource(join(header, Buffer.of(0x4b, 0x1c, 0x05))));
      expect(text(stream.readNBytes(10)) + text(stream.readNBytes(249))).toBe('a'.repeat(259));
    });

    it('leaves the buffer alone when it returns -1', () => {
      const stream = on(compressed, 4096);
      const buffer = Buffer.alloc(6000);
      expect(stream.read(buffer)).toBe(plain.length);
      const copy = Buffer.from(buffer);
      expect(stream.read(buffer)).toBe(-1);
      expectBytes(buffer, copy);
    });

    it('asks again when the source returns 0', () => {
      expectBytes(open(new ScriptedSource(compressed, 3, true)).readAllBytes(), plain);
    });

    it('passes on the source’s exception, and can go on afterwards', () => {
      const stream = open(new ScriptedSource(compressed, Infinity, false, 1000));
      const { output, error } = drain(stream);
      expect(error).toBe('IOException: source failed');
      expectBytes(join(output, stream.readAllBytes()), plain);
    });

    it('delivers what a cut stream holds, and then throws on each call', () => {
      const cut = compressed.subarray(0, 1000);
      const stream = on(cut);
      expectBytes(join(drain(stream).output), zlib.unzipSync(cut, { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
      for (let attempt = 0; attempt < 2; attempt++)
        expectThrow(() => stream.read(), EOFException, 'Unexpected end of ZLIB input stream');
    });

    it('loses only the bytes of the call that meets damage, and throws again', () => {
      const stream = on(join(header, rawThenFault(plain), 'more'), 4096);
      const output = text(plain.subarray(0, 4800));
      expect(drain(stream, 300)).toEqual({ output, error: 'ZipException: invalid block type' });
      expectThrow(() => stream.read(), ZipException, 'invalid block type');
    });

    it('returns 0 for a length of 0, and rejects bad arguments', () => {
      const stream = on(compressed);
      expect(stream.read(new Uint8Array(4), 4, 0)).toBe(0);
      for (const [off, len] of BAD_RANGES) {
        expectThrow(() => stream.read(new Uint8Array(4), off, len), IndexOutOfBoundsException, rangeMessage(off, len));
      }
      expectThrow(() => stream.read(null), NullPointerException);
      for (const value of NOT_BYTES) expectThrow(() => stream.read(value), TypeError);
      expect(stream.read(undefined, undefined, undefined)).toBe(plain[0]);
    });

    it.each(ARRAY_KINDS)('reads from and into %s', (_, make) => {
      const data = join(plain, noise(3000));
      const stream = open(new ByteArrayInputStream(make(compress(data))));
      const output = make(Buffer.alloc(data.length + 2));
      expect(stream.readNBytes(output, 1, data.length + 1)).toBe(data.length);
      expectBytes(output.subarray(0, -1), join('\0', data));
    });

    it('shares no state with the streams that it reads from', () => {
      const data = prose(300_000);
      const layered = compress(compress(compress(data), { level: 0 }), { strategy: zlib.constants.Z_FIXED });
      expectBytes(open(open(on(layered, 999), 5000), 700).readAllBytes(), data);
    });
  });

  it('has available() 1 until the end is seen, which a read that fits exactly does', () => {
    const stream = on(compressed, 4096);
    expect(stream.available()).toBe(1);
    stream.readNBytes(plain.length - 1);
    expect(stream.available()).toBe(1);
    stream.read();
    expect(stream.available()).toBe(0);
  });

  it('skips as many bytes as are asked for, or as there are', () => {
    const stream = on(compressed);
    expect([stream.skip(0), stream.skip(3000), stream.read()]).toEqual([0, 3000, plain[3000]]);
    expect([stream.skip(Number.MAX_SAFE_INTEGER), stream.skip(1), stream.available()]).toEqual([1999, 0, 0]);
    expectThrow(() => on(compressed).skipNBytes(5001), EOFException, '');
  });

  it('transfers its data to an output stream', () => {
    const out = new ByteArrayOutputStream();
    expect(on(compressed).transferTo(out)).toBe(plain.length);
    expectBytes(out.toByteArray(), plain);
  });

  it('supports no marks and no negative skip, open or closed, though its source does', () => {
    const stream = on(compressed);
    for (let attempt = 0; attempt < 2; attempt++) {
      stream.mark(10);
      expect(stream.markSupported()).toBe(false);
      expectThrow(() => stream.reset(), IOException, 'mark/reset not supported');
      for (const n of [-1, NaN, 0.5])
        expectThrow(() => stream.skip(n), IllegalArgumentException, 'negative skip length');
      stream.close();
    }
  });

  it.each(['close', Symbol.dispose])('closes its source once at %s, and not at its end', (method) => {
    const source = new ScriptedSource(join(compressed, 'more'));
    const stream = open(source);
    stream.readAllBytes();
    expect(source.closeCount).toBe(0);
    stream[method]();
    stream[method]();
    expect(source.closeCount).toBe(1);
  });

  it('refuses every read once it is closed', () => {
    const stream = on(compressed);
    stream.read();
    stream.close();
    const b = new Uint8Array(4);
    const calls = [['read'], ['read', b, 0, 0], ['read', b, 9, 9], ['readNBytes', 0], ['skip', 0], ['available']];
    for (const [name, ...args] of calls) expectThrow(() => stream[name](...args), IOException, 'Stream closed');
  });

  it('gives back what follows the stream, with any size of buffer', () => {
    for (const following of ['', '\x1f', '\x1fx', 'x', 'what follows the stream']) {
      for (const size of [1, 2, 3, 5, 8, 13, 512]) {
        const source = sourceOf(compress('abc'), following);
        const stream = open(source, size);
        stream.readAllBytes();
        stream.remainingInput().fill(0);
        expect(text(join(stream.remainingInput(), source.readAllBytes()))).toBe(following);
      }
    }
  });

  describe('with maxOutputBytes', () => {
    it.each([0, 1, 5000])('allows exactly %i bytes', (maxOutputBytes) => {
      const data = plain.subarray(0, maxOutputBytes);
      expect(drain(on(compress(data), { maxOutputBytes }))).toEqual({ output: text(data), error: undefined });
    });

    it.each([1, 99, 10_000])('delivers up to the limit in reads of %i, and then throws on each call', (size) => {
      const stream = on(compressed, { maxOutputBytes: 4999 });
      expectBytes(join(drain(stream, size).output), plain.subarray(0, -1));
      for (let attempt = 0; attempt < 2; attempt++) expectThrow(() => stream.read(), OutputLimitException);
      expect(() => stream.skip(1)).toThrow(IOException);
    });

    it('refuses a bomb without reading the rest of it', () => {
      const source = new ScriptedSource(compress(Buffer.alloc(10_000_000)));
      expectThrow(() => open(source, { maxOutputBytes: 1000 }).readAllBytes(), OutputLimitException);
      expect(source.position).toBeLessThanOrEqual(headerSize + 512);
    });

    it('reports whichever comes first of the byte too many and damage', () => {
      const damaged = join(header, rawThenFault('abcd'));
      expectThrow(() => on(damaged, { maxOutputBytes: 3 }).readAllBytes(), OutputLimitException);
      expectThrow(() => on(damaged, { maxOutputBytes: 4 }).readAllBytes(), ZipException);
    });
  });

  describe('in a subclass', () => {
    it('shows its source, buffer, inflater and state in the protected members', () => {
      const source = sourceOf(compressed);
      const stream = open(source, 300);
      stream.read();
      const end = compressed.length - source.available();
      expect([stream.in, stream.buf.length, stream.len, stream.closed]).toEqual([source, 300, 300, false]);
      expectBytes(stream.buf, compressed.subarray(end - 300, end));
      expect(stream.inf.getBytesWritten()).toBe(1);
      stream.close();
      expect(stream.closed).toBe(true);
      expect(() => stream.inf.getBytesRead()).toThrow('Inflater has been closed');
    });

    it('has no other member that a field could collide with', () => {
      const javaFields = ['buf', 'closed', 'crc', 'eos', 'in', 'inf', 'len'];
      expect(Object.keys(on(compressed)).filter((name) => !javaFields.includes(name))).toEqual([]);
    });

    it('takes its input through fill(), from whatever buf and in then hold', () => {
      class Watching extends Stream {
        lengths = [];
        constructor(source) {
          super(source);
          this.buf = new Int8Array(1000);
          this.in = sourceOf(source.readAllBytes());
        }
        fill() {
          super.fill();
          this.lengths.push(this.len);
        }
      }
      const stream = new Watching(sourceOf(compressed));
      expectBytes(stream.readAllBytes(), plain);
      expect(stream.lengths[0]).toBe(1000);
    });

    it.each(['readRange', 'read'])('sends every kind of read through an override of %s', (method) => {
      class Counting extends Stream {
        count = 0;
        [method](b, off, len) {
          const result = super[method](b, off, len);
          if (b !== undefined && result > 0) this.count += result;
          return result;
        }
      }
      const stream = new Counting(sourceOf(compressed));
      stream.read();
      stream.read();
      stream.read(new Uint8Array(5));
      stream.skip(700);
      stream.readNBytes(9);
      stream.readAllBytes();
      expect(stream.count).toBe(plain.length);
    });
  });
});
