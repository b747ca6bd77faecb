import { execFileSync } from 'node:child_process';
import path from 'node:path';
import zlib from 'node:zlib';
import { deflate, Deflater, deflateRaw, gzip } from 'jinflate';
import { findProgram, needing } from '../../tools/shared/programs.js';
import { Random } from '../../tools/shared/random.js';
import { sizeRatio, WEAK_SHAPES } from '../../tools/shared/weak-shapes.js';
import { expectBytes, join, noise, prose } from '../support/streams.js';
import { A, allInputs, blockTypesOf, feed, fieldsOf, finish, hex, inputNamed } from './support.js';

const { SYNC_FLUSH, FULL_FLUSH, FILTERED, HUFFMAN_ONLY } = Deflater;
const CUT_SHORT = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
const SEGMENT = 131070;
const LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

describe('the inputs that break encoders', () => {
  // Each input at level 1, at 6 and at one more, which goes round.
  let members, plain;
  beforeAll(() => {
    const cases = allInputs().flatMap(({ data }, i) => [1, 6, i % 10].map((level) => ({ data, level })));
    members = join(...cases.map(({ data, level }) => gzip(data, { level })));
    plain = join(...cases.map(({ data }) => data));
  });
  const run = (program, ...args) => execFileSync(program, args, { input: members, maxBuffer: Infinity });

  it('come back by node:zlib', () => expectBytes(zlib.gunzipSync(members), plain));

  const gzipProgram = findProgram('gzip');
  needing(it, gzipProgram)('come back by gzip(1)', () => expectBytes(run(gzipProgram, '-d'), plain));

  const java = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin/java') : findProgram('java');
  needing(it, java)('come back by the JDK', () => expectBytes(run(java, path.join(__dirname, 'Gunzip.java')), plain));
});

describe('what broke published compressors', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('a sync flush after a block that ends at bit %i', (bit) => {
    const data = inputNamed(`ends-at-bit-${bit}`);
    const deflater = new Deflater(6, true);
    const flushed = feed(deflater, data, SYNC_FLUSH);
    const whole = join(flushed, finish(deflater, A));
    const [end] = fieldsOf(whole, 'end of block');
    expect((end.bit + end.bitCount) % 8).toBe(bit);
    expect(hex(flushed)).toMatch(/0000ffff$/);
    expectBytes(zlib.inflateRawSync(flushed, CUT_SHORT), data);
    expectBytes(zlib.inflateRawSync(whole), join(data, A));
  });

  it.each([1, 3, 6])('no match reaches before the first byte of a stream, or a full flush, at level %i', (level) => {
    // Each follows the same bytes in the workspace. In the last two, all but the start of a later match does.
    const inputs = [inputNamed('zeros-first'), prose(20_000), join('bcdefgh-abc-XYZabcdefgh'), join('efgh-abcdefgh')];
    for (const data of inputs) {
      const deflater = new Deflater(level, true);
      feed(deflater, join(data.subarray(0, 5000), 'abcd'), FULL_FLUSH);
      expectBytes(zlib.inflateRawSync(finish(deflater, data)), data);
      deflater.reset();
      const start = feed(deflater, data.subarray(0, 3), SYNC_FLUSH);
      expectBytes(zlib.inflateRawSync(join(start, finish(deflater, data.subarray(3)))), data);
    }
  });

  it.each([0, 1, 6])('no byte of a dictionary gets into a stored block at level %i', (level) => {
    const data = noise(3000, 2);
    for (const dictionary of [noise(100), noise(40_000)]) {
      const compressed = deflateRaw(data, { level, dictionary });
      expect(blockTypesOf(compressed)).toEqual([0]);
      expectBytes(zlib.inflateRawSync(compressed), data);
    }
    const deflater = new Deflater(level, true);
    const first = feed(deflater, A, SYNC_FLUSH);
    deflater.setDictionary(noise(100));
    expectBytes(zlib.inflateRawSync(join(first, finish(deflater, data))), join(A, data));
  });

  /** The depth of a Huffman tree with no limit, the shallowest where weights tie. */
  function depthWithoutLimit(symbols) {
    const counts = new Map();
    for (const symbol of symbols) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    const trees = [...counts.values()].map((weight) => ({ weight, depth: 0 }));
    while (trees.length > 1) {
      const [a, b] = trees.sort((x, y) => x.weight - y.weight || x.depth - y.depth).splice(0, 2);
      trees.push({ weight: a.weight + b.weight, depth: 1 + Math.max(a.depth, b.depth) });
    }
    return trees[0].depth;
  }

  it('Fibonacci counts of literals get codes of 15 bits, and no more', () => {
    const data = inputNamed('long-literal-codes');
    const compressed = deflateRaw(data);
    expect(depthWithoutLimit([...data, 256])).toBeGreaterThan(15);
    expect(fieldsOf(compressed, 'literal/length code', 'match').map(({ text }) => text)).toEqual([
      'complete: 74 symbols, up to 15 bits',
    ]);
    expectBytes(zlib.inflateRawSync(compressed), data);
  });

  it('Fibonacci counts of code lengths get codes of 7 bits in the header, and no more', () => {
    const data = inputNamed('long-header-codes');
    const compressed = deflateRaw(data);
    const [code, ...others] = fieldsOf(compressed, 'code-length code');
    const sent = fieldsOf(compressed, 'code length').filter(({ bit }) => bit >= code.bit);
    expect(depthWithoutLimit(sent.map(({ text }) => /symbol (1[678])\)/.exec(text)?.[1] ?? `${parseInt(text)}`))).toBe(
      8,
    );
    expect([code.text, others]).toEqual([expect.stringMatching(/^complete.* up to 7 bits$/), []]);
    expectBytes(zlib.inflateRawSync(compressed), data);
  });

  it('Fibonacci counts of distances get codes short enough to write with 13 extra bits', () => {
    const counts = [1, 1];
    while (counts.length < 16) counts.push(counts.at(-1) + counts.at(-2));
    // The rarest distances are the longest. Each match is five bytes, and five bytes of noise follow.
    const distances = counts.flatMap((count, i) => Array(count).fill(Math.round(30_000 / Math.SQRT2 ** i)));
    const data = noise(32768 + 10 * distances.length);
    distances.forEach((_, i) => {
      const position = 32768 + 10 * i;
      const from = position - distances[(i * 1009) % distances.length];
      data.copyWithin(position, from, from + 5);
    });
    const [dictionary, rest] = [data.subarray(0, 32768), data.subarray(32768)];
    const compressed = deflateRaw(rest, { dictionary, level: 9 });
    expectBytes(zlib.inflateRawSync(compressed, { dictionary }), rest);
    const stored = join(Buffer.of(0, 0, 0x80, 0xff, 0x7f), dictionary);
    expect(fieldsOf(join(stored, compressed), 'distance code').map(({ text }) => text)).toContainEqual(
      expect.stringMatching(/up to 11 bits$/),
    );
  });
});

describe('one stream among others', () => {
  const data = join(prose(30_000), noise(500), prose(300, 2));

  it.each([1, 2, 6])('gives the same bytes whatever was compressed before, at level %i', (level) => {
    for (const plain of [data, data.subarray(0, 1003), inputNamed('zeros-last')]) {
      const first = deflateRaw(plain, { level });
      // The same bytes, and more of them: what lies past the end would make its last match longer.
      for (const before of [join(plain, plain), Buffer.alloc(40_000), join('x', plain)]) {
        deflateRaw(before, { level: 7 - level });
        expectBytes(deflateRaw(plain, { level }), first);
      }
    }
  });

  it.each([1, 6])('gives the same bytes when it loses the workspace with a block open, at level %i', (level) => {
    // The first segment ends in a short block of noise, which must still be stored. The second is all one open block.
    const plain = join(prose(SEGMENT - 6000), noise(40_000), Buffer.alloc(2 * SEGMENT, 'abc'), noise(300));
    const [ours, other] = [new Deflater(level, true), new Deflater(6, true)];
    const pieces = [];
    for (let start = 0; start < plain.length; start += 50_000) {
      pieces.push(feed(ours, plain.subarray(start, start + 50_000)));
      feed(other, noise(3000, start), SYNC_FLUSH);
    }
    const compressed = join(...pieces, finish(ours));
    expectBytes(zlib.inflateRawSync(compressed), plain);
    expectBytes(compressed, deflateRaw(plain, { level }));
  });

  it.each([1, 3])('gives the same bytes when it loses the workspace after a greedy segment, at level %i', (level) => {
    const parts = [prose(20_000), prose(3000), prose(20_000, 2), prose(20_000)];
    const [alone, interrupted] = [() => {}, () => deflateRaw(A)].map((between) => {
      const deflater = new Deflater(level, true);
      return join(...parts.map((part) => (between(), feed(deflater, part, SYNC_FLUSH))), finish(deflater));
    });
    expectBytes(zlib.inflateRawSync(alone), join(...parts));
    expectBytes(interrupted, alone);
  });

  it.each([1, 2, 3, 4, 5, 6])('is not disturbed by another that overflows the stack (%i)', (callsLeft) => {
    const data = prose(60_000);
    const [first, second] = [data.subarray(0, 40_000), data.subarray(20_000)];
    const deflater = new Deflater();
    const flushed = feed(deflater, first, SYNC_FLUSH);
    // Where a real overflow strikes depends on the engine. The steps of taking the workspace call `Math.max`.
    const { max } = Math;
    const spy = jest.spyOn(Math, 'max').mockImplementation((...values) => {
      if (--callsLeft === 0) throw new RangeError('overflow');
      return max(...values);
    });
    try {
      expect(() => deflateRaw(A)).toThrow('overflow');
    } finally {
      spy.mockRestore();
    }
    deflateRaw(A);
    expectBytes(zlib.inflateSync(join(flushed, finish(deflater, second))), join(first, second));
  });

  it('is not disturbed by an array whose getters and methods compress', () => {
    class Meddling extends Uint8Array {}
    for (const name of ['buffer', 'byteOffset', 'length', 'subarray', 'set']) {
      Object.defineProperty(Meddling.prototype, name, {
        get() {
          deflateRaw('SECRET'.repeat(9));
          return Reflect.get(Uint8Array.prototype, name, this);
        },
      });
    }
    const plain = prose(SEGMENT + 100);
    const expected = deflate(plain, { level: 1, dictionary: A });
    expectBytes(deflate(new Meddling(plain), { level: 1, dictionary: new Meddling(A) }), expected);
    const deflater = new Deflater(1);
    const output = new Meddling(expected.length);
    deflater.setDictionary(new Meddling(A));
    deflater.setInput(new Meddling(plain));
    deflater.finish();
    deflater.deflate(output);
    expectBytes(new Uint8Array(output), expected);
  });
});

describe('blocks', () => {
  it('are stored, fixed or dynamic, whichever is shortest', () => {
    expect([noise(500), A, prose(5000)].map((data) => blockTypesOf(deflateRaw(data)))).toEqual([[0], [1], [2]]);
  });

  it('are never longer than in the forms that were not chosen, where those come close', () => {
    const types = new Set();
    for (let length = 1; length < 150; length++) {
      for (const data of [noise(length, length), noise(length, length).map((byte) => 140 + (byte & 15))]) {
        const compressed = deflateRaw(data, { strategy: HUFFMAN_ONLY });
        const fixedBits = data.reduce((bits, byte) => bits + (byte < 144 ? 8 : 9), 3 + 7);
        expect(compressed.length).toBeLessThanOrEqual(Math.min(5 + length, Math.ceil(fixedBits / 8)));
        // zlib, with the same symbols, weighs its dynamic block exactly too.
        expect(compressed.length).toBeLessThanOrEqual(zlib.deflateRawSync(data, { strategy: HUFFMAN_ONLY }).length + 1);
        types.add((compressed[0] >> 1) & 3);
      }
    }
    expect(types.size).toBe(3);
  });

  it('end where the data changes, and not before', () => {
    expect(blockTypesOf(deflateRaw(join(prose(30_000), noise(20_000), prose(20_000, 2))))).toContain(0);
    expect(blockTypesOf(deflateRaw(noise(20_000).map((byte) => byte & 63)))).toEqual([2]);
  });

  it('go on from one segment to the next, so that a long run costs no more than its matches', () => {
    const run = inputNamed('long-run');
    expect(deflateRaw(run).length).toBeLessThan(zlib.deflateRawSync(run).length * 1.02);
  });

  it.each([0, 1, 6, 9])('add less to noise than those of zlib, at level %i', (level) => {
    const data = inputNamed('noise-131071');
    expect(deflateRaw(data, { level }).length).toBeLessThanOrEqual(data.length + 15);
    expect(deflateRaw(data.subarray(0, 65498), { level })).toHaveLength(65503);
  });
});

describe('levels and strategies', () => {
  const data = prose(40_000);
  const lengthsOf = (options) =>
    fieldsOf(deflateRaw(data.subarray(0, 17_000), options), 'match').map(({ outputSize }) => outputSize);

  it('give smaller output at each level, within 2% of that of node:zlib', () => {
    const sizes = LEVELS.map((level) => deflateRaw(data, { level }).length);
    expect(sizes).toEqual([...sizes].sort((a, b) => b - a));
    for (const level of LEVELS) expect(sizes[level]).toBeLessThan(1.02 * zlib.deflateRawSync(data, { level }).length);
  });

  it.each([
    ['Flat RGBA', 1, 200_000],
    ['One random block, repeated', 3, 100_000],
    ['DNA', 6, 100_000],
    ['Float64 prices', 9, 100_000],
  ])('come within 3%% of node:zlib on a weak shape: %s, at level %i', (name, level, size) => {
    const data = WEAK_SHAPES[name](new Random(1), size);
    const compressed = deflateRaw(data, { level });
    expectBytes(zlib.inflateRawSync(compressed), data);
    expect(sizeRatio(compressed.length, zlib.deflateRawSync(data, { level }).length, size)).toBeLessThan(1.03);
  });

  it.each([1, 6])('leave out short matches with FILTERED, and all with HUFFMAN_ONLY, at level %i', (level) => {
    expect(Math.min(...lengthsOf({ level }))).toBe(4);
    expect(Math.min(...lengthsOf({ level, strategy: FILTERED }))).toBe(6);
    expect(lengthsOf({ level, strategy: HUFFMAN_ONLY })).toEqual([]);
  });

  it('look past a near match for a longer one, also where the links have just been made', () => {
    const [head, rest] = [noise(200, 2), noise(50, 3)];
    // Links are made for 2,048 positions at a time, and the last copy starts at the last of those.
    const data = join(head, rest, head, Buffer.alloc(2047 - 450), head, rest);
    const [last] = fieldsOf(deflateRaw(data), 'match').slice(-1);
    expect([last.outputOffset, last.outputSize]).toEqual([2047, 250]);
  });

  it.each([1, 6])('find a match 32 KiB back, also in a dictionary and after a sync flush, at level %i', (level) => {
    const window = noise(32768);
    expect(deflateRaw(window, { level, dictionary: join(A, window) }).length).toBeLessThan(400);
    const deflater = new Deflater(level, true);
    feed(deflater, window, SYNC_FLUSH);
    expect(finish(deflater, window).length).toBeLessThan(400);
  });
});
