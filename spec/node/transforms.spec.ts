import { once } from 'node:events';
import { PassThrough, Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { createGunzip, createInflate, createInflateRaw } from 'jinflate/node';
import {
  cut,
  drain,
  expectBytes,
  gigabyteOfZeros,
  sampleData,
  settle,
  unfinishedGzip,
  withBadCrc,
} from '../async/support.js';

const data = sampleData(300_000);
const gzipped = zlib.gzipSync(data);
const outcomeOf = (stream) =>
  once(stream, 'end').then(
    () => undefined,
    (error) => error,
  );

/** The ways to consume a stream. Each puts what it gets in `chunks`, and gives the error, if any. */
const CONSUMERS = {
  'pipeline to a slow Writable': (stream, chunks) => {
    const write = (chunk, _, done) => void settle(3).then(() => done(void (slow.destroyed || chunks.push(chunk))));
    const slow = new Writable({ write, highWaterMark: 100_000 });
    return pipeline(stream, slow).catch((error) => error);
  },
  'a slow for await': async (stream, chunks) => {
    const { output, error } = await drain(stream, () => settle(3));
    chunks.push(output);
    return error;
  },
  "a 'data' listener that pauses": (stream, chunks) => {
    stream.on('data', (chunk) => {
      chunks.push(chunk);
      stream.pause();
      void settle(3).then(() => stream.resume());
    });
    return outcomeOf(stream);
  },
  "a 'readable' listener that reads records": (stream, chunks) => {
    stream.on('readable', () => {
      for (let record; (record = stream.read(777)) !== null;) chunks.push(record);
    });
    return outcomeOf(stream);
  },
};

describe.each(Object.keys(CONSUMERS))('createGunzip, with %s,', (consumer) => {
  const small = data.subarray(0, 1000);
  it.each([
    ['a whole stream', gzipped, data, undefined],
    ['a wrong CRC', withBadCrc(gzipped), data, 'ZipException'],
    ['a cut', unfinishedGzip(data), data, 'EOFException'],
    ['a small stream with a wrong CRC', withBadCrc(zlib.gzipSync(small)), small, 'ZipException'],
    ['a small stream with a cut', unfinishedGzip(small), small, 'EOFException'],
  ])('delivers all the data of %s, and closes', async (_, bytes, expected, errorName) => {
    const chunks = [];
    const stream = Readable.from(cut(bytes, 40_000)).pipe(createGunzip());
    const error = await CONSUMERS[consumer](stream, chunks);
    expectBytes(Buffer.concat(chunks), expected);
    expect(error?.name).toBe(errorName);
    await settle();
    expect(stream.closed).toBe(true);
  });
});

describe('the Node streams', () => {
  it('are Transforms for the three formats', async () => {
    const pairs = [
      [createGunzip, zlib.gzipSync],
      [createInflate, zlib.deflateSync],
      [createInflateRaw, zlib.deflateRawSync],
    ];
    for (const [create, pack] of pairs) {
      expect(create()).toBeInstanceOf(Transform);
      expectBytes((await drain(create().end(pack(data)))).output, data);
    }
  });

  it('decode a gigabyte in one chunk only as fast as it is read', async () => {
    const stream = createGunzip().end(gigabyteOfZeros());
    await settle();
    stream.read();
    await settle();
    expect(stream.readableLength).toBeGreaterThan(0);
    expect(stream.readableLength).toBeLessThanOrEqual(2 * 65536);
  });

  it('let the writer reuse a chunk once it is acknowledged, and hand out Buffers that own their memory', async () => {
    const stream = createGunzip();
    const chunks = [];
    const ended = once(
      stream.on('data', (chunk) => chunks.push(chunk)),
      'end',
    );
    const array = Buffer.alloc(1000);
    for (const chunk of cut(gzipped, array.length)) {
      await new Promise((resolve) => stream.write(array.subarray(0, chunk.copy(array)), resolve));
    }
    stream.end();
    await ended;
    expectBytes(Buffer.concat(chunks), data);
    expect(chunks.every((chunk) => Buffer.isBuffer(chunk) && chunk.buffer.byteLength === chunk.length)).toBe(true);
  });

  it('deliver flushed data without waiting for more', async () => {
    const stream = createGunzip();
    stream.write(unfinishedGzip('so far'));
    expect(`${await once(stream, 'data')}`).toBe('so far');
  });

  it('deliver maxOutputBytes, and then refuse', async () => {
    const { output, error } = await drain(createGunzip({ maxOutputBytes: 100_000 }).end(gigabyteOfZeros()));
    expect([output.length, error.name]).toEqual([100_000, 'OutputLimitException']);
  });

  it('report an error once, even if no one reads', async () => {
    const errors = [];
    createGunzip()
      .on('error', (error) => errors.push(error.message))
      .end('plain text');
    await settle();
    expect(errors).toEqual(['Not in GZIP format']);
  });

  it('hold the output and the error for a consumer that comes late', async () => {
    const stream = Readable.from([withBadCrc(zlib.gzipSync('abc'))]).pipe(createGunzip());
    await settle();
    const { output, error } = await drain(stream);
    expect([`${output}`, error.message]).toEqual(['abc', 'Corrupt GZIP trailer']);
  });

  it('give a slow destination in object mode all the output before an error', async () => {
    const chunks = [];
    const write = (chunk, _, done) => void settle(5).then(() => done(void chunks.push(chunk)));
    const slow = new Writable({ objectMode: true, write });
    await expect(pipeline(Readable.from([withBadCrc(gzipped)]), createGunzip(), slow)).rejects.toThrow('Corrupt');
    expectBytes(Buffer.concat(chunks), data);
  });

  it('end with the data, and let the rest of a pipeline finish', async () => {
    const source = new PassThrough();
    source.write(zlib.deflateSync('abc'));
    const output = await pipeline(source, createInflate(), async (chunks) => {
      const result = await drain(chunks);
      void settle().then(() => source.end('junk'));
      return result.output;
    });
    expect(`${output}`).toBe('abc');
  });

  it.each([
    ['the data is damaged', withBadCrc(gzipped), undefined, 'Corrupt GZIP trailer'],
    ['the destination fails', gigabyteOfZeros(), new Error('disk full'), 'disk full'],
  ])("free a pipeline's source when %s", async (_, bytes, writeError, message) => {
    const source = new PassThrough();
    source.write(bytes);
    const destination = new Writable({ write: (_chunk, _encoding, done) => done(writeError) });
    await expect(pipeline(source, createGunzip(), destination)).rejects.toThrow(message);
    expect(source.destroyed).toBe(true);
  });

  it('stop on an AbortSignal', async () => {
    const controller = new AbortController();
    const stream = createGunzip({ signal: controller.signal }).end(gigabyteOfZeros());
    expect((await drain(stream, () => controller.abort())).error.name).toBe('AbortError');
  });
});
