import { runInNewContext } from 'node:vm';
import { MessageChannel } from 'node:worker_threads';
import { deflateSync } from 'node:zlib';
import { ByteBuffer, ByteOrder, CRC32, Inflater } from 'jinflate';
import { failureOf, textOf } from './sources.js';

// What seeded calls can show is in the subjects ByteBuffer and BufferOverloads of tools/jdk-traces.

describe('ByteBuffer', () => {
  it.each([
    ['a Buffer', () => Buffer.from('..abcd..').subarray(2, 6)],
    ['an Int8Array', () => new Int8Array(Uint8Array.from(Buffer.from('..abcd..')).buffer, 2, 4)],
    ["another realm's array", () => runInNewContext('Uint8Array.of(0, 97, 98, 99, 100).subarray(1)')],
  ])('shares the memory of %s that starts inside its ArrayBuffer', (_kind, make) => {
    const array = make();
    const slice = ByteBuffer.wrap(array).slice(1, 3);
    expect(slice.put(2, 0x21).getShort()).toBe(0x6263);
    expect([slice.array() === array, slice.arrayOffset(), textOf(array)]).toEqual([true, 1, 'abc!']);
  });

  it('keeps the mark in a duplicate', () => {
    expect(ByteBuffer.allocate(4).position(1).mark().position(3).duplicate().reset().position()).toBe(1);
  });

  it('copies ranges that overlap as if through a third array', () => {
    const buffer = ByteBuffer.wrap(Buffer.from('abcdef'));
    expect(textOf(buffer.put(1, buffer, 0, 4).array())).toBe('aabcdf');
  });

  it('takes a long as a bigint or a whole number', () => {
    const buffer = ByteBuffer.allocateDirect(16)
      .putLong(-(2n ** 63n))
      .putLong(2 ** 40);
    expect([buffer.getLong(0), buffer.getLong(8), buffer.isDirect()]).toEqual([-(2n ** 63n), 2n ** 40n, false]);
    expect(failureOf(() => buffer.clear().putLong(0.5))).toBe('IllegalArgumentException: Not a long: 0.5');
    expect(buffer.position()).toBe(0);
  });

  it.each([NaN, 0.5, 2 ** 32])('never rounds the index %d', (index) => {
    const buffer = ByteBuffer.allocate(8);
    for (const call of [() => buffer.get(index), () => buffer.putInt(index, 1), () => buffer.slice(index, 1)]) {
      expect(failureOf(call)).toMatch(/^IndexOutOfBoundsException/);
    }
    for (const call of [() => buffer.position(index), () => buffer.limit(index), () => ByteBuffer.allocate(index)]) {
      expect(failureOf(call)).toMatch(/^IllegalArgumentException/);
    }
  });

  it('says what to pass in place of a wrong type', () => {
    expect(() => ByteBuffer.wrap(new ArrayBuffer(1))).toThrow('pass a Uint8Array');
    expect(() => ByteBuffer.allocate(1).order('LITTLE_ENDIAN')).toThrow('pass ByteOrder.BIG_ENDIAN');
    expect(() => new CRC32().update(ByteBuffer.allocate(1), 0, 1)).toThrow('pass a Uint8Array');
  });

  it('has in nativeOrder() the order of typed arrays', () => {
    const buffer = ByteBuffer.wrap(new Uint8Array(Int32Array.of(0x01020304).buffer));
    expect(buffer.order(ByteOrder.nativeOrder()).getInt()).toBe(0x01020304);
  });

  it('is refused by Inflater and the checksums once its array is detached', () => {
    const buffer = ByteBuffer.allocate(9);
    const { port1 } = new MessageChannel();
    port1.postMessage(null, [buffer.array().buffer]);
    port1.close();
    const inflater = new Inflater();
    inflater.setInput(deflateSync('data'));
    const calls = [
      () => inflater.inflate(buffer),
      () => inflater.setDictionary(buffer),
      () => new CRC32().update(buffer),
    ];
    for (const call of calls) expect(failureOf(call)).toMatch(/^IllegalStateException: .* detached/);
  });

  it("has its tail poisoned up to its limit by an Inflater with tail: 'poison'", () => {
    const inflater = new Inflater({ tail: 'poison' });
    inflater.setInput(ByteBuffer.wrap(deflateSync('a')));
    const output = ByteBuffer.allocate(4).limit(3);
    inflater.inflate(output);
    expect([...output.array()].map(Boolean)).toEqual([true, true, true, false]);
  });
});
