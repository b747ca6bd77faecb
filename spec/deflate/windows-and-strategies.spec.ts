import zlib from 'node:zlib';
import { Compressor, deflate, deflateRaw, gzip, writeZip } from 'jinflate';
import { assertKeepsRules } from '../../tools/shared/many-streams.js';
import { expectBytes, join, noise, prose } from '../support/streams.js';
import { A, blockTypesOf, fieldsOf } from './support.js';

const { Z_RLE, Z_FIXED } = zlib.constants;

/** Raw data for `data`, by each parser: greedy, lazy, and that of flushed messages. */
function byEachParser(data, options) {
  const chunks = [];
  const compressor = new Compressor('deflate-raw', (chunk) => chunks.push(chunk), options);
  for (let start = 0; start < data.length; start += 2000) {
    compressor.push(data.subarray(start, start + 2000));
    compressor.flush();
  }
  compressor.end();
  return [deflateRaw(data, { ...options, level: 1 }), deflateRaw(data, options), join(...chunks)];
}

describe('windowBits', () => {
  it.each([8, 10, 11, 12, 13, 14])('lets a match reach as far as a window of %i bits, and no further', (windowBits) => {
    const size = 2 ** windowBits;
    // Each block of noise comes again at the window's size, or one byte beyond it.
    const again = (distance, seed) => join(noise(30, seed), Buffer.alloc(distance - 30, seed), noise(30, seed));
    const data = join(Buffer.alloc(17_000), A, again(size, 1), again(size + 1, 2), A);
    for (const compressed of byEachParser(data, { windowBits })) {
      assertKeepsRules('deflate-raw', compressed, { windowBits });
      expect(fieldsOf(compressed, 'match').some(({ text }) => text.includes(`distance ${size} `))).toBe(true);
      expectBytes(zlib.inflateRawSync(compressed, { windowBits, chunkSize: 64 }), data);
    }
  });

  it("is in zlib's header, as node:zlib writes it", () => {
    for (let windowBits = 8; windowBits <= 15; windowBits++) {
      for (let strategy = 0; strategy <= 4; strategy++) {
        const options = { windowBits, strategy };
        expectBytes(deflate(A, options).subarray(0, 2), zlib.deflateSync(A, options).subarray(0, 2));
      }
    }
  });

  it('takes 8 for 9, and ignores the sign for raw data alone', () => {
    const data = prose(3000);
    expectBytes(deflate(data, { windowBits: 8 }), deflate(data, { windowBits: 9 }));
    expectBytes(deflateRaw(data, { windowBits: -10 }), deflateRaw(data, { windowBits: 10 }));
    for (const compress of [deflate, gzip]) {
      expect(() => compress(A, { windowBits: -15 })).toThrow('windowBits -15 is not supported: use deflateRaw');
    }
    for (const windowBits of [-16, -7, 0, NaN, '10', '-10']) {
      expect(() => deflateRaw(A, { windowBits })).toThrow(/^windowBits .* is not supported: use 9 to 15$/);
    }
  });
});

describe("zlib's other strategies", () => {
  const data = join(prose(2500), 'aaaa', Buffer.alloc(17_000), 'bbb', noise(300));

  it.each([Z_RLE, Z_FIXED])('keep the rule of %i, at about the size that node:zlib has', (strategy) => {
    for (const compressed of byEachParser(data, { strategy })) {
      assertKeepsRules('deflate-raw', compressed, { strategy });
      expectBytes(zlib.inflateRawSync(compressed), data);
    }
    expect(deflateRaw(data, { strategy }).length).toBeLessThan(1.02 * zlib.deflateRawSync(data, { strategy }).length);
  });

  it('still store noise with Z_FIXED, and take a run of three with Z_RLE', () => {
    expect(blockTypesOf(deflateRaw(noise(500), { strategy: Z_FIXED }))).toEqual([0]);
    const matches = fieldsOf(deflateRaw('aaaabbb', { strategy: Z_RLE }), 'match');
    expect(matches.map(({ outputSize }) => outputSize)).toEqual([3]);
  });

  it.each([{ strategy: Z_RLE }, { strategy: Z_FIXED, windowBits: 9 }])('reach the entries of a zip: %j', (options) => {
    expect(Buffer.from(writeZip([['a', data]], options)).includes(Buffer.from(deflateRaw(data, options)))).toBe(true);
    expect(() => writeZip([], { strategy: 5 })).toThrow('strategy');
    expect(() => writeZip([], { windowBits: 16 })).toThrow('windowBits');
  });
});
