// Data, sources and checks that the specs share.
import vm from 'node:vm';
import zlib from 'node:zlib';
import { ByteArrayInputStream, InputStream } from 'jinflate';
import { Random } from '../../tools/shared/random.js';

export { ScriptedSource } from '../../tools/jdk-traces/scripted-source.js';

export const bytes = (text: string) => Buffer.from(text, 'latin1');
export const text = (data) => Buffer.from(data).toString('latin1');
export const join = (...parts) => Buffer.concat(parts.map((part) => (typeof part === 'string' ? bytes(part) : part)));
export const sourceOf = (...parts) => new ByteArrayInputStream(join(...parts));

/** Bytes that do not compress. */
export const noise = (length: number, seed = 1) => new Random(seed).bytes(length);

/** Text with matches at all distances. */
export function prose(length: number, seed = 1) {
  const random = new Random(seed);
  const words = Array.from({ length: 500 }, () => random.below(36 ** random.between(1, 6)).toString(36));
  let result = '';
  while (result.length < length) result += `${words[random.size(words.length) - 1]} `;
  return bytes(result.slice(0, length));
}

/** A copy with one bit flipped. A negative index counts from the end. */
export function flipped(data: Uint8Array, index: number, bit = 0) {
  const copy = Buffer.from(data);
  copy[index < 0 ? data.length + index : index] ^= 1 << bit;
  return copy;
}

/** Raw DEFLATE data that holds `plain`, and then a block of the reserved type. */
export const rawThenFault = (plain) =>
  join(zlib.deflateRawSync(plain, { finishFlush: zlib.constants.Z_SYNC_FLUSH }), Buffer.of(0b111));

/** A gzip member with the given header fields (RFC 1952 §2.3). */
export function gzipMember(plain, { name, comment, extra, headerCrc, mtime = 0, os = 3, reserved = 0 } = {}) {
  const has = (field, flag) => (field === undefined ? 0 : flag);
  const flags = has(headerCrc, 2) | has(extra, 4) | has(name, 8) | has(comment, 16) | reserved;
  const short = (value) => Buffer.of(value, value >> 8);
  let header = join(Buffer.of(0x1f, 0x8b, 8, flags), short(mtime), short(mtime >>> 16), Buffer.of(0, os));
  if (extra !== undefined) header = join(header, short(extra.length), extra);
  for (const field of [name, comment]) if (field !== undefined) header = join(header, field, '\0');
  if (headerCrc) header = join(header, short(zlib.crc32(header)));
  return join(header, zlib.gzipSync(plain).subarray(10));
}

/** Each kind of array that may stand for Java's `byte[]`, as a function from bytes to a copy of that kind. */
export const ARRAY_KINDS = Object.entries({
  'a Uint8Array': (data) => new Uint8Array(data),
  'a Buffer': (data) => Buffer.from(data),
  'an Int8Array': (data) => new Int8Array(data),
  'a Uint8Array at an odd byteOffset': (data) => new Uint8Array(join('abc', data, 'xyz')).subarray(3, -3),
  'an Int8Array at an odd byteOffset': (data) => new Int8Array(join('a', data, 'z')).subarray(1, -1),
  'a Uint8Array of another realm': (data) => vm.runInNewContext('new Uint8Array(data)', { data }),
  'an Int8Array of another realm': (data) => vm.runInNewContext('new Int8Array(data)', { data }),
  'a Uint8Array on shared memory': (data) => {
    const shared = new Uint8Array(new SharedArrayBuffer(data.length));
    shared.set(data);
    return shared;
  },
});

export const NOT_BYTES = ['text', [1, 2], new Uint16Array(2), new DataView(new ArrayBuffer(2)), {}];

/** Pairs of offset and length that do not fit an array of 4 bytes. */
export const BAD_RANGES = [
  [-1, 1],
  [0, -1],
  [2, 3],
  [5, 0],
  [NaN, 1],
  [0, NaN],
  [0.5, 1],
  [0, 1.5],
  [1, 2 ** 31 - 1],
];

export const rangeMessage = (off, len) => `Range [${off}, ${off} + ${len}) out of bounds for length 4`;

/** A source that has sent `data` and would now block, as a socket does. Asking it for more fails the spec. */
export class IdleSource extends InputStream {
  #sent;

  constructor(data) {
    super();
    this.#sent = new ByteArrayInputStream(data);
  }

  readRange(b, off, len) {
    if (this.#sent.available() === 0) throw new Error('The source was asked for more than it has sent');
    return this.#sent.read(b, off, len);
  }
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an exception');
}

/** Expects an exception of exactly this class and, if it is given, with exactly this message. */
export function expectThrow(action, type, message?: string) {
  const error = thrownBy(action);
  expect([error.constructor.name, error.message]).toEqual([type.name, message ?? error.message]);
  expect(error).toBeInstanceOf(type);
}

/** Compares bytes of any kind of array. It is quick on large ones. */
export function expectBytes(actual, expected) {
  const [ours, theirs] = [Buffer.from(actual), join(expected)];
  expect(ours.length).toBe(theirs.length);
  expect(ours.equals(theirs) ? -1 : ours.findIndex((byte, i) => byte !== theirs[i])).toBe(-1);
}

/** Reads until the end or an exception. */
export function drain(stream, size = 100) {
  const pieces = [];
  const buffer = Buffer.alloc(size);
  try {
    for (let count; (count = stream.read(buffer)) !== -1;) pieces.push(text(buffer.subarray(0, count)));
    return { output: pieces.join(''), error: undefined };
  } catch (error) {
    return { output: pieces.join(''), error: `${error.name}: ${error.message}` };
  }
}
