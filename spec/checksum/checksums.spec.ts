import zlib from 'node:zlib';
import { Adler32, ArrayIndexOutOfBoundsException, CRC32, CRC32C, NullPointerException } from 'jinflate';
import { ARRAY_KINDS, BAD_RANGES, bytes, expectThrow, noise, NOT_BYTES, rangeMessage } from '../support/streams.js';

/** The last field of zlib data is the Adler-32 of what it holds. */
const adler32 = (data) => zlib.deflateSync(data, { level: 0 }).subarray(-4).readUInt32BE();

/** Node has no CRC-32C, so this is its definition, a byte at a time. */
const REMAINDERS = Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0x82f63b78 : 0);
  return byte;
});
const crc32c = (data) => ~data.reduce((crc, byte) => (crc >>> 8) ^ REMAINDERS[(crc ^ byte) & 0xff], -1) >>> 0;

describe.each([
  { Checksum: CRC32C, oracle: crc32c, initial: 0, checkValue: 0xe3069283 },
  { Checksum: CRC32, oracle: (data) => zlib.crc32(data), initial: 0, checkValue: 0xcbf43926 },
  { Checksum: Adler32, oracle: adler32, initial: 1, checkValue: 0x091e01de },
])('$Checksum.name', ({ Checksum, oracle, initial, checkValue }) => {
  const data = noise(300_000);

  function sumOf(...args) {
    const checksum = new Checksum();
    checksum.update(...args);
    return checksum.getValue();
  }

  it('has its initial value when new, after no bytes, and after reset()', () => {
    const checksum = new Checksum();
    expect(checksum.getValue()).toBe(initial);
    expect(sumOf(new Uint8Array(0))).toBe(initial);
    checksum.update(data, 0, 9);
    checksum.reset();
    expect(checksum.getValue()).toBe(initial);
  });

  it('gives the published check value of "123456789", unsigned', () => {
    expect(sumOf(bytes('123456789'))).toBe(checkValue);
  });

  it('agrees with its oracle at every short length and alignment', () => {
    const ranges = Array.from({ length: 9 * 70 }, (_, i) => [i % 9, 1 + Math.floor(i / 9)]);
    const expected = ranges.map(([off, len]) => oracle(data.subarray(off, off + len)));
    expect(ranges.map(([off, len]) => sumOf(data, off, len))).toEqual(expected);
  });

  it('agrees with its oracle on long ranges, and round each power of two', () => {
    const lengths = [5551, 5552, 5553, 299_990];
    for (let size = 128; size < data.length; size *= 2) lengths.push(size - 1, size, size + 1, size * 0.75 + 3);
    const expected = lengths.map((len) => oracle(data.subarray(len % 7, (len % 7) + len)));
    expect(lengths.map((len) => sumOf(data, len % 7, len))).toEqual(expected);
  });

  it('does not overflow on a long run of 0xff', () => {
    const run = Buffer.alloc(1_000_000, 0xff);
    expect(sumOf(run)).toBe(oracle(run));
  });

  it('gives the same sum however the data is cut, while another checksum is in use', () => {
    const [checksum, other] = [new Checksum(), new Checksum()];
    for (let off = 0, len = 0; off < data.length; off += len) {
      len = Math.min(2 * len + 1, data.length - off - 1);
      checksum.update(data, off, len);
      other.update(data, 1, len);
      checksum.update(data[off++ + len]);
    }
    expect(checksum.getValue()).toBe(oracle(data));
  });

  it('takes the low 8 bits of a number', () => {
    expect([0x180, -128, 0x80].map((value) => sumOf(value))).toEqual(Array(3).fill(oracle(Buffer.of(0x80))));
  });

  it.each(ARRAY_KINDS)('sums %s, and leaves it unchanged', (_, make) => {
    for (const length of [21, 70_001]) {
      const array = make(data.subarray(0, length));
      expect(sumOf(array)).toBe(oracle(data.subarray(0, length)));
      expect(sumOf(array, 1, length - 2)).toBe(oracle(data.subarray(1, length - 1)));
    }
  });

  it('rejects a range outside the array', () => {
    for (const [off, len] of BAD_RANGES) {
      expectThrow(() => sumOf(new Uint8Array(4), off, len), ArrayIndexOutOfBoundsException, rangeMessage(off, len));
    }
  });

  it('rejects null, and what is not bytes', () => {
    expectThrow(() => sumOf(null), NullPointerException);
    expectThrow(() => sumOf(null, 0, 0), NullPointerException);
    for (const value of NOT_BYTES) expect(() => sumOf(value)).toThrow(/pass a Uint8Array/);
    expect(() => sumOf(5, 0, 1)).toThrow(/pass a Uint8Array/);
  });
});
