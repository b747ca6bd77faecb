// What people bring from other libraries: options, forms of bytes, and error codes.
import zlib from 'node:zlib';
import {
  AsyncGZIPInputStream,
  AsyncInflaterInputStream,
  decompress,
  Decompressor,
  GZIPInputStream,
  gunzip,
  inflate,
  inflateRaw,
  InflateStream,
} from 'jinflate';
import { createGunzip, createInflate } from 'jinflate/node';
import { drain, sourceOf as chunksOf, webSourceOf } from '../async/support.js';
import { expectBytes, flipped, gzipMember, join, prose, sourceOf, text, thrownBy } from '../support/streams.js';

const plain = prose(3000);
const [gzipped, deflated, raw] = [zlib.gzipSync, zlib.deflateSync, zlib.deflateRawSync].map((pack) => pack(plain));

async function collect(stream) {
  const { output, error } = await drain(stream);
  if (error) throw error;
  return output;
}

/** Every way to decode outside the Java classes. */
const WAYS = {
  'one call': async (format, data, options) => (format === 'gzip' ? gunzip : inflate)(data, options),
  decompress: async (format, data, options) => decompress(data, { ...options, format }).data,
  async Decompressor(format, data, options) {
    const pieces = [];
    const stream = new Decompressor(format, (piece) => pieces.push(piece), options);
    stream.push(data);
    stream.end();
    return join(...pieces);
  },
  InflateStream: async (format, data, options) =>
    collect(webSourceOf([data]).stream.pipeThrough(new InflateStream(format, options))),
  'a Node stream': async (format, data, options) =>
    collect((format === 'gzip' ? createGunzip : createInflate)(options).end(data)),
  'a twin': async (format, data, options) =>
    new (format === 'gzip' ? AsyncGZIPInputStream : AsyncInflaterInputStream)(chunksOf(data), options).readAllBytes(),
};

describe.each(Object.entries(WAYS))('%s', (name, decode) => {
  it('takes null for the options, and for each of them', async () => {
    const names =
      'maxOutputBytes maxOutputLength trailingData concatenated dictionary sizeHint into allowTruncated firstBytes tail highWaterMark signal finishFlush';
    for (const options of [null, Object.fromEntries(names.split(' ').map((option) => [option, null]))]) {
      expectBytes(await decode('gzip', gzipped, options), plain);
      if (options || name !== 'a twin') expectBytes(await decode('deflate', deflated, options), plain);
    }
  });

  it('takes maxOutputLength for maxOutputBytes', async () => {
    expectBytes(await decode('gzip', gzipped, { maxOutputLength: 3000 }), plain);
    await expect(decode('gzip', gzipped, { maxOutputLength: 2999 })).rejects.toThrow('limit of 2999 bytes');
  });

  it('takes a dictionary in any form', async () => {
    const { buffer } = new Uint8Array(plain);
    const packed = zlib.deflateSync(plain, { dictionary: plain });
    for (const dictionary of [buffer, new DataView(buffer)])
      expectBytes(await decode('deflate', packed, { dictionary }), plain);
  });

  it.each([
    ['nothing', 'gzip', Buffer.of(), 'in the GZIP header'],
    ['a cut header', 'gzip', gzipped.subarray(0, 5), 'in the GZIP header'],
    ['a cut body', 'gzip', gzipped.subarray(0, 50), 'end of ZLIB input'],
    ['a cut trailer', 'gzip', gzipped.subarray(0, -1), 'in the GZIP trailer'],
    ['a wrong CRC', 'gzip', flipped(gzipped, -8), 'Corrupt GZIP trailer'],
    ['a wrong Adler-32', 'deflate', flipped(deflated, -1), 'incorrect data check'],
    ['no dictionary', 'deflate', zlib.deflateSync(plain, { dictionary: plain }), 'Missing dictionary'],
  ])("gives node:zlib's code, and a message, for %s", async (_, format, data, message) => {
    const { code } = thrownBy(() => (format === 'gzip' ? zlib.gunzipSync : zlib.inflateSync)(data));
    await expect(decode(format, data)).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
  });

  if (name === 'a twin') return;

  it.each([
    [{ out: new Uint8Array(1) }, 'into'],
    [{ to: 'string' }, 'TextDecoder'],
    [{ toText: true }, 'TextDecoder'],
    [{ raw: true }, 'deflate-raw'],
  ])('refuses %p, and says what to use', async (options, advice) => {
    await expect(decode('gzip', gzipped, options)).rejects.toMatchObject({
      name: 'TypeError',
      message: expect.stringContaining(advice),
    });
  });

  it("takes other libraries' options that change nothing", async () => {
    const options = { to: '', toText: false, raw: false, info: false, chunkSize: 1024, windowBits: 15 };
    expectBytes(await decode('gzip', gzipped, options), plain);
  });

  it.each(['lenient', 'gzip', 'strict'])(
    'refuses a reserved flag in any member, with trailingData %s',
    async (trailingData) => {
      const reserved = gzipMember('a', { reserved: 0x20 });
      for (const data of [reserved, join(gzipped, reserved)]) {
        await expect(decode('gzip', data, { trailingData })).rejects.toThrow('Reserved header flags');
      }
    },
  );
});

describe('the one-call functions', () => {
  it('refuse a callback and info, which a Node stream ignores as node:zlib does', async () => {
    for (const decode of [gunzip, inflate, inflateRaw, decompress]) {
      expect(() => decode(gzipped, () => {})).toThrow('A callback is not supported');
      expect(() => decode(gzipped, {}, () => {})).toThrow('A callback is not supported');
      expect(() => decode(gzipped, { info: true })).toThrow('use decompress');
    }
    expect(() => createGunzip(() => {})).toThrow('A callback is not supported');
    expectBytes(await collect(createGunzip({ info: true }).end(gzipped)), plain);
  });

  it('work in map, and with raw where the data is raw', () => {
    const results = [...[gzipped, gzipped].map(gunzip), [raw, raw].map(decompress)[1].data];
    for (const result of [...results, inflateRaw(raw, { raw: true }), decompress(raw, { raw: true }).data])
      expectBytes(result, plain);
  });

  it('take any buffer or view, and refuse a detached one', () => {
    const shared = new SharedArrayBuffer(gzipped.length + 2);
    new Uint8Array(shared).set(gzipped, 2);
    expectBytes(gunzip(new DataView(shared, 2), { into: new ArrayBuffer(4000) }), plain);
    const gone = new Uint8Array(gzipped);
    structuredClone(gone.buffer, { transfer: [gone.buffer] });
    expect(thrownBy(() => gunzip(gone)).name).toBe('IllegalStateException');
  });
});

describe('GZIPInputStream', () => {
  it("keeps the JDK's bare errors, with the reason as their cause", () => {
    const error = thrownBy(() => new GZIPInputStream(sourceOf(gzipped.subarray(0, -1))).readAllBytes());
    expect([error.message, error.code, error.getCause().message]).toEqual([
      '',
      undefined,
      'Unexpected end of file in the GZIP trailer',
    ]);
  });

  it('takes null options, and maxOutputLength', () => {
    expect(text(new GZIPInputStream(sourceOf(gzipped), null).readAllBytes())).toBe(text(plain));
    const limited = new GZIPInputStream(sourceOf(gzipped), { tail: null, maxOutputBytes: null, maxOutputLength: 5 });
    expect(() => limited.readAllBytes()).toThrow('limit of 5 bytes');
  });
});

describe('decompress with firstBytes', () => {
  it.each([0, 1, 2999, 3000, 3001])('gives the first %i bytes, and says whether that is all', (firstBytes) => {
    const members = join(zlib.gzipSync(plain.subarray(0, 1)), zlib.gzipSync(plain.subarray(1)), zlib.gzipSync(''));
    for (const packed of [gzipped, deflated, raw, members]) {
      for (const options of [
        {},
        { sizeHint: 7 },
        { into: new Uint8Array(firstBytes) },
        { maxOutputBytes: firstBytes },
      ]) {
        const { data, complete, bytesRead } = decompress(packed, { firstBytes, ...options });
        expectBytes(data, plain.subarray(0, firstBytes));
        expect(complete).toBe(firstBytes >= 3000);
        if (complete) expect(bytesRead).toBe(packed.length);
      }
    }
  });

  it('needs only as much input as holds them, and checks the trailer if it gets there', () => {
    const start = zlib.gzipSync('abc', { finishFlush: zlib.constants.Z_SYNC_FLUSH });
    expect(decompress(start, { firstBytes: 3 }).complete).toBe(false);
    expect(thrownBy(() => decompress(start, { firstBytes: 4 })).name).toBe('EOFException');
    expect(decompress(flipped(gzipped, -8), { firstBytes: 10 }).bytesRead).toBeLessThan(200);
    expect(() => decompress(flipped(gzipped, -8), { firstBytes: 3000 })).toThrow('Corrupt GZIP trailer');
  });

  it('still heeds a lower limit, and refuses what is no count', () => {
    expect(() => decompress(gzipped, { firstBytes: 10, maxOutputBytes: 9 })).toThrow('limit of 9 bytes');
    expect(() => decompress(gzipped, { firstBytes: -1 })).toThrow('firstBytes must be');
  });
});

describe("fflate 0.7's second argument", () => {
  it.each([gunzip, inflate, inflateRaw, decompress])('is refused by %p, which names into', (decode) => {
    expect(() => decode(raw, new Uint8Array(plain.length))).toThrow(new TypeError('out is not supported: use into'));
  });
});

describe("node:zlib's rejectGarbageAfterEnd", () => {
  const [gzip, zlibData] = [gzipped, deflated].map((data) => join(data, text('junk')));
  it.each([
    ['gunzip', (options) => gunzip(gzip, options)],
    ['inflate', (options) => inflate(zlibData, options)],
    ['decompress', (options) => decompress(gzip, options).data],
    ['GZIPInputStream', (options) => new GZIPInputStream(sourceOf(gzip), options).readAllBytes()],
    [
      'AsyncInflaterInputStream',
      (options) => new AsyncInflaterInputStream(new Blob([zlibData]).stream(), options).readAllBytes(),
    ],
    ['InflateStream', (options) => collect(new Blob([gzip]).stream().pipeThrough(new InflateStream('gzip', options)))],
    ['createGunzip', (options) => collect(createGunzip(options).end(gzip))],
  ])('is heeded by %s, unless trailingData is given', async (_, decode) => {
    await expect((async () => decode({ rejectGarbageAfterEnd: true }))()).rejects.toThrow('Trailing data');
    expectBytes(await decode({ rejectGarbageAfterEnd: false }), plain);
    expectBytes(await decode({ rejectGarbageAfterEnd: true, trailingData: 'gzip' }), plain);
  });
});
