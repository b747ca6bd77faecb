import zlib from 'node:zlib';
import { Inflater, inflateRaw } from 'jinflate';
import { Table } from '../../../src/inflate/core/table-layout.js';
import { deflate, LAST } from '../../../tools/shared/builder/deflate.js';
import { largestTable } from '../../../tools/shared/builder/largest-table.js';
import { Random } from '../../../tools/shared/random.js';
import { randomDeflate } from '../../../tools/shared/random-deflate.js';

describe('streams that share the workspace', () => {
  it.each([2, 3, 5])('give their own bytes when %d are read in any order, and others start and end', (count) => {
    const random = new Random(count);
    const samples = Array.from({ length: 12 }, () => randomDeflate(random, 3000));
    const open = () => ({ ...random.pick(samples), inflater: new Inflater(true), read: 0, written: 0 });
    const streams = Array.from({ length: count }, open);
    const buffer = Buffer.alloc(70_000);
    let finished = 0;
    while (finished < 40) {
      const index = random.below(count);
      const stream = streams[index];
      if (stream.inflater.needsInput()) {
        const length = Math.min(random.size(3000), stream.data.length - stream.read);
        stream.inflater.setInput(stream.data, stream.read, length);
        stream.read += length;
      }
      const length = stream.inflater.inflate(buffer, 0, random.size(buffer.length));
      const expected = stream.plain.subarray(stream.written, stream.written + length);
      if (!expected.equals(buffer.subarray(0, length))) throw new Error(`Wrong bytes after ${stream.written}`);
      stream.written += length;
      if (stream.inflater.finished()) {
        expect(stream.written).toBe(stream.plain.length);
        finished++;
      }
      if (stream.inflater.finished() || random.oneIn(500)) streams[index] = open();
    }
  });

  it("give their own bytes when many take turns with node:zlib's messages, short and long", () => {
    const random = new Random(2);
    const streams = Array.from({ length: 8 }, () => ({
      words: Array.from({ length: 3000 }, () => random.bytes(3 + random.size(300))),
      history: Buffer.alloc(0),
      inflater: new Inflater(true),
    }));
    for (let turn = 0; turn < 1500; turn++) {
      const stream = random.pick(streams);
      const { words, history, inflater } = stream;
      const message = Buffer.concat(Array.from({ length: random.oneIn(40) ? 500 : 5 }, () => random.pick(words)));
      const isDictionary = random.oneIn(100);
      stream.history = Buffer.concat([history, message]).subarray(-32768);
      if (isDictionary) {
        inflater.setDictionary(message);
        continue;
      }
      const output = Buffer.alloc(message.length + 1);
      inflater.setInput(
        zlib.deflateRawSync(message, { dictionary: history, finishFlush: zlib.constants.Z_SYNC_FLUSH }),
      );
      if (!message.equals(output.subarray(0, inflater.inflate(output)))) throw new Error(`Wrong bytes in turn ${turn}`);
    }
  });

  it.each([1, 300, 32767, 32768])('reach back to their first byte and no further, after a pause at %d', (length) => {
    const plain = new Random(length).bytes(length);
    const afterPause = (distance) => {
      const inflaters = Array.from({ length: 3 }, () => new Inflater(true));
      inflaters.forEach((inflater, i) => inflater.setDictionary(i ? Buffer.alloc(32768, 'secret') : plain));
      const output = Buffer.alloc(258);
      inflaters[0].setInput(deflate().fixed(LAST).match(258, distance).end().build().bytes);
      inflaters[0].inflate(output);
      return output;
    };
    expect(afterPause(length)).toEqual(Buffer.alloc(258, plain));
    if (length < 32768) expect(() => afterPause(length + 1)).toThrow('invalid distance too far back');
  });

  // Where a real overflow strikes depends on the engine. Taking the workspace and decoding both call these.
  it.each(['min', 'max'])('are not disturbed by another that overflows the stack in Math.%s', (name) => {
    const random = new Random(1);
    const words = Array.from({ length: 500 }, () => random.below(1e9));
    const plain = Buffer.from(Array.from({ length: 9000 }, () => random.pick(words)).join());
    const packed = zlib.deflateRawSync(plain);
    const original = Math[name];
    for (let failingCall = 1, hasFailed = true; hasFailed; failingCall++) {
      const paused = [1000, 40_000].map((length) => {
        const [inflater, output] = [new Inflater(true), Buffer.alloc(plain.length)];
        inflater.setInput(packed);
        return { inflater, output, length: inflater.inflate(output, 0, length) };
      });
      let calls = 0;
      Math[name] = (...values) => {
        if (++calls === failingCall) throw new RangeError('overflow');
        return original(...values);
      };
      try {
        inflateRaw(packed);
        hasFailed = false;
      } catch (error) {
        if (error.message !== 'overflow') throw error;
      } finally {
        Math[name] = original;
      }
      expect(hasFailed || failingCall > 1).toBe(true);
      expect(plain.equals(inflateRaw(packed))).toBe(true);
      for (const { inflater, output, length } of paused) {
        inflater.inflate(output, length, plain.length - length);
        expect(plain.equals(output)).toBe(true);
      }
    }
  });

  it("never lets a match reach another stream's output", () => {
    inflateRaw(zlib.deflateRawSync('secret'.repeat(10_000)));
    const { bytes } = deflate().fixed(LAST).literals('a').match(5, 2).noise(40).end().build();
    expect(() => inflateRaw(bytes)).toThrow('invalid distance too far back');
  });

  it("runs none of the code of an array's subclass while it decodes", () => {
    const calls = [];
    class Spy extends Uint8Array {}
    for (const name of ['buffer', 'byteOffset', 'length', 'set', 'subarray']) {
      Object.defineProperty(Spy.prototype, name, {
        get() {
          if (/DeflateDecoder|crc32|adler32/.test(new Error().stack)) calls.push(name);
          return Reflect.get(Uint8Array.prototype, name, this);
        },
      });
    }
    const plain = new Random(1).bytes(20_000);
    const [input, output] = [new Spy(zlib.deflateSync(plain)), new Spy(plain.length)];
    const inflater = new Inflater();
    inflater.setInput(input);
    expect(inflater.inflate(output)).toBe(plain.length);
    expect(calls).toEqual([]);
    expect(plain.equals(output)).toBe(true);
  });
});

describe('the decoding tables', () => {
  it('have the sizes that a search of all complete codes finds', () => {
    expect(largestTable(288, Table.LiteralRootBits).entries).toBe(Table.LiteralSize);
    expect(largestTable(32, Table.DistanceRootBits).entries).toBe(Table.DistanceSize);
  });

  it('give the same output and input counts for any size of read when literals are paired', () => {
    const random = new Random(7);
    const plain = Buffer.from(random.bytes(3000).map((byte) => byte & 3));
    const builder = deflate().dynamic({
      literals: Object.assign(Array(257).fill(0), { 0: 2, 1: 2, 2: 2, 3: 3, 256: 3 }),
    });
    const { bytes } = builder.literals(plain).end().fixed(LAST).end().build();
    const readsOf = (size) => {
      const inflater = new Inflater(true);
      const output = Buffer.alloc(plain.length + size);
      const used = new Map();
      inflater.setInput(bytes);
      for (let at = 0; !inflater.finished(); used.set(at, inflater.getBytesRead())) {
        at += inflater.inflate(output, at, size);
      }
      expect(plain.equals(output.subarray(0, plain.length))).toBe(true);
      return used;
    };
    // A read of one byte never enters the fast loop, so it takes a literal at a time.
    const singly = readsOf(1);
    for (const size of [5, 6, 7, 8, 9, 10, 11, 100])
      for (const [at, used] of readsOf(size)) expect(used).toBe(singly.get(at));
  });
});
