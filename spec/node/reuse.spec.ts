// flush, reset and params. What holds for both libraries is checked on both.
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import zlib from 'node:zlib';
import { IllegalArgumentException } from 'jinflate';
import * as ours from 'jinflate/node';
import { expectBytes, sampleData, settle, unfinishedGzip, useSteppingClock } from '../async/support.js';

const { Z_FINISH, Z_FULL_FLUSH, Z_HUFFMAN_ONLY, Z_SYNC_FLUSH } = zlib.constants;
const UNFINISHED = { finishFlush: Z_SYNC_FLUSH };
const text = 'the same words, the same words, and the same words again';

/** Listens to a stream as a WebSocket library does. Each call gives the output since the last. */
function driving(stream) {
  const chunks = [];
  stream.on('data', (chunk) => chunks.push(chunk));
  const take = () => Buffer.concat(chunks.splice(0));
  return {
    stream,
    take,
    write: (data) => new Promise((resolve) => stream.write(data, () => resolve(take()))),
    flush(data?, kind = Z_SYNC_FLUSH) {
      if (data !== undefined) stream.write(data);
      return new Promise((resolve) => stream.flush(kind, () => resolve(take())));
    },
    end(data?) {
      const ended = once(stream, 'end');
      stream.end(data);
      return ended.then(take);
    },
  };
}

afterEach(() => jest.restoreAllMocks());

describe.each([
  ['node:zlib', zlib],
  ['jinflate', ours],
])('the streams of %s', (_, { createDeflate, createDeflateRaw, createGunzip, createGzip, createInflate }) => {
  it.each([Z_SYNC_FLUSH, Z_FULL_FLUSH])('repeat a flush of kind %d only after a write, even if empty', async (kind) => {
    const { flush } = driving(createDeflateRaw());
    await flush(text, kind);
    expect(await flush(undefined, kind)).toHaveLength(0);
    expect((await flush('', kind)).toString('hex')).toBe('000000ffff');
  });

  it.each([Z_SYNC_FLUSH, Z_FINISH])('start new data on a reset after a flush of kind %d', async (kind) => {
    const { stream, flush, end } = driving(createGzip());
    await flush(text, kind);
    await settle();
    stream.reset();
    expect(`${zlib.gunzipSync(await end(text))}`).toBe(text);
    expect(stream.bytesWritten).toBe(2 * text.length);
  });

  it('drop on a reset the input that was not flushed, and keep the dictionary as it was given', async () => {
    const dictionary = Buffer.from(text);
    const { stream, write, end } = driving(createDeflate({ dictionary }));
    await write('dropped');
    dictionary.fill(0);
    stream.reset();
    expect(`${zlib.inflateSync(await end(text), { dictionary: Buffer.from(text) })}`).toBe(text);
  });

  it('decode new data after a reset in the middle of the old, or at its end', async () => {
    const { stream, flush, end } = driving(createInflate());
    expect(`${await flush(zlib.deflateSync('cut', UNFINISHED))}`).toBe('cut');
    stream.reset();
    expect(`${await flush(zlib.deflateSync('whole'))}`).toBe('whole');
    await settle();
    stream.reset();
    expect(`${await end(zlib.deflateSync('last'))}`).toBe('last');
  });

  it('want more data after a reset', async () => {
    const { stream, write, end } = driving(createGunzip());
    await write(zlib.gzipSync(text));
    stream.reset();
    await expect(end()).rejects.toMatchObject({ code: 'Z_BUF_ERROR' });
  });

  it('refuse a reset once they are closed', () => {
    for (const stream of [createGzip(), createGunzip()]) {
      stream.close();
      expect(() => stream.reset()).toThrow('zlib binding closed');
    }
  });

  it('flush before a change of level, and keep the level over a reset', async () => {
    const { stream, flush, take, end } = driving(createDeflateRaw());
    stream.write(text);
    const first = await new Promise((resolve) => stream.params(0, 0, () => resolve(take())));
    expect(`${zlib.inflateRawSync(first, UNFINISHED)}`).toBe(text);
    const second = await flush(text);
    expect(`${zlib.inflateRawSync(Buffer.concat([first, second]), UNFINISHED)}`).toBe(text + text);
    stream.reset();
    for (const stored of [second, await end(text)]) expect(stored.includes(text)).toBe(true);
  });

  it('decode on after params, which mean nothing to a decoder', async () => {
    const { stream, end } = driving(createInflate());
    await new Promise((resolve) => stream.params(1, 0, resolve));
    expect(`${await end(zlib.deflateSync(text))}`).toBe(text);
  });

  it('flush nothing for params that change nothing', async () => {
    const { stream, take } = driving(createDeflateRaw({ level: 3 }));
    stream.write(text);
    await new Promise((resolve) => stream.params(3, 0, resolve));
    expect(take()).toHaveLength(0);
  });
});

describe.each([
  ['a decoder', ours.createInflate, zlib.deflateSync(text), Z_SYNC_FLUSH, (output) => output],
  ['a compressor', ours.createGzip, text, Z_FINISH, zlib.gunzipSync],
])('the output of %s that is flushed at the end of its data', (_, create, input, kind, decode) => {
  it.each(['before', 'long after'])('ends without end(), for a listener that comes %s the flush', async (when) => {
    const { stream, flush } = driving(create());
    const early = when === 'before' && once(stream, 'end');
    expect(`${decode(await flush(input, kind))}`).toBe(text);
    await settle();
    await (early || once(stream, 'end'));
  });

  it.each(['in the callback', 'late, after one at the start'])('stays open in a pipe for a reset %s', async (when) => {
    const { stream, flush, end } = driving(create());
    stream.pipe(new PassThrough());
    if (when !== 'in the callback') stream.reset();
    await flush(input, kind);
    if (when !== 'in the callback') await settle();
    stream.reset();
    await settle();
    expect(`${decode(await end(input))}`).toBe(text);
  });
});

describe('where node:zlib races with its own thread, the Node streams', () => {
  const data = sampleData(400_000);

  it.each([
    ['short', data.subarray(0, 100)],
    ['long', data],
  ])('lose nothing to a reset during a %s write', async (_, input) => {
    useSteppingClock();
    const { stream, end } = driving(ours.createGzip({ level: 1 }));
    stream.write(input);
    stream.reset();
    const output = end(text);
    stream.reset();
    expectBytes(zlib.gunzipSync(await output), input + text);
  });

  it('reset a decoder after the writes that came before', async () => {
    useSteppingClock();
    const { stream, end } = driving(ours.createGunzip());
    stream.write(unfinishedGzip(data));
    stream.reset();
    expectBytes(await end(zlib.gzipSync(text)), data + text);
  });

  it.each([0, 10])("hold later writes until a flush's callback has run, if each step takes %d ms", async (ms) => {
    let now = Date.now();
    jest.spyOn(Date, 'now').mockImplementation(() => (now += ms));
    const { stream, take, end } = driving(ours.createGzip());
    const members = [];
    for (const message of ['one', 'two']) {
      stream.write(message);
      stream.flush(Z_FINISH, () => (members.push(take()), stream.reset()));
    }
    members.push(await end());
    expect(members.map((member) => `${zlib.gunzipSync(member)}`)).toEqual(['one', 'two', '']);
  });

  it('apply params in order with the writes, awaited or not', async () => {
    const { stream, end } = driving(ours.createGzip());
    const parts = [0, 1, 2, 3].map((index) => `${index}`.repeat(800));
    [0, 6, 0, 6].forEach((level, index) => {
      stream.params(level, index === 1 ? Z_HUFFMAN_ONLY : 0);
      stream.write(parts[index]);
    });
    const output = await end();
    expect(`${zlib.gunzipSync(output)}`).toBe(parts.join(''));
    expect(parts.map((part) => output.includes(part))).toEqual([true, false, true, false]);
    // Without matches, each byte of the second part takes a bit.
    expect(output.length).toBeGreaterThan(2 * 800 + 800 / 8 + 18);
  });

  it('call back params after the end, and with an error once destroyed', async () => {
    const { stream, end } = driving(ours.createGzip());
    const output = end(text);
    await new Promise((resolve) => stream.params(1, 0, resolve));
    expect(`${zlib.gunzipSync(await output)}`).toBe(text);
    const error = await new Promise((resolve) => ours.createGzip().destroy().params(1, 0, resolve));
    expect(error.code).toBe('ERR_STREAM_DESTROYED');
  });

  it('call back the writes behind a flush whose callback destroys the stream', async () => {
    const stream = ours.createGzip();
    stream.flush(() => stream.destroy());
    await Promise.all([1, 2].map(() => new Promise((resolve) => stream.write(text, resolve))));
    expect(stream.bytesWritten).toBe(0);
  });

  it('refuse bad params before anything is written', () => {
    const stream = ours.createDeflateRaw();
    stream.write(text);
    expect(() => stream.params(10, 0)).toThrow(IllegalArgumentException);
    expect(() => stream.params(1, 5)).toThrow(IllegalArgumentException);
    expect(stream.read()).toBe(null);
  });

  it('fail, and do not drop the data, if a reset comes after the output has ended', async () => {
    const { stream, end } = driving(ours.createInflate());
    stream.write(zlib.deflateSync(text));
    await once(stream, 'end');
    stream.reset();
    await expect(end(zlib.deflateSync(text))).rejects.toMatchObject({ code: 'ERR_STREAM_PUSH_AFTER_EOF' });
  });
});
