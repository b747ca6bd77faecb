// The Node streams where node:zlib's were.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import * as ours from 'jinflate/node';
import { cut, drain, expectBytes, sampleData, unfinishedGzip, withBadCrc } from '../async/support.js';

const data = sampleData(100_000);
const gzipped = zlib.gzipSync(data);

describe.each([
  ['node:zlib', zlib],
  ['jinflate', ours],
])('the streams of %s', (_, { createGunzip, createInflate, createUnzip }) => {
  const bad = withBadCrc(zlib.gzipSync('hello'));
  const ignore = (_chunk, _encoding, done) => done();

  it('count in bytesWritten the compressed data, and not what follows', async () => {
    for (const [create, packed] of [
      [createGunzip, gzipped],
      [createInflate, zlib.deflateSync(data)],
    ]) {
      const stream = create().end(Buffer.concat([packed, Buffer.alloc(9)]));
      expectBytes((await drain(stream)).output, data);
      expect(stream.bytesWritten).toBe(packed.length);
    }
  });

  it('call back from flush() after the earlier writes, also once they have ended', async () => {
    const stream = createGunzip();
    const flushed = () => new Promise((resolve) => stream.flush(resolve));
    const packed = zlib.gzipSync('so far');
    stream.write(packed.subarray(0, -8));
    stream.flush();
    await flushed();
    expect(`${stream.read()}`).toBe('so far');
    stream.end(packed.subarray(-8)).resume();
    await flushed();
    await flushed();
    expect(stream.writableFinished).toBe(true);
  });

  it('can be closed from a listener, and twice', async () => {
    const stream = createGunzip().end(gzipped);
    await new Promise((resolve) => stream.once('data', () => stream.close(resolve)));
    stream.close();
    expect(stream.destroyed).toBe(true);
  });

  it('call back a write and a flush that are pending when they are destroyed', async () => {
    const stream = createGunzip();
    const written = new Promise((resolve) => stream.write(gzipped, resolve));
    const flushed = new Promise((resolve) => stream.flush(resolve));
    const ended = new Promise((resolve) => stream.end(resolve));
    stream.destroy();
    await written;
    expect(await flushed).toMatchObject({ code: 'ERR_STREAM_DESTROYED' });
    expect(await ended).toMatchObject({ code: 'ERR_STREAM_DESTROYED' });
    expect((await drain(stream)).error).toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  });

  it('end quietly on cut or empty input with finishFlush: Z_SYNC_FLUSH', async () => {
    for (const [input, expected] of [
      [unfinishedGzip(data), data],
      [Buffer.of(), ''],
    ]) {
      const { output, error } = await drain(createUnzip({ finishFlush: zlib.constants.Z_SYNC_FLUSH }).end(input));
      expect(error).toBeUndefined();
      expectBytes(output, expected);
    }
  });

  it('take gzip or zlib in createUnzip, a byte at a time, and not raw data', async () => {
    const unzip = (input) => drain(Readable.from(cut(input, 1)).pipe(createUnzip()));
    expect(`${(await unzip(Buffer.concat([zlib.gzipSync('a'), zlib.gzipSync('b')]))).output}`).toBe('ab');
    expect(`${(await unzip(zlib.deflateSync('ab'))).output}`).toBe('ab');
    expect((await unzip(zlib.deflateRawSync('ab'))).error).toMatchObject({
      code: 'Z_DATA_ERROR',
      message: 'incorrect header check',
    });
  });

  it('fail a pipeline in which they are last, or come before a corked stream', async () => {
    const corked = new Writable({ write: ignore });
    corked.cork();
    await expect(pipeline(Readable.from([bad]), createGunzip())).rejects.toMatchObject({ code: 'Z_DATA_ERROR' });
    await expect(pipeline(Readable.from([bad]), createGunzip(), corked)).rejects.toMatchObject({
      code: 'Z_DATA_ERROR',
    });
  });

  it('give a destination in object mode no empty chunk before an error', async () => {
    const seen = [];
    const write = (chunk, _, done) => void (seen.push(chunk.length), setTimeout(done, 10));
    await expect(
      pipeline(Readable.from([bad]), createGunzip(), new Writable({ objectMode: true, write })),
    ).rejects.toThrow();
    expect(seen).not.toContain(0);
  });

  it('work under fake timers', async () => {
    jest.useFakeTimers();
    try {
      expectBytes((await drain(createGunzip().end(gzipped))).output, data);
      expect((await drain(createGunzip().end(bad))).error.code).toBe('Z_DATA_ERROR');
    } finally {
      jest.useRealTimers();
    }
  });
});

describe("node-fetch, with jinflate's streams in place of node:zlib's,", () => {
  const RESPONSES = {
    gzip: ['gzip', gzipped, data],
    'an empty body': ['gzip', '', ''],
    'a missing trailer': ['gzip', gzipped.subarray(0, -8), data],
    'zlib as deflate': ['deflate', zlib.deflateSync(data), data],
    'raw data as deflate': ['deflate', zlib.deflateRawSync(data), data],
    'a wrong CRC': ['gzip', withBadCrc(gzipped)],
  };
  const server = createServer((request, response) => {
    const [encoding, body] = RESPONSES[decodeURIComponent(request.url.slice(1))];
    response.writeHead(200, { 'content-encoding': encoding, connection: 'close' }).end(body);
  });
  const get = async (name) => {
    const spies = ['createGunzip', 'createInflate', 'createInflateRaw'].map((create) => [
      create,
      jest.fn(ours[create]),
    ]);
    let fetch;
    jest.doMock('zlib', () => ({ Z_SYNC_FLUSH: zlib.constants.Z_SYNC_FLUSH, ...Object.fromEntries(spies) }));
    jest.isolateModules(() => (fetch = jest.requireActual('node-fetch')));
    jest.dontMock('zlib');
    jest.resetModules();
    const response = await fetch(`http://127.0.0.1:${server.address().port}/${name}`);
    expect(spies.flatMap(([, spy]) => spy.mock.calls)).toHaveLength(1);
    return response.buffer();
  };

  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => once(server.close(), 'close'));

  it.each(Object.keys(RESPONSES).slice(0, -1))('reads %s', async (name) => {
    expectBytes(await get(name), RESPONSES[name][2]);
  });

  it('rejects a wrong CRC', async () => {
    await expect(get('a wrong CRC')).rejects.toMatchObject({ name: 'FetchError', code: 'Z_DATA_ERROR' });
  });
});
