import zlib from 'node:zlib';
import { deflate, deflateRaw, gzip, GZIPInputStream, IllegalArgumentException, IllegalStateException } from 'jinflate';
import { gzipTrailer } from '../../src/gzip/gzip-framing.js';
import { A, hex } from '../deflate/support.js';
import {
  ARRAY_KINDS,
  expectBytes,
  expectThrow,
  gzipMember,
  join,
  prose,
  sourceOf,
  thrownBy,
} from '../support/streams.js';

describe.each([
  ['gzip', gzip, zlib.gunzipSync],
  ['deflate', deflate, zlib.inflateSync],
  ['deflateRaw', deflateRaw, zlib.inflateRawSync],
])('%s', (_name, compress, decompress) => {
  it('takes bytes in any form', () => {
    const data = prose(1000).fill(0xfe, 0, 9);
    const { buffer } = new Uint8Array(data);
    const forms = [...ARRAY_KINDS.map(([, make]) => make(data)), buffer, new DataView(buffer), new Uint16Array(buffer)];
    for (const form of forms) expectBytes(decompress(compress(form)), data);
  });

  it('takes a string as UTF-8', () => {
    for (const text of ['', 'café 😀', 'lone \ud800']) expectBytes(decompress(compress(text)), Buffer.from(text));
  });

  it('returns a plain array that fills its own buffer, and that later calls leave alone', () => {
    const result = compress(A);
    compress(prose(500));
    expect([result.constructor, result.buffer.byteLength]).toEqual([Uint8Array, result.length]);
    expectBytes(decompress(result), A);
  });

  it('takes null, -1 and the harmless options of other libraries for the default, and works in map', () => {
    const data = prose(3000);
    const nulls = { level: null, strategy: null, dictionary: null, header: null, windowBits: null };
    for (const options of [undefined, null, nulls, { level: -1 }, { windowBits: 15, memLevel: 9, raw: false }]) {
      expectBytes(compress(data, options), compress(data, { level: 6 }));
    }
    expectBytes([A, data].map(compress)[1], compress(data));
  });

  it.each([-2, 10, 1.5, NaN, '6', true])('refuses the level and the strategy %p', (value) => {
    expectThrow(() => compress(A, { level: value }), IllegalArgumentException, 'level must be an integer from -1 to 9');
    expectThrow(
      () => compress(A, { strategy: value }),
      IllegalArgumentException,
      'strategy must be an integer from 0 to 4',
    );
  });

  it.each([
    [[9], 'A number is not supported: use { level }'],
    [[() => {}], 'A callback is not supported: use the result'],
    [[{}, () => {}], 'A callback is not supported: use the result'],
    [[{ windowBits: 31 }], 'windowBits 31 is not supported: use 9 to 15'],
    [[{ windowBits: 7 }], 'windowBits 7 is not supported: use 9 to 15'],
    [[{ windowBits: 9.5 }], 'windowBits 9.5 is not supported: use 9 to 15'],
    [[{ info: true }], 'info is not supported: use the result'],
    [[{ filename: 'a' }], 'filename or mtime is not supported: use header'],
    [[{ mtime: 1 }], 'filename or mtime is not supported: use header'],
  ])('refuses the arguments %j', (args, message) => expectThrow(() => compress(A, ...args), TypeError, message));

  it('refuses what is not data, and data that is gone', () => {
    for (const data of [undefined, null, 5, [1], {}])
      expect(thrownBy(() => compress(data)).message).toMatch(/^Expected bytes/);
    const gone = new Uint8Array(9);
    structuredClone(gone.buffer, { transfer: [gone.buffer] });
    expectThrow(() => compress(gone), IllegalStateException);
  });
});

describe('options that only some formats have', () => {
  it('are refused by the others', () => {
    for (const options of [{ dictionary: A }, { raw: true }]) expectThrow(() => gzip(A, options), TypeError);
    for (const options of [{ header: {} }, { gzip: true }, { raw: true }])
      expectThrow(() => deflate(A, options), TypeError);
    expectThrow(() => deflateRaw(A, { header: {} }), TypeError);
    expectBytes(zlib.inflateRawSync(deflateRaw(A, { raw: true })), A);
  });

  it('include a dictionary, which may be a string, and which a zlib header names', () => {
    const compressed = deflate(A, { dictionary: 'hello ' });
    expect(hex(compressed)).toMatch(/^78bb08610235.*3a2e067d$/);
    expectBytes(zlib.inflateSync(compressed, { dictionary: join('hello ') }), A);
    expectBytes(zlib.inflateSync(deflate(A, { dictionary: '' })), A);
    expectThrow(() => deflate(A, { dictionary: 5 }), TypeError);
  });
});

describe("gzip's header", () => {
  const headerOf = (member) => member.subarray(0, -10);
  const written = (header) => headerOf(gzip('', { header }));

  it("is the JDK's by default", () => expect(hex(gzip(''))).toBe('1f8b08000000000000ff03000000000000000000'));

  it.each([
    { name: 'caf\xe9' },
    { name: '', comment: '', extra: Buffer.alloc(0) },
    { name: 'a', comment: 'b\n', extra: Buffer.alloc(65535, 7), mtime: 2 ** 32 - 1 },
  ])('holds the fields that it is given, and those of a header that was read: %#', (fields) => {
    const expected = gzipMember(Buffer.alloc(0), { ...fields, os: 255 });
    expectBytes(written(fields), headerOf(expected));
    expectBytes(written(new GZIPInputStream(sourceOf(expected)).getHeader()), headerOf(expected));
  });

  it('has fileName in UTF-8, unless there is a name', () => {
    expectBytes(written({ fileName: '日本😀', name: null }).subarray(10), Buffer.from('日本😀\0'));
    expectBytes(written({ fileName: '日本', name: 'a' }).subarray(10), 'a\0');
  });

  it.each([
    ...['a\0', 'Ā', '😀', 5].flatMap((text) => [{ name: text }, { comment: text }]),
    ...['a\0', '\ud800', 5].map((fileName) => ({ fileName })),
    ...[-1, 1.5, 2 ** 32, '1', 1n, new Date(0)].map((mtime) => ({ mtime })),
    { extra: Buffer.alloc(65536) },
  ])('refuses a field that does not fit, by name: %#', (header) => {
    expectThrow(() => written(header), TypeError);
    expect(thrownBy(() => written(header)).message).toMatch(new RegExp(`^${Object.keys(header)} must be `));
  });

  it('must be an object', () => expectThrow(() => written('a.txt'), TypeError, 'header must be an object'));
});

describe("gzip's trailer", () => {
  it('has the size modulo 2^32', () => expect(hex(gzipTrailer(-2, 5 * 2 ** 30 + 1))).toBe('feffffff01000040'));
});
