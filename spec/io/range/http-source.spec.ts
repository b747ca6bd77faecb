import { gzipSync } from 'node:zlib';
import { AsyncZipFile, buildGzipIndex, httpSource, IOException, SeekableGzip, writeZipStream } from 'jinflate';
import { bytesOfRange, chunksOfRange } from '../../../src/io/range/range-source.js';
import { buildZip } from '../../../tools/shared/builder/zip.js';
import { Random } from '../../../tools/shared/random.js';
import { RangeServer } from '../../../tools/shared/range-server.js';

const DATA = Buffer.from(new Random(1).bytes(2_500_000));
let server;

beforeEach(async () => (server = await RangeServer.start(DATA)));
afterEach(() => {
  jest.restoreAllMocks();
  return server.close();
});

async function failure(promise) {
  const error = await promise.then(
    () => null,
    (error) => error,
  );
  expect(error).toBeInstanceOf(IOException);
  return error.message;
}

async function untilIdle() {
  while (server.pending > 0) await new Promise((resolve) => setTimeout(resolve, 5));
}

describe('httpSource', () => {
  it('takes one request for the size, and one for a long range', async () => {
    await bytesOfRange(await httpSource(server.url), 9, 2e6);
    expect(server.requests).toEqual([
      { position: 0, length: 1 },
      { position: 9, length: 2e6 },
    ]);
  });

  it.each([
    ['ignores ranges', /ignores ranges/],
    ['another range', /another range/],
    ['content coding', /content coding/],
    ['short body', /short/],
    ['long body', /longer/],
    ['broken connection', /broke off/],
    ['not found', /status 404/],
  ])('names the fault "%s", on opening and later', async (fault, message) => {
    const source = await httpSource(server.url, null, { retries: 0 });
    server.fault = fault;
    expect(await failure(httpSource(server.url, null, { retries: 0 }))).toMatch(message);
    expect(await failure(source.read(10, 100))).toMatch(message);
  });

  it.each([
    ['its ETag', { etag: '"2"' }],
    ['its size', { etag: null, file: DATA.subarray(1) }],
    ['a range that is gone', { etag: null, file: DATA.subarray(0, 5) }],
  ])('sees by %s that the file has changed', async (_, change) => {
    const source = await httpSource(server.url);
    Object.assign(server, change);
    expect(await failure(source.read(10, 100))).toMatch(/has changed/);
  });

  it.each([null, 'ignores ranges'])('opens an empty file from a server with the fault %p', async (fault) => {
    Object.assign(server, { file: new Uint8Array(0), fault });
    expect((await httpSource(server.url)).size).toBe(0);
  });

  it('takes the whole file for a range that is all of it', async () => {
    const source = await httpSource(server.url);
    server.fault = 'ignores ranges';
    expect(DATA.equals(await source.read(0, Infinity))).toBe(true);
  });

  it('reports a request that fails', async () => {
    expect(await failure(httpSource('not a URL', null, { retries: 0 }))).toBe('The request failed');
  });

  it.each(['init', 'the call', 'close'])('drops a stalled request when %s aborts it', async (how) => {
    const controller = new AbortController();
    const source = await httpSource(server.url, how === 'init' ? { signal: controller.signal } : undefined);
    server.fault = 'stalls';
    const chunks = source.stream(0, 2, how === 'the call' ? controller.signal : undefined)[Symbol.asyncIterator]();
    await chunks.next();
    const stalled = chunks.next();
    if (how === 'close') source.close();
    else controller.abort(new Error('The source is closed'));
    await expect(stalled).rejects.toThrow('The source is closed');
    await expect(source.read(0, 1, controller.signal)).rejects.toThrow('The source is closed');
    await untilIdle();
  });

  it('drops a request whose reader leaves early', async () => {
    const source = await httpSource(server.url);
    server.fault = 'stalls';
    for await (const chunk of chunksOfRange(source, 0, 2e6)) if (chunk) break;
    await untilIdle();
    expect(server.requests).toHaveLength(2);
  });

  it('takes the size from HEAD where Content-Range is hidden, and still checks lengths', async () => {
    const shown = await httpSource(server.url);
    server.fault = 'no Content-Range';
    const source = await httpSource(server.url);
    expect(DATA.subarray(-9).equals(await source.read(DATA.length - 9, 99))).toBe(true);
    expect(await failure(shown.read(10, 100))).toMatch(/no valid Content-Range/);
  });
});

describe('a server that fails, stalls, cuts and shortens its replies at random', () => {
  const FAULTS = ['unavailable', 'hangs up', 'broken connection', 'short body', 'first part'];
  const files = [1_200_000, ...Array(40).fill(9000)].map((length, i) => ({
    name: `${i}`,
    plain: DATA.subarray(i * 9000, i * 9000 + length),
    method: 0,
  }));
  const zipped = buildZip(files);
  const gzipped = gzipSync(DATA, { level: 0 });

  // Each gives pairs of a read and its right result. No CRC hides a fault of the source.
  const readers = {
    async ranges(source, random) {
      return Array.from({ length: 12 }, (_, i) => {
        const [at, length] = [random.below(DATA.length), random.below(i < 2 ? 2e6 : 5e4)];
        return [bytesOfRange(source, at, length), DATA.subarray(at, at + length)];
      });
    },
    async zip(source) {
      const zip = await AsyncZipFile.open(source, { verifyCrc: false });
      return files.map(({ name, plain }) => [zip.getInputStream(zip.getEntry(name)).readAllBytes(), plain]);
    },
    async gzip(source) {
      const file = await SeekableGzip.open(source, await buildGzipIndex(gzipped, { spacing: 1e5 }));
      return [0, 3e5, 5e5, 1e6].map((at) => [file.read(at, at + 1), DATA.subarray(at, 2 * at + 1)]);
    },
  };

  it.each([
    ['ranges', DATA],
    ['zip', zipped],
    ['gzip', gzipped],
  ])(
    'gives the right bytes or an error: %s',
    async (kind, file) => {
      // A stall is over in 100 ms, and the other waits are next to nothing.
      const realSetTimeout = setTimeout;
      jest.spyOn(globalThis, 'setTimeout').mockImplementation((wake, ms) => realSetTimeout(wake, ms / 300));
      server.file = file;
      const outcomes = new Set();
      for (const [seed, retries] of [0, 1, 20].entries()) {
        const [random, faults] = [new Random(seed), new Random(seed + 10)];
        server.fault = () => [...FAULTS, ...FAULTS, 'stalls', 'silent'][faults.below(24)] ?? null;
        const settle = (work) =>
          work.catch((error) => {
            if (!(error instanceof IOException) || retries === 20) throw error;
          });
        const reads = await settle(httpSource(server.url, null, { retries }).then((s) => readers[kind](s, random)));
        await Promise.all(
          (reads ?? []).map(([read, expected]) => settle(read.then((bytes) => outcomes.add(expected.equals(bytes))))),
        );
      }
      expect([...outcomes]).toEqual([true]);
    },
    60_000,
  );
});

describe('a zip archive on a server', () => {
  const files = Array.from({ length: 1000 }, (_, i) => ({
    name: `${i}`.padEnd(40, '.'),
    plain: DATA.subarray(i * 2000, (i + 1) * 2000),
    method: 0,
  }));
  const archive = buildZip(files);
  const open = async () => AsyncZipFile.open(await httpSource(Object.assign(server, { file: archive }).url));
  const isRight = async (zip, { name, plain }) =>
    plain.equals(await zip.getInputStream(zip.getEntry(name)).readAllBytes());

  it.each([
    ['in order', files],
    ['backwards', [...files].reverse()],
  ])('gives 1,000 small entries %s by few requests', async (_, order) => {
    const zip = await open();
    for (const file of order) if (!(await isRight(zip, file))) throw new Error(file.name);
    expect(server.requests.length).toBeLessThanOrEqual(12);
  });

  it('gives them all at once by few requests', async () => {
    const zip = await open();
    expect(await Promise.all(files.map((file) => isRight(zip, file)))).not.toContain(false);
    expect(server.requests.length).toBeLessThanOrEqual(12);
  });

  it.each([500, 970])('fetches little for entry %i alone', async (index) => {
    expect(await isRight(await open(), files[index])).toBe(true);
    const directoryLength = files.length * (46 + 40);
    expect(server.requests.reduce((sum, { length }) => sum + length, 0)).toBeLessThan(directoryLength + 2 ** 17);
  });

  it('has its request dropped when a copy of it is cancelled', async () => {
    const zip = await open();
    const entry = zip.getEntry(files[0].name);
    server.fault = 'silent';
    const reader = writeZipStream([[entry, zip.getRawData(entry)]]).getReader();
    await untilIdle();
    const read = reader.read();
    while (server.pending === 0) await new Promise((resolve) => setTimeout(resolve, 5));
    await reader.cancel();
    expect((await read).done).toBe(true);
    await untilIdle();
  });
});
