import zlib from 'node:zlib';
import { Deflater, deflateRaw } from 'jinflate';
import { Chain, dropLinks, linkPositions } from '../../../src/deflate/core/hash-chains.js';
import { expectBytes, join, prose } from '../../support/streams.js';
import { feed, finish } from '../support.js';

const origin = () => linkPositions(0, 0);

describe('the serial numbers in the hash chains', () => {
  it.each([1, 2, 6])('start again in mid-stream with no change to the bytes, at level %i', (level) => {
    // The text at the end was last seen more than a window ago, so only stale entries know its hashes.
    const data = join(prose(2000, 2), Buffer.alloc(280_000, prose(9000)), prose(2000, 2));
    const expected = deflateRaw(data, { level });
    // Taking the workspace moves them on by a window, and so does a greedy segment. The slide takes them over.
    dropLinks(Chain.MaxOrigin - origin() - (level < 4 ? 2 : 1) * 163_838 - 10);
    expectBytes(deflateRaw(data, { level }), expected);
    expect(origin()).toBeLessThan(1_000_000);
  });

  it('leave no stale entry once a stream passes 2^31 and 2^32 bytes', () => {
    const text = prose(20_000);
    const filler = Buffer.alloc(1 << 24);
    const sink = Buffer.alloc(1 << 18);
    const deflater = new Deflater(6, true);
    const first = feed(deflater, text, Deflater.SYNC_FLUSH);
    for (const position of [2 ** 31, 2 ** 32]) {
      // Storing is the quick way there. The text then lies where its old entries would point, if positions wrapped.
      deflater.setLevel(0);
      for (let left; (left = position - deflater.getBytesRead()) > 0;) {
        deflater.setInput(filler, 0, Math.min(left, filler.length));
        while (deflater.deflate(sink, 0, sink.length, Deflater.SYNC_FLUSH) > 0);
      }
      deflater.setLevel(6);
      const plain = join('.'.repeat(99), text);
      const compressed = feed(deflater, plain, Deflater.SYNC_FLUSH);
      expectBytes(zlib.inflateRawSync(compressed, { finishFlush: zlib.constants.Z_SYNC_FLUSH }), plain);
      expect(compressed.length).toBeLessThan(first.length + 20);
      expect(deflater.getTotalIn()).toBe((position + plain.length) | 0);
    }
    finish(deflater);
    expect([deflater.getBytesWritten() > 2 ** 32, deflater.getTotalOut() < 1e6]).toEqual([true, true]);
  });
});
