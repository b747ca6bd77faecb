import { openSync } from 'node:fs';
import path from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import * as J from 'jinflate';
import { FileInputStream } from 'jinflate/node';
import { failureOf, streamOf } from './sources.js';

const FILE = path.join(__dirname, '../../LICENSE');
const text = new J.InputStreamReader(new FileInputStream(FILE), 'latin1').readAllAsString();
const source = () => streamOf(text);

const STREAMS = {
  ByteArrayInputStream: source,
  FilterInputStream: () => new J.FilterInputStream(source()),
  BufferedInputStream: () => new J.BufferedInputStream(source(), 16),
  PushbackInputStream: () => new J.PushbackInputStream(source()),
  SequenceInputStream: () => new J.SequenceInputStream(streamOf(text.slice(0, 3)), streamOf(text.slice(3))),
  CheckedInputStream: () => new J.CheckedInputStream(source(), new J.CRC32()),
  TelescopicInputStream: () => new J.TelescopicInputStream(source()),
  InflaterInputStream: () => new J.InflaterInputStream(new J.ByteArrayInputStream(deflateSync(text))),
  GZIPInputStream: () => new J.GZIPInputStream(new J.ByteArrayInputStream(gzipSync(text))),
  'FileInputStream on a path': () => new FileInputStream(FILE),
  'FileInputStream on a descriptor': () => new FileInputStream(openSync(FILE, 'r')),
};

const READERS = {
  InputStreamReader: () => new J.InputStreamReader(source()),
  BufferedReader: () => new J.BufferedReader(J.Reader.of(text), 16),
  'Reader.of': () => J.Reader.of(text),
};

describe.each(Object.entries({ ...STREAMS, ...READERS }))('skip on %s', (_name, open) => {
  it('takes a bigint, and goes to the end for Infinity', () => {
    const stream = open();
    expect([stream.skip(4n), stream.read()]).toEqual([4, text.charCodeAt(4)]);
    expect([stream.skip(Infinity), stream.read(), stream.skip(Infinity)]).toEqual([text.length - 5, -1, 0]);
    stream.close();
  });
});

describe.each(Object.entries(STREAMS))('on %s', (_name, open) => {
  it('skipNBytes and skipBytes take a bigint, and no stream is as long as Infinity', () => {
    const stream = new J.DataInputStream(open());
    stream.skipNBytes(2n);
    expect([stream.skipBytes(2n), stream.read()]).toEqual([2, text.charCodeAt(4)]);
    expect(failureOf(() => stream.skipNBytes(Infinity))).toBe('EOFException: ');
    stream.close();
  });
});

it('gives a number to the skip of a subclass that knows no bigint', () => {
  const skip = jest.fn(() => 7);
  const stream = new J.FilterInputStream({ read: () => -1, skip });
  stream.skip(7n);
  stream.skipNBytes(7n);
  expect(skip.mock.calls).toEqual([[7], [7]]);
});
