import { execFileSync } from 'node:child_process';
import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import { buildSync } from 'esbuild';
import {
  AsyncGZIPInputStream,
  AsyncZipFile,
  AsyncZipInputStream,
  buildGzipIndex,
  DeflateStream,
  InflateStream,
  ThreadedTransfer,
  writeZip,
  writeZipStream,
} from 'jinflate';
import { createGunzip, createGzip } from 'jinflate/node';
import { TimeSlice } from '../../src/async/time-slice.js';
import { drain, expectBytes, settle, sourceOf, useSteppingClock, webSourceOf } from './support.js';

const through = (stream, input) => webSourceOf([input]).stream.pipeThrough(stream);
const outputOf = async (iterable) => {
  const { output, error } = await drain(iterable);
  if (error) throw error;
  return output;
};

/** Each job has all of its input at hand, and a consumer that never waits. */
const JOBS = {
  InflateStream: ({ gzipped }) => outputOf(through(new InflateStream('gzip'), gzipped)),
  DeflateStream: ({ data }) => outputOf(through(new DeflateStream('gzip', { level: 1 }), data)),
  createGunzip: ({ gzipped }) => outputOf(createGunzip().end(gzipped)),
  createGzip: ({ data }) => outputOf(createGzip({ level: 1 }).end(data)),
  AsyncGZIPInputStream: ({ gzipped }) => new AsyncGZIPInputStream(sourceOf(gzipped)).skip(Infinity),
  AsyncZipInputStream: async ({ zip }) => {
    const stream = new AsyncZipInputStream(sourceOf(zip));
    while (await stream.getNextEntry());
  },
  AsyncZipFile: async ({ zip }) => {
    const file = await AsyncZipFile.open(zip);
    await file.getInputStream(file.getEntry('a')).skip(Infinity);
  },
  writeZipStream: ({ data }) => outputOf(writeZipStream([['a', data]], { level: 1 })),
  buildGzipIndex: ({ gzipped }) => buildGzipIndex(gzipped),
  ThreadedTransfer: async ({ data }) => {
    const transfer = new ThreadedTransfer('test');
    transfer.addOutput({ write() {} });
    await transfer.write(data);
    await transfer.close();
  },
};

function inputOf(length) {
  const data = Buffer.alloc(length, 'jinflate');
  return { data, gzipped: zlib.gzipSync(data), zip: writeZip([['a', data]], { level: 1 }) };
}
const [short, long] = [inputOf(1000), inputOf(2 << 20)];

/** How often the event loop turns during a job. */
async function turnsDuring(job) {
  let turns = 0;
  const count = () => void (turns++, (immediate = setImmediate(count)));
  let immediate = setImmediate(count);
  await job();
  clearImmediate(immediate);
  return turns;
}

beforeEach(() => settle(3));
afterEach(() => {
  jest.restoreAllMocks();
  jest.useRealTimers();
});

describe.each(Object.entries(JOBS))('%s', (_, job) => {
  it('lets the event loop turn during a long job', async () => {
    useSteppingClock();
    expect(await turnsDuring(() => job(long))).toBeGreaterThan(1);
  });

  it('waits for no turn in a job that fits in a slice', async () => {
    jest.spyOn(Date, 'now').mockReturnValue(0);
    expect(await turnsDuring(() => job(long))).toBe(0);
  });
});

describe('the time budget', () => {
  /** A job of `count` steps that notes each in `log`. */
  async function steps(log, name, count) {
    const slice = new TimeSlice();
    for (let step = 0; step < count; step++) {
      if (slice.isOver) await slice.pause();
      log.push(name);
    }
  }

  it('is one for all jobs, which take turns in it', async () => {
    let now = 0;
    jest.spyOn(Date, 'now').mockImplementation(() => now);
    const slices = [''];
    const log = { push: (name) => void ((now += 4), (slices[slices.length - 1] += name)) };
    const mark = () => void (slices.push(''), (immediate = setImmediate(mark)));
    let immediate = setImmediate(mark);
    await Promise.all([...'abcdef'].map((name) => steps(log, name, 3)));
    clearImmediate(immediate);
    expect(slices.filter(Boolean).join(' ')).toBe('aa ab cc dd ee ff bb cd ef');
  });

  it('lets a short job pass a long one', async () => {
    useSteppingClock();
    const ends = [];
    await Promise.all([long, short].map((input) => JOBS.createGunzip(input).then(() => ends.push(input.data.length))));
    expect(ends).toEqual([1000, 2 << 20]);
  });

  it.each([
    ['an idle spell', () => settle(1)],
    ["the program's own work", () => {}],
  ])('does not count %s against the next job', async (_, between) => {
    const clock = jest.spyOn(Date, 'now').mockReturnValue(0);
    await JOBS.InflateStream(short);
    await between();
    clock.mockReturnValue(1000);
    expect(await turnsDuring(() => JOBS.InflateStream(short))).toBe(0);
  });

  it('counts many short jobs together', async () => {
    useSteppingClock();
    const turns = await turnsDuring(async () => {
      for (let count = 0; count < 20; count++) await steps([], '', 1);
    });
    expect(turns).toBeGreaterThan(1);
  });

  it('counts input that gives no output', async () => {
    useSteppingClock();
    const gzipped = Buffer.alloc(2000, zlib.gzipSync(''));
    expect(await turnsDuring(() => JOBS.createGunzip({ gzipped }))).toBeGreaterThan(1);
  });

  it('lets a stream be closed while it waits for its turn', async () => {
    useSteppingClock();
    const stream = new AsyncGZIPInputStream(Readable.from([long.gzipped]));
    const skipped = expect(stream.skip(Infinity)).rejects.toThrow('Stream closed');
    await settle(1);
    await stream.close();
    await skipped;
  });

  it('lets the web streams finish under fake timers, even if the clock moves', async () => {
    jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
    useSteppingClock();
    expectBytes(zlib.gunzipSync(await JOBS.DeflateStream(long)), long.data);
  });

  it.each([
    ['messages', ['setImmediate'], true],
    ['timers', ['setImmediate', 'MessageChannel'], true],
    ['nothing', ['setImmediate', 'MessageChannel', 'setTimeout'], false],
  ])('waits by %s in an engine without %j', async (_, missing, waits) => {
    const globals = Object.fromEntries(missing.map((name) => [name, globalThis[name]]));
    for (const name of missing) globalThis[name] = undefined;
    let slice;
    try {
      jest.isolateModules(() => (slice = new (jest.requireActual('../../src/async/time-slice.js').TimeSlice)()));
    } finally {
      Object.assign(globalThis, globals);
    }
    useSteppingClock();
    expect(Array.from({ length: 10 }, () => slice.isOver).at(-1)).toBe(waits);
    await slice.pause();
    expect(slice.isOver).toBe(false);
  });

  it.each([
    ['setImmediate', []],
    ['MessageChannel', ['setImmediate', 'setTimeout']],
  ])('keeps a process alive by %s while a job waits, and no longer', (_, missing) => {
    const contents = `
      for (const name of ${JSON.stringify(missing)}) delete globalThis[name];
      const slice = new (require('../../src/async/time-slice.js').TimeSlice)();
      (async () => {
        for (let turn = 0; turn < 3; turn++) {
          while (!slice.isOver);
          await slice.pause();
        }
        console.log('done');
      })();`;
    const [{ text }] = buildSync({
      stdin: { contents, resolveDir: __dirname },
      bundle: true,
      write: false,
    }).outputFiles;
    expect(execFileSync(process.execPath, { input: text, encoding: 'utf8', timeout: 20_000 })).toBe('done\n');
  });
});
