import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import * as plain from 'jinflate';
import { deflate, deflateRaw, DeflateStream, gzip, writeZip, writeZipStream, readZip } from 'jinflate/parallel';
import { adler32Combine } from '../../src/checksum/adler32-combine.js';
import { settle } from '../async/support.js';
import { noise } from '../support/streams.js';
import { bytesOf } from '../zip/writing/support.js';
import { bulk, failureOf, isSame, jobCount, PIECE, reusedChunks, through } from './compress-support.js';
import { fakePool } from './fake-worker.js';

const DATA = bulk(3 * PIECE + 5);
const STOP = new Error('stop');

describe('adler32Combine', () => {
  const adlerOf = (data) => zlib.deflateSync(data, { level: 0 }).subarray(-4).readInt32BE();

  it.each([0, 1, 65_520, 65_521, 70_000])("gives zlib's checksum of bytes that are cut at %i", (at) => {
    const data = Buffer.alloc(70_000, 0xff);
    const [first, second] = [data.subarray(0, at), data.subarray(at)];
    expect(adler32Combine(adlerOf(first), adlerOf(second), second.length)).toBe(adlerOf(data));
  });
});

describe('the compressing functions', () => {
  it('share pieces out among the workers, and match across their edges', async () => {
    const { pool, workers } = fakePool({ threads: 3 });
    const result = await gzip(DATA, { pool });
    expect(workers.map(({ jobs }) => jobs.length)).toEqual([1, 1, 1]);
    // Without its history, each piece would spell out the 1,007 random bytes that repeat.
    expect(result.length - plain.gzip(DATA).length).toBeLessThan(1000);
  });

  it('start no worker for a small input, nor to store', async () => {
    const { pool, workers } = fakePool();
    await Promise.all([gzip(bulk(30_000), { pool }), gzip(DATA, { pool, level: 0 })]);
    expect(workers).toEqual([]);
  });

  it('give a long text the bytes of its UTF-8, though a character lies across a cut', async () => {
    const text = `${'a'.repeat(PIECE - 1)}😀${'é'.repeat(PIECE)}\ud83d`;
    expect(isSame(await gzip(text), await gzip(Buffer.from(text)))).toBe(true);
  });

  it('keep within a small window from one piece to the next', async () => {
    const data = Buffer.alloc(PIECE + 2000, noise(700));
    const result = await deflate(data, { windowBits: 9, level: 1 });
    expect(isSame(zlib.inflateSync(result, { windowBits: 9, chunkSize: 64 }), data)).toBe(true);
  });

  it('can be passed to map', async () => {
    expect((await Promise.all(['a', 'b'].map(gzip))).map((bytes) => `${zlib.gunzipSync(bytes)}`)).toEqual(['a', 'b']);
  });

  it.each([
    ['gzip', [5, { level: 10 }]],
    ['gzip', [DATA, { level: 10 }]],
    ['gzip', [DATA, { dictionary: 'a' }]],
    ['gzip', [DATA, { header: { name: '\0' } }]],
    ['gzip', [DATA, () => {}]],
    ['deflate', [DATA, {}, () => {}]],
    ['deflate', [DATA, { windowBits: -15 }]],
    ['deflateRaw', [DATA, { header: {} }]],
    ['deflateRaw', [DATA, 9]],
  ])("reject with their namesakes' errors: %s, case %#", async (name, args) => {
    const promise = { gzip, deflate, deflateRaw }[name](...args);
    expect(await failureOf(() => promise)).toEqual(await failureOf(() => plain[name](...args)));
  });

  it('give the same bytes when workers die', async () => {
    const { pool } = fakePool({ dies: (_name, count) => count === 0 || count === 2 });
    expect(isSame(await gzip(DATA, { pool }), await gzip(DATA))).toBe(true);
  });

  it('reject if the input is detached before the workers have had it', async () => {
    const data = new Uint8Array(PIECE);
    const promise = gzip(data, { pool: fakePool().pool });
    await Promise.resolve();
    structuredClone(data.buffer, { transfer: [data.buffer] });
    await expect(promise).rejects.toThrow(plain.IllegalStateException);
  });

  it('give each of 1,000 calls at once its own result', async () => {
    const { pool } = fakePool({ threads: 3, seed: 1 });
    const inputs = Array.from({ length: 1000 }, (_, i) => bulk(i % 50 === 0 ? 40_000 : 50, i));
    const results = await Promise.all(inputs.map((data) => deflateRaw(data, { pool })));
    expect(results.every((result, i) => isSame(zlib.inflateRawSync(result), inputs[i]))).toBe(true);
  });
});

describe('DeflateStream', () => {
  it("refuses flush, and throws its namesake's errors", async () => {
    expect(() => new DeflateStream('gzip', { flush: 2 })).toThrow(TypeError);
    for (const args of [['zip'], ['gzip', { level: 10 }]]) {
      const expected = await failureOf(() => new plain.DeflateStream(...args));
      expect(await failureOf(() => new DeflateStream(...args))).toEqual(expected);
    }
    const expected = await failureOf(() => through(new plain.DeflateStream('gzip'), ['text']));
    expect(await failureOf(() => through(new DeflateStream('gzip'), ['text']))).toEqual(expected);
  });

  it('takes a small input and its end before anyone reads', async () => {
    const dictionary = Buffer.from('hello');
    const { readable, writable } = new DeflateStream('deflate', { dictionary });
    dictionary.fill(0);
    const writer = writable.getWriter();
    await writer.write(Buffer.from('hello hello'));
    await writer.close();
    expect(`${zlib.inflateSync(await bytesOf(readable), { dictionary: Buffer.from('hello') })}`).toBe('hello hello');
  });

  it('goes through stream.pipeline', async () => {
    const stream = new DeflateStream('gzip', { pool: fakePool().pool });
    const output = await pipeline(Readable.from([DATA]), stream, zlib.createGunzip(), bytesOf);
    expect(isSame(output, DATA)).toBe(true);
  });

  it('delivers a finished piece while the writer is idle', async () => {
    const { readable, writable } = new DeflateStream('deflate-raw', { pool: fakePool().pool });
    await writable.getWriter().write(bulk(PIECE + 1));
    const { value } = await readable.getReader().read();
    expect(isSame(zlib.inflateRawSync(value, { finishFlush: zlib.constants.Z_SYNC_FLUSH }), bulk(PIECE))).toBe(true);
  });

  it('stops within one large chunk while nobody reads, and tells the writer of a cancel', async () => {
    const { pool, workers } = fakePool({ threads: 1 });
    const { readable, writable } = new DeflateStream('gzip', { pool, level: 1, strategy: 2 });
    const written = failureOf(() => writable.getWriter().write(bulk(20 * PIECE)));
    while (jobCount(workers) < 5) await settle();
    await settle(50);
    expect(jobCount(workers)).toBe(5);
    await readable.cancel(STOP);
    expect(await written).toMatchObject({ message: 'stop' });
  });

  it('cancels its source when the consumer cancels', async () => {
    let onCancel;
    const cancelled = new Promise((resolve) => (onCancel = resolve));
    const source = new ReadableStream({ pull: (controller) => controller.enqueue(bulk(PIECE)), cancel: onCancel });
    const reader = source.pipeThrough(new DeflateStream('gzip', { pool: fakePool().pool })).getReader();
    await reader.read();
    await reader.cancel(STOP);
    expect(await cancelled).toBe(STOP);
  });

  it.each([0, 10, 2 * PIECE + 1])('fails with a source that fails after %i bytes, and writes no end', async (size) => {
    const source = (async function* () {
      yield bulk(size);
      throw STOP;
    })();
    const chunks = [];
    const output = Readable.toWeb(Readable.from(source)).pipeThrough(new DeflateStream('gzip', fakePool()));
    await expect(output.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }))).rejects.toBe(STOP);
    expect(() => zlib.gunzipSync(Buffer.concat(chunks))).toThrow('unexpected end');
  });

  it('stops at once when the writer aborts during a write', async () => {
    const { readable, writable } = new DeflateStream('gzip', { pool: fakePool({ threads: 1 }).pool });
    const writer = writable.getWriter();
    await settle();
    const written = failureOf(() => writer.write(bulk(20 * PIECE)));
    await writer.abort(STOP);
    expect(await written).toMatchObject({ message: 'stop' });
    await expect(readable.getReader().read()).rejects.toBe(STOP);
  });
});

describe('a call that is stopped after any number of turns', () => {
  const data = Buffer.alloc(PIECE + 40_000);
  const files = Object.entries({ a: data, b: noise(5000) });
  const archive = plain.writeZip(files);
  const CALLS = {
    gzip: (options) => gzip(data, options),
    DeflateStream: (options) => through(new DeflateStream('gzip', options), reusedChunks(data, 100_000)),
    writeZip: (options) => writeZip(files, options),
    writeZipStream: (options) => bytesOf(writeZipStream([['a', reusedChunks(data, 100_000)]], options)),
    readZip: async (options) => (await readZip(archive, options)).get('a'),
  };

  it.each(Object.keys(CALLS))('rejects with the reason, or has ended with the right result: %s', async (name) => {
    const expected = await CALLS[name]({});
    for (const way of ['abort', 'close']) {
      let outcome;
      for (let turns = -1; !outcome?.result; turns++) {
        const { pool, workers } = fakePool();
        const controller = new AbortController();
        const stop = () => (way === 'abort' ? controller.abort(STOP) : pool.close());
        if (turns < 0) await stop();
        const call = CALLS[name]({ pool, signal: controller.signal }).then(
          (result) => ({ result }),
          (error) => ({ error }),
        );
        await settle(turns);
        await stop();
        outcome = await call;
        if (outcome.result) expect(turns > 0 && isSame(outcome.result, expected)).toBe(true);
        else if (way === 'abort') expect(outcome.error).toBe(STOP);
        else expect(outcome.error).toBeInstanceOf(plain.IllegalStateException);
        await pool.close();
        expect(workers.every(({ isGone }) => isGone)).toBe(true);
      }
    }
  });
});
