import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { EOFException, FileNotFoundException, httpSource, IllegalArgumentException, IOException } from 'jinflate';
import { fileSource } from 'jinflate/node';
import { bytesOfRange, toRangeSource } from '../../../src/io/range/range-source.js';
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
