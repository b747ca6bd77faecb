import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { EOFException, FileNotFoundException, httpSource, IllegalArgumentException, IOException } from 'jinflate';
import { fileSource } from 'jinflate/node';
import { bytesOfRange, chunksOfRange, toRangeSource } from '../../../src/io/range/range-source.js';
import { RangeServer } from '../../../tools/shared/range-server.js';

const DATA = randomBytes(2_500_000);
const folder = mkdtempSync(path.join(tmpdir(), 'jinflate-range-'));
const file = path.join(folder, 'data');
let server;

beforeEach(async () => {
  writeFileSync(file, DATA);
  server = await RangeServer.start(DATA);
});
afterEach(() => server.close());
afterAll(() => rmSync(folder, { recursive: true }));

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

describe.each([
  ['bytes', () => DATA],
  ['a Blob', () => new Blob([DATA])],
  ['a file', () => fileSource(file)],
  ['a URL', () => httpSource(server.url)],
])('a source over %s', (_, open) => {
  it('gives short and long ranges, and fewer bytes only at the end', async () => {
    const source = toRangeSource(await open());
    expect(source.size).toBe(DATA.length);
    for (const [position, length] of [
      [7, 100],
      [5, 0],
      [3, 2_400_000],
      [DATA.length - 5, Infinity],
      [DATA.length + 5, 10],
    ]) {
      const bytes = await bytesOfRange(source, position, length);
      expect(DATA.subarray(position, position + length).equals(bytes)).toBe(true);
    }
    expect(await source.read(DATA.length, 1)).toHaveLength(0);
    await expect(bytesOfRange(source, -1, 1)).rejects.toThrow(IllegalArgumentException);
    await expect(bytesOfRange(source, 0, 1, AbortSignal.abort('stop'))).rejects.toBe('stop');
    await source.close?.();
  });
});

describe("a user's source", () => {
  it.each([
    [-1, /ended at byte/],
    [1, /more bytes/],
  ])('is refused if it is off by %i bytes', async (error, message) => {
    const read = (position, length) => DATA.subarray(position, position + length + error);
    async function* stream(position, length) {
      yield read(position, length);
    }
    expect(await failure(bytesOfRange({ size: DATA.length, read }, 0, 10))).toMatch(message);
    expect(await failure(bytesOfRange({ size: DATA.length, read, stream }, 0, 2e6))).toMatch(message);
  });

  it.each(['a.zip', null, { size: NaN, read() {} }, Promise.resolve()])('cannot be %p', (value) => {
    expect(() => toRangeSource(value)).toThrow(/await httpSource\(\) or fileSource\(\)/);
  });
});

describe('fileSource', () => {
  it('says why a path cannot be opened', async () => {
    await expect(fileSource(`${file}x`)).rejects.toThrow(FileNotFoundException);
    expect(await failure(fileSource(folder))).toBe(`${folder} (Is a directory)`);
  });

  it('fails once the file has shrunk, and once it is closed', async () => {
    const source = await fileSource(file);
    truncateSync(file, 5);
    await expect(bytesOfRange(source, 0, 10)).rejects.toThrow(EOFException);
    await source.close();
    expect(await failure(source.read(0, 1))).toMatch(/closed/);
  });
});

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
    ['no Content-Range', /Access-Control-Expose-Headers/],
    ['short body', /short/],
    ['long body', /longer/],
    ['broken connection', /broke off/],
    ['not found', /status 404/],
  ])('names the fault "%s", on opening and later', async (fault, message) => {
    const source = await httpSource(server.url);
    server.fault = fault;
    expect(await failure(httpSource(server.url))).toMatch(message);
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
    expect(await failure(httpSource('not a URL'))).toBe('The request failed');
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
});
