import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import { ByteArrayInputStream, IllegalStateException, Inflater, InflaterInputStream, InputStream } from 'jinflate';
import { expectBytes, join, text } from '../support/streams.js';

const first = zlib.deflateSync('first');
const second = zlib.deflateSync('second');

describe('Inflater', () => {
  it('refuses to go on with an input array that has been transferred away', () => {
    const input = new Uint8Array(zlib.deflateRawSync('hello world!', { level: 0 }));
    const inflater = new Inflater(true);
    inflater.setInput(input);
    inflater.inflate(new Uint8Array(2));
    structuredClone(input.buffer, { transfer: [input.buffer] });
    expect(() => inflater.inflate(new Uint8Array(10))).toThrow(IllegalStateException);
  });
});

describe('InflaterInputStream', () => {
  it('accounts for input that its inflater came with', () => {
    const inflater = new Inflater();
    inflater.setInput(join(first, second));
    const stream = new InflaterInputStream(InputStream.nullInputStream(), inflater);
    expect(text(stream.readAllBytes())).toBe('first');
    expectBytes(stream.remainingInput(), second);
    stream.resetInflater();
    expect(text(stream.readAllBytes())).toBe('second');
  });

  it('keeps remainingInput() after close()', () => {
    const stream = new InflaterInputStream(new ByteArrayInputStream(join(first, second)));
    stream.readAllBytes();
    stream.close();
    expectBytes(stream.remainingInput(), second);
  });

  it('skips in reads of 512 bytes, as JDK 25 does', () => {
    const lengths = [];
    class Watched extends InflaterInputStream {
      readRange(b, off, len) {
        lengths.push(len);
        return super.readRange(b, off, len);
      }
    }
    new Watched(new ByteArrayInputStream(zlib.deflateSync(Buffer.alloc(5000)))).skip(1200);
    expect(lengths).toEqual([512, 512, 176]);
  });

  it('tells the user of a Node stream what to pass', () => {
    expect(() => new InflaterInputStream(Readable.from([first]))).toThrow('Expected an InputStream');
  });
});

describe('ByteArrayInputStream', () => {
  it('can read into its own array', () => {
    const array = Buffer.from('abcdefgh');
    new ByteArrayInputStream(array).read(array, 1, 7);
    expect(text(array)).toBe('aabcdefg');
  });
});
