import zlib from 'node:zlib';
import { Compressor, Deflater, deflateRaw } from 'jinflate';
import * as chains from '../../src/deflate/core/hash-chains.js';
import { expectBytes, join, noise, prose } from '../support/streams.js';
import { A, feed, finish } from './support.js';

const { NO_FLUSH, SYNC_FLUSH, FULL_FLUSH } = Deflater;

describe('a stream of flushed messages', () => {
  const text = prose(10_000);
  const messagesOf = (data, size) =>
    Array.from({ length: Math.ceil(data.length / size) }, (_, i) => data.subarray(i * size, (i + 1) * size));
  const primed = () => {
    const deflater = new Deflater(6, true);
    return { deflater, start: feed(deflater, text.subarray(0, 2000), SYNC_FLUSH) };
  };

  it('does not link its history again when another stream has run', () => {
    const deflaters = [primed().deflater, primed().deflater];
    const spy = jest.spyOn(chains, 'linkPositions');
    for (const message of messagesOf(text.subarray(0, 2000), 200)) {
      for (const deflater of deflaters) feed(deflater, message, SYNC_FLUSH);
    }
    expect(spy).not.toHaveBeenCalled();
    deflateRaw(A);
    expect(spy).toHaveBeenCalled();
    spy.mockRestore();
  });

  it('still finds matches 32 KiB back once its history has slid', () => {
    const deflater = new Deflater(6, true);
    const data = Buffer.alloc(4 * 32768, noise(32768));
    const pieces = messagesOf(data, 4096).map((message) => feed(deflater, message, SYNC_FLUSH));
    expectBytes(zlib.inflateRawSync(join(...pieces, finish(deflater))), data);
    expect(Math.max(...pieces.slice(8).map(({ length }) => length))).toBeLessThan(100);
  });

  it('has the same bytes among others, through long messages, open blocks, dictionaries and full flushes', () => {
    const parts = [
      [text.subarray(0, 3000), SYNC_FLUSH],
      [text.subarray(100, 300), SYNC_FLUSH],
      [text.subarray(0, 9000), SYNC_FLUSH],
      [text.subarray(8000, 8300), SYNC_FLUSH],
      // A segment ends in this, and leaves its block open.
      [Buffer.alloc(131_070, text.subarray(0, 500)), NO_FLUSH],
      [text.subarray(0, 700), SYNC_FLUSH],
      [text.subarray(0, 700), FULL_FLUSH],
      [text.subarray(0, 1500), SYNC_FLUSH],
      [text.subarray(1000, 2000), SYNC_FLUSH],
    ];
    const [alone, amongOthers] = [() => {}, () => deflateRaw(text.subarray(0, 4000))].map((between) => {
      const deflater = new Deflater(6, true);
      const pieces = parts.map(([data, flush]) => (between(), feed(deflater, data, flush)));
      between();
      deflater.setDictionary(noise(500));
      between();
      return [join(...pieces), join(feed(deflater, noise(500), SYNC_FLUSH), finish(deflater, text.subarray(0, 900)))];
    });
    expect(amongOthers).toEqual(alone);
    const before = join(...parts.map(([data]) => data));
    expectBytes(zlib.inflateRawSync(alone[0], { finishFlush: SYNC_FLUSH }), before);
    const dictionary = join(before, noise(500));
    expectBytes(zlib.inflateRawSync(alone[1], { dictionary }), join(noise(500), text.subarray(0, 900)));
    expect(alone[1].length).toBeLessThan(60);
  });

  it('finds the matches of its first message in a dictionary', () => {
    const chunks = [];
    const options = { dictionary: noise(5000) };
    const compressor = new Compressor('deflate-raw', (chunk) => chunks.push(chunk), options);
    compressor.push(noise(200));
    compressor.flush();
    compressor.end();
    expectBytes(zlib.inflateRawSync(join(...chunks), options), noise(200));
    expect(join(...chunks).length).toBeLessThan(20);
  });

  it('writes a tiny block stored, fixed or dynamic, whichever is shortest', () => {
    const { deflater, start } = primed();
    const messages = [noise(200), A, noise(200).map((byte) => 200 + (byte & 15)), A];
    const pieces = messages.map((message) => feed(deflater, message, SYNC_FLUSH));
    const whole = join(start, ...pieces, finish(deflater));
    expect(pieces.map(([first]) => (first >> 1) & 3)).toEqual([0, 1, 2, 1]);
    expectBytes(zlib.inflateRawSync(whole), join(text.subarray(0, 2000), ...messages));
  });
});
