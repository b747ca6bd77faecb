// Compressor, DeflateStream and the compressing Node streams. node:zlib reads what they write.
import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { Compressor, deflate, deflateRaw, DeflateStream, gzip, IllegalStateException } from 'jinflate';
import { createDeflate, createDeflateRaw, createGzip } from 'jinflate/node';
import { cut, drain, settle, webSourceOf } from '../async/support.js';
import { expectBytes, expectThrow, join, noise, prose, text } from '../support/streams.js';

const { Z_FINISH, Z_NO_FLUSH, Z_SYNC_FLUSH } = zlib.constants;
const plain = join(prose(150_000), noise(70_000));
const dictionary = prose(500);
const FORMATS = [
  ['gzip', gzip, createGzip, zlib.gunzipSync, { level: 1, header: { name: 'a.txt' } }],
  ['deflate', deflate, createDeflate, zlib.inflateSync, { level: 2, dictionary }],
  ['deflate-raw', deflateRaw, createDeflateRaw, zlib.inflateRawSync, null],
];
const soFar = (data) => text(zlib.inflateRawSync(data, { finishFlush: Z_SYNC_FLUSH }));
const flushed = (stream, ...kind) => new Promise((resolve) => stream.flush(...kind, resolve));

describe.each(FORMATS)('the streams that write %s', (format, oneCall, create, unpack, options) => {
  const WAYS = {
    Compressor(chunks) {
      const pieces = [];
      const stream = new Compressor(format, (piece) => pieces.push(piece), options);
      for (const chunk of chunks) {
        const reused = Buffer.from(chunk);
        stream.push(reused);
        reused.fill(0);
      }
      stream.end();
      return pieces;
    },
    DeflateStream: (chunks) => webSourceOf(chunks).stream.pipeThrough(new DeflateStream(format, options)),
    'a Node stream': (chunks) => Readable.from(chunks).pipe(create(options)),
  };

  it.each(Object.keys(WAYS))('give the bytes of one call through %s, in chunks that own their memory', async (way) => {
    for (const [data, size] of [
      [plain, 7001],
      [plain, 1 << 20],
      [Buffer.of(), 1],
    ]) {
      const { chunks, output } = await drain(WAYS[way](cut(data, size)));
      expectBytes(unpack(output, { dictionary: options?.dictionary }), data);
      expectBytes(output, oneCall(data, options));
      // Node's own `read` may join two chunks in its shared pool.
      if (way !== 'a Node stream') expect(chunks.every((chunk) => chunk.buffer.byteLength === chunk.length)).toBe(true);
    }
  });

  it('refuse a wrong option at once', () => {
    for (const wrong of [{ level: 10 }, { windowBits: 16 }]) {
      expect(() => new Compressor(format, () => {}, wrong)).toThrow(/level|windowBits/);
      expect(() => new DeflateStream(format, wrong)).toThrow(/level|windowBits/);
      expect(() => create(wrong)).toThrow(/level|windowBits/);
    }
  });
});

describe('Compressor', () => {
  it('takes strings as UTF-8, and on flush() gives all that a reader needs', () => {
    const pieces = [];
    const stream = new Compressor('deflate-raw', (piece) => pieces.push(piece));
    stream.push('é');
    stream.flush();
    expect(soFar(join(...pieces))).toBe('\xc3\xa9');
    for (const flag of [true, Z_SYNC_FLUSH]) expect(() => stream.push('x', flag)).toThrow('and then end()');
    expectThrow(() => stream.push(5), TypeError);
    stream.end();
    expectThrow(() => stream.flush(), IllegalStateException);
    expect(`${zlib.inflateRawSync(join(...pieces))}`).toBe('é');
  });
});

describe('DeflateStream', () => {
  it('refuses a string on both sides', async () => {
    const { readable, writable } = new DeflateStream('gzip');
    await expect(writable.getWriter().write('text')).rejects.toThrow('Expected bytes');
    expect((await drain(readable)).error.name).toBe('TypeError');
  });

  it('takes input only as fast as it is read, and passes a cancellation to the source', async () => {
    const { stream, seen } = webSourceOf(Array(100).fill(noise(70_000)));
    const reader = stream.pipeThrough(new DeflateStream('gzip', { level: 1 })).getReader();
    await reader.read();
    await settle();
    expect(seen.pulls).toBeLessThan(8);
    await reader.cancel('enough');
    await settle();
    expect(seen.cancels).toEqual(['enough']);
  });

  it('fails, and writes no trailer, if its source does', async () => {
    const chunks = [plain];
    const pull = (controller) => (chunks.length > 0 ? controller.enqueue(chunks.pop()) : controller.error('reset'));
    const { output, error } = await drain(new ReadableStream({ pull }).pipeThrough(new DeflateStream('gzip')));
    expect(error).toBe('reset');
    expect(() => zlib.gunzipSync(output)).toThrow('unexpected end of file');
  });
});

describe('the compressing Node streams', () => {
  it('do a full flush by default, after which a reader can start afresh', async () => {
    const stream = createDeflateRaw();
    stream.write('to be or not to be');
    await flushed(stream);
    expect([soFar(stream.read()), stream.bytesWritten]).toEqual(['to be or not to be', 18]);
    expect(`${zlib.inflateRawSync((await drain(stream.end('to be or not to be'))).output)}`).toBe('to be or not to be');
  });

  it('keep the history over a sync flush, and give nothing for Z_NO_FLUSH', async () => {
    const stream = createDeflateRaw();
    stream.write(dictionary);
    await flushed(stream, Z_NO_FLUSH);
    expect(stream.read()).toBeNull();
    await flushed(stream, Z_SYNC_FLUSH);
    expect(text(stream.read().subarray(-4))).toBe('\0\0\xff\xff');
    const { output } = await drain(stream.end(dictionary));
    expect(output.length).toBeLessThan(30);
    expectBytes(zlib.inflateRawSync(output, { dictionary }), dictionary);
  });

  it('heed the options flush and finishFlush', async () => {
    const stream = createDeflateRaw({ flush: Z_SYNC_FLUSH });
    stream.write('at once');
    expect(soFar((await once(stream, 'data'))[0])).toBe('at once');
    for (const finishFlush of [Z_SYNC_FLUSH, Z_NO_FLUSH]) {
      const { output } = await drain(createDeflateRaw({ finishFlush }).end('open'));
      expect(soFar(output)).toBe('open');
      expect(() => zlib.inflateRawSync(output)).toThrow('unexpected end of file');
    }
    expect(() => stream.flush(6)).toThrow('kind must be one of');
  });

  it('end the data on Z_FINISH, and refuse more', async () => {
    const stream = createGzip();
    stream.write('all');
    await flushed(stream, Z_FINISH);
    await flushed(stream);
    expect(`${zlib.gunzipSync(stream.read())}`).toBe('all');
    stream.write('more');
    expect((await once(stream, 'error'))[0].message).toBe('write after Z_FINISH');
  });

  it('work through a long chunk only as fast as they are read', async () => {
    const unread = createGzip({ level: 0 }).end(Buffer.alloc(1 << 24));
    await settle();
    expect(unread.bytesWritten).toBeLessThan(1 << 19);
  });

  it("free a pipeline's source when the destination fails", async () => {
    const source = new PassThrough();
    source.write(plain);
    const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('disk full')) });
    await expect(pipeline(source, createGzip(), full)).rejects.toThrow('disk full');
    expect(source.destroyed).toBe(true);
  });
});

describe("DeflateStream's flush", () => {
  it.each([
    [Z_SYNC_FLUSH, false],
    [zlib.constants.Z_FULL_FLUSH, true],
  ])('of kind %d gives each chunk its output at once', async (flush, standsAlone) => {
    const { readable, writable } = new DeflateStream('deflate-raw', { flush });
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    const event = 'data: tick\n\n';
    const next = async () => (await Promise.all([reader.read(), writer.write(Buffer.from(event))]))[0].value;
    const [first, second] = [await next(), await next()];
    expect([soFar(first), soFar(join(first, second))]).toEqual([event, event + event]);
    if (standsAlone) expect(soFar(second)).toBe(event);
    else expect(() => soFar(second)).toThrow('too far back');
  });

  it.each([Z_FINISH, 6, -1, 'sync', true])('cannot be %j', (flush) => {
    expect(() => new DeflateStream('gzip', { flush })).toThrow(/^flush /);
  });
});
