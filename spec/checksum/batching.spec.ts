import zlib from 'node:zlib';
import { Adler32, CRC32 } from 'jinflate';
import { Random } from '../../tools/shared/random.js';

const adlerOf = (data) => zlib.deflateSync(data, { level: 0 }).subarray(-4).readUInt32BE();

describe('the checksum loops', () => {
  const data = new Random(1).bytes(140_000);

  it.each([2032, 2048, 2064, 32_768, 65_536, 65_536 + 2048, 131_072])('agree with zlib around %d bytes', (size) => {
    for (const length of [size - 1, size, size + 1, size + 16]) {
      const [crc, adler] = [new CRC32(), new Adler32()];
      crc.update(data, 3, length);
      adler.update(data, 3, length);
      const piece = data.subarray(3, 3 + length);
      expect([crc.getValue(), adler.getValue()]).toEqual([zlib.crc32(piece), adlerOf(piece)]);
    }
  });

  it('keep apart the short updates of checksums that are used in any order', () => {
    const random = new Random(2);
    const sums = [CRC32, CRC32, Adler32].map((Class) => ({ checksum: new Class(), length: 0 }));
    let sum = sums[0];
    for (let step = 0; step < 1000; step++) {
      if (random.oneIn(6)) sum = random.pick(sums);
      const length = random.size(40_000);
      if (sum.length + length > data.length || random.oneIn(40)) {
        sum.checksum.reset();
        sum.length = 0;
      }
      sum.checksum.update(data, sum.length, length);
      sum.length += length;
      if (!random.oneIn(10)) continue;
      const { checksum, length: total } = random.pick(sums);
      const whole = data.subarray(0, total);
      expect(checksum.getValue()).toBe(checksum instanceof CRC32 ? zlib.crc32(whole) : adlerOf(whole));
    }
  });
});
