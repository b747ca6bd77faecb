// The same calls on a synchronous class and on its asynchronous twin.
import fc from 'fast-check';
import {
  AsyncGZIPInputStream,
  AsyncInflaterInputStream,
  ByteArrayInputStream,
  ByteArrayOutputStream,
  GZIPInputStream,
  Inflater,
  InflaterInputStream,
} from 'jinflate';
import { Random } from '../../tools/shared/random.js';
import { gzipSample, rawSample, withTrailingData, zlibSample } from '../../tools/shared/samples.js';
import { cut, sourceOf } from '../async/support.js';
import { flipped, join, text } from '../support/streams.js';
import { runs } from './arbitraries.js';

/** Each takes a stream and a count. A longer `read` is left out, since how much it gives depends on the buffers. */
const CALLS = {
  read: (stream) => stream.read(),
  'read into a range': async (stream, n) => {
    const b = new Uint8Array(3);
    return [await stream.read(b, n & 1, 1), ...b];
  },
  readNBytes: async (stream, n) => text(await stream.readNBytes(n)),
  'readNBytes into a range': async (stream, n) => {
    const b = new Int8Array(200);
    return [await stream.readNBytes(b, 1, n), text(b)];
  },
  readAllBytes: async (stream) => text(await stream.readAllBytes()),
  skip: (stream, n) => stream.skip(n),
  'skip a bigint': (stream, n) => stream.skip(BigInt(n)),
  'skip all': (stream) => stream.skip(Infinity),
  skipNBytes: (stream, n) => stream.skipNBytes(n),
  transferTo: async (stream) => {
    const out = new ByteArrayOutputStream();
    return [await stream.transferTo(out), text(out.toByteArray())];
  },
  getTotalOut: (stream) => stream.getTotalOut(),
  reset: (stream) => stream.reset(),
  close: (stream, n) => (n % 4 === 0 ? stream.close() : stream.markSupported()),
};

const GZIP_CALLS = {
  getHeader: (stream) => stream.getHeader(),
  nextMember: (stream) => stream.nextMember(),
  resetInflater: (stream) => stream.resetInflater(),
  'read to the end': async (stream) => [await stream.skip(Infinity), stream.available(), stream.getBytesConsumed()],
};

const INFLATER_CALLS = {
  'read to the end and reset': async (stream) => [
    await stream.skip(Infinity),
    stream.available(),
    stream.resetInflater(),
  ],
};

/** Faults inside a body are left out too: there the Java classes lose the bytes of the failing call, as the JDK does. */
function gzipTwins(random, chunks) {
  const whole = gzipSample(random, 60).data;
  const padded = join(whole, Buffer.alloc(3), whole);
  const data = random.pick([withTrailingData(random, whole), padded, flipped(whole, -6), cutShort(random, whole)]);
  const options = {
    trailingData: random.pick(['lenient', 'gzip', 'strict']),
    concatenated: random.oneIn(2),
    maxOutputBytes: random.oneIn(5) ? random.below(200) : undefined,
  };
  return [
    () => new GZIPInputStream(new ByteArrayInputStream(data), random.size(600), options),
    async () => {
      const stream = new AsyncGZIPInputStream(chunks(data), options);
      await stream.getHeader();
      return stream;
    },
  ];
}

function inflaterTwins(random, chunks) {
  const isRaw = random.oneIn(2);
  const whole = join(...[0, 1].map(() => (isRaw ? rawSample : zlibSample)(random, 60).data));
  const data = random.oneIn(3) ? cutShort(random, whole) : whole;
  const options = { maxOutputBytes: random.oneIn(5) ? random.below(200) : undefined };
  return [
    () => new InflaterInputStream(new ByteArrayInputStream(data), new Inflater(isRaw), random.size(600), options),
    () => new AsyncInflaterInputStream(chunks(data), new Inflater(isRaw), options),
  ];
}

const cutShort = (random, data) => data.subarray(0, random.below(data.length));

/** The result of each call, or the name of its error. */
async function answersOf(open, calls) {
  const answers = [];
  const attempt = async (action) => {
    try {
      return await action();
    } catch (error) {
      return `threw ${error.name}`;
    }
  };
  const stream = await attempt(open);
  if (typeof stream === 'string') return [stream];
  for (const [call, n] of calls) answers.push(await attempt(() => call(stream, n)));
  return answers;
}

describe.each([
  ['GZIPInputStream', gzipTwins, { ...CALLS, ...GZIP_CALLS }],
  ['InflaterInputStream', inflaterTwins, { ...CALLS, ...INFLATER_CALLS }],
])('%s and its asynchronous twin', (_, makeTwins, table) => {
  it('give the same answers and errors to the same calls', async () => {
    const seen = new Set();
    const call = fc.tuple(fc.constantFrom(...Object.keys(table)), fc.integer({ min: -1, max: 210 }));
    const property = fc.asyncProperty(fc.nat(), fc.array(call, { maxLength: 12 }), async (seed, named) => {
      const random = new Random(seed);
      const [plain, twin] = makeTwins(random, (data) => sourceOf(...cut(data, random.size(300))));
      const calls = named.map(([name, n]) => [table[name], n]);
      const expected = await answersOf(plain, calls);
      expect(await answersOf(twin, calls)).toEqual(expected);
      for (const answer of expected) if (String(answer).startsWith('threw ')) seen.add(answer);
    });
    await fc.assert(property, runs(400));
    expect(seen.size).toBeGreaterThan(4);
  });
});
