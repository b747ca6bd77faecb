import { open } from 'node:fs/promises';
import { PassThrough } from 'node:stream';
import { ReadableStream, WritableStream } from 'node:stream/web';
import { gzipSync } from 'node:zlib';
import * as J from 'jinflate';
import { failureOf, streamOf, textOf } from './sources.js';

let handle;
beforeAll(async () => (handle = await open(__filename)));
afterAll(() => handle.close());

const WRONG_SOURCES = {
  'an asynchronous stream': () => new J.AsyncGZIPInputStream(new ReadableStream()),
  'a Node stream': () => new PassThrough(),
  'a web stream': () => new ReadableStream(),
  "a web stream's reader": () => new ReadableStream().getReader(),
  'a FileHandle': () => handle,
  'an object whose read is async': () => ({ async read() {} }),
  bytes: () => new Uint8Array(1),
};

const WRONG_OUTPUTS = {
  'a Node stream': () => new PassThrough(),
  'a web stream': () => new WritableStream(),
  "a web stream's writer": () => new WritableStream().getWriter(),
  'a FileHandle': () => handle,
};

describe.each(Object.entries(WRONG_SOURCES))('%s, given as an InputStream,', (_name, make) => {
  it.each(
    Object.entries({
      BufferedInputStream: (source) => new J.BufferedInputStream(source),
      GZIPInputStream: (source) => new J.GZIPInputStream(source),
      InputStreamReader: (source) => new J.InputStreamReader(source),
      'SequenceInputStream, first': (source) => new J.SequenceInputStream(source, streamOf('a')),
      'SequenceInputStream, second': (source) => new J.SequenceInputStream(streamOf('a'), source),
      'SequenceInputStream, in a list': (source) => new J.SequenceInputStream([streamOf('a'), source]).readAllBytes(),
      TelescopicInputStream: (source) => new J.TelescopicInputStream(source),
    }),
  )('is refused by %s', (_user, use) => {
    expect(failureOf(() => use(make()))).toMatch(/^TypeError: Expected an InputStream: use /);
  });
});

describe.each(Object.entries(WRONG_OUTPUTS))('%s, given as an OutputStream,', (_name, make) => {
  it.each(
    Object.entries({
      transferTo: (out) => new J.GZIPInputStream(new J.ByteArrayInputStream(gzipSync('a'))).transferTo(out),
      writeTo: (out) => new J.ByteArrayOutputStream().writeTo(out),
      InflaterOutputStream: (out) => new J.InflaterOutputStream(out),
      GZIPOutputStream: (out) => new J.GZIPOutputStream(out),
    }),
  )('is refused by %s', (_user, use) => {
    expect(failureOf(() => use(make()))).toMatch(/^TypeError: Expected an OutputStream: use /);
  });
});

it('refuses an asynchronous filter in expand(), and leaves the chain as it was', () => {
  const chain = new J.TelescopicInputStream(streamOf('abc'));
  expect(() => chain.expand(() => new PassThrough())).toThrow('Expected an InputStream');
  expect(textOf(chain.readAllBytes())).toBe('abc');
});

it("takes a plain object with Java's read or write for a stream", () => {
  const source = streamOf('abc');
  const pieces = [];
  new J.FilterInputStream({ read: (...args) => source.read(...args) }).transferTo({
    write: (b, off, len) => pieces.push(textOf(b.subarray(off, off + len))),
  });
  expect(pieces).toEqual(['abc']);
});

it('takes a subclass that has a method named as those of Node streams are', () => {
  class Piping extends J.FilterInputStream {
    pipe() {}
  }
  expect(new J.InputStreamReader(new Piping(streamOf('abc'))).readAllAsString()).toBe('abc');
});

it.each([
  ['read', J.InputStream],
  ['write', J.OutputStream],
  ['read', J.Reader],
])('tells a subclass that overrides nothing which %s methods to override', (method, Base) => {
  const stream = new (class extends Base {})();
  expect(() => stream[method](method === 'write' ? 1 : undefined)).toThrow(
    `override ${method}One() or ${method}Range()`,
  );
});
