import zlib from 'node:zlib';
import { InflateStream } from 'jinflate';
import { ChunkDecoder } from '../../src/codec/chunk-decoder.js';
import {
  cut,
  drain,
  expectBytes,
  gigabyteOfZeros,
  sampleData,
  settle,
  unfinishedGzip,
  webSourceOf,
  withBadCrc,
} from './support.js';

const data = sampleData(300_000);
const gzipped = zlib.gzipSync(data);

function ends(options?) {
  const { readable, writable } = new InflateStream('gzip', options);
  return { readable, writer: writable.getWriter() };
}

afterEach(() => jest.restoreAllMocks());

describe('InflateStream', () => {
  it('takes every kind of BufferSource', async () => {
    const { buffer } = new Uint8Array(gzipped);
    const chunks = [
      buffer.slice(0, 8),
      new DataView(buffer, 8, 8),
      new Float64Array(buffer, 16, 2),
      gzipped.subarray(32),
    ];
    expectBytes((await drain(webSourceOf(chunks).stream.pipeThrough(new InflateStream('gzip')))).output, data);
  });

  it.each(['text', null, undefined, [31, 139]])('fails on both sides for the chunk %p', async (chunk) => {
    const { readable, writer } = ends();
    await expect(writer.write(chunk)).rejects.toThrow('Expected bytes');
    expect((await drain(readable)).error.name).toBe('TypeError');
  });

  it('refuses an unknown format', () => {
    expect(() => new InflateStream('brotli')).toThrow('format must be one of');
  });

  it('rejects trailing data by default, after the data', async () => {
    const { stream } = webSourceOf([gzipped, Buffer.of(0)]);
    const { output, error } = await drain(stream.pipeThrough(new InflateStream('gzip')));
    expectBytes(output, data);
    expect(error.message).toBe(`Trailing data at offset ${gzipped.length}`);
  });

  it('ends at trailing data that is allowed, and lets the writer finish', async () => {
    const { readable, writer } = ends({ trailingData: 'gzip' });
    await writer.write(Buffer.concat([zlib.gzipSync('abc'), Buffer.from('junk')]));
    expect(`${(await drain(readable)).output}`).toBe('abc');
    await writer.write(Buffer.from('more junk'));
    await writer.close();
  });

  it('lets a small stream be written and closed before anyone reads', async () => {
    const { readable, writer } = ends();
    for (const chunk of cut(zlib.gzipSync('hello, world'), 3)) await writer.write(chunk);
    await writer.close();
    expect(`${(await drain(readable)).output}`).toBe('hello, world');
  });

  it('closes its readable side after the last chunk, without a further read', async () => {
    const { readable, writer } = ends({ trailingData: 'gzip' });
    const reader = readable.getReader();
    await writer.write(Buffer.concat([zlib.gzipSync('abc'), Buffer.from('junk')]));
    await reader.read();
    await expect(reader.closed).resolves.toBeUndefined();
    await expect(writer.abort('too late')).resolves.toBeUndefined();
  });

  it('fails its readable side without a read if there is no output to deliver first', async () => {
    const [damaged, aborted] = [ends(), ends()];
    await expect(damaged.writer.write(Buffer.from('plain'))).rejects.toThrow('Not in GZIP format');
    await expect(damaged.readable.getReader().closed).rejects.toThrow('Not in GZIP format');
    await aborted.writer.abort('stop');
    await expect(aborted.readable.getReader().closed).rejects.toBe('stop');
  });

  it('decodes a gigabyte in one chunk at most 64 KiB ahead of the reader', async () => {
    const next = jest.spyOn(ChunkDecoder.prototype, 'next');
    const reader = webSourceOf([gigabyteOfZeros()]).stream.pipeThrough(new InflateStream('gzip')).getReader();
    const { value } = await reader.read();
    await settle();
    expect(next.mock.contexts[0].bytesWritten).toBeLessThanOrEqual(value.length + 65536);
  });

  it('lets the writer reuse a chunk once it is acknowledged, and hands out chunks that own their memory', async () => {
    const { readable, writer } = ends();
    const reading = drain(readable, () => settle(1));
    const array = new Uint8Array(70_000);
    for (const chunk of cut(gzipped, array.length)) await writer.write(array.subarray(0, chunk.copy(array)));
    array.fill(0);
    await writer.close();
    const { chunks, output } = await reading;
    expectBytes(output, data);
    expect(chunks.every((chunk) => chunk.buffer.byteLength === chunk.length)).toBe(true);
  });

  it('delivers flushed data without waiting for more', async () => {
    const { readable, writer } = ends();
    void writer.write(unfinishedGzip('so far'));
    expect(Buffer.from((await readable.getReader().read()).value).toString()).toBe('so far');
  });

  it('gives a slow destination all data before an error, and cancels the source with it', async () => {
    const { stream, seen } = webSourceOf([withBadCrc(gzipped)], { staysOpen: true });
    const chunks = [];
    const slow = new WritableStream({ write: (chunk) => settle(2).then(() => void chunks.push(chunk)) });
    const error = await stream
      .pipeThrough(new InflateStream('gzip'))
      .pipeTo(slow)
      .catch((thrown) => thrown);
    expectBytes(Buffer.concat(chunks), data);
    expect(error.message).toBe('Corrupt GZIP trailer');
    expect(seen.cancels).toEqual([error]);
  });

  it('delivers maxOutputBytes, and then refuses', async () => {
    const limited = new InflateStream('gzip', { maxOutputBytes: 100_000 });
    const { output, error } = await drain(webSourceOf([gigabyteOfZeros()]).stream.pipeThrough(limited));
    expect([output.length, error.name]).toEqual([100_000, 'OutputLimitException']);
  });

  it.each([
    ['in the middle of a chunk', gigabyteOfZeros()],
    ['between chunks', unfinishedGzip('abc')],
  ])('passes a cancellation to the source %s', async (_, chunk) => {
    const { stream, seen } = webSourceOf([chunk], { staysOpen: true });
    const reader = stream.pipeThrough(new InflateStream('gzip')).getReader();
    await reader.read();
    await reader.cancel('enough');
    await settle();
    expect(seen.cancels).toEqual(['enough']);
  });

  it("passes the source's error to the reader, after the data", async () => {
    const chunks = [unfinishedGzip(data)];
    const pull = (controller) => (chunks.length > 0 ? controller.enqueue(chunks.pop()) : controller.error('reset'));
    const source = new ReadableStream({ pull }, { highWaterMark: 0 });
    const { output, error } = await drain(source.pipeThrough(new InflateStream('gzip')), () => settle(2));
    expectBytes(output, data);
    expect(error).toBe('reset');
  });

  it('can be aborted in the middle of a chunk that no one is reading', async () => {
    const { readable, writer } = ends();
    const written = writer.write(gigabyteOfZeros()).catch((reason) => reason);
    await settle();
    await writer.abort('stop');
    const { output, error } = await drain(readable);
    expect([await written, error, output.length]).toEqual(['stop', 'stop', 65536]);
  });
});
