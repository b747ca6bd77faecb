import { AsyncZipFile, AsyncZipInputStream, ZipFile, ZipInputStream } from 'jinflate';
import { maxSizeOf } from '../../src/zip/records/entry-checks.js';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { sourceOf as chunksOf } from '../async/support.js';
import { sourceOf, TEXT, textOf } from './support.js';

const ofFile = (zip) => zip.getInputStream(zip.getEntry('a'));
const ofStream = async (zip) => (await zip.getNextEntry(), zip);
const openFile = (recipe, options) =>
  new ZipFile(buildZip([{ name: 'a', plain: TEXT, ...recipe }]), { rules: 'unzip', ...options });

describe.each([
  ['ZipFile', (bytes) => ofFile(new ZipFile(bytes, { rules: 'unzip' }))],
  ['AsyncZipFile', async (bytes) => ofFile(await AsyncZipFile.open(bytes))],
  ['ZipInputStream', (bytes) => ofStream(new ZipInputStream(sourceOf(bytes), { rules: 'unzip' }))],
  ['AsyncZipInputStream', (bytes) => ofStream(new AsyncZipInputStream(chunksOf(bytes)))],
])('%s', (_, open) => {
  const deflate64 = { method: 9, data: Buffer.concat([Buffer.of(1, 99, 0, ~99, ~0), Buffer.from(TEXT.slice(0, 99))]) };

  it.each([{}, { method: 0 }, { zip64: true }, deflate64])('stops at the claim of entry %#', async (recipe) => {
    const stream = await open(buildZip([{ name: 'a', plain: TEXT, size: 10, ...recipe }]));
    const buffer = Buffer.alloc(4096);
    expect(buffer.toString('latin1', 0, await stream.read(buffer))).toBe(TEXT.slice(0, 10));
    for (let i = 0; i < 2; i++)
      await expect(async () => stream.read(buffer)).rejects.toThrow('expected 10 but got more bytes');
  });
});

it('lets an entry pass its claim only if its data is long enough to have wrapped at 4 GiB', () => {
  const limitOf = (header) => maxSizeOf({ isUnzip: true, method: 8, size: 10, compressedSize: 4_200_000, ...header });
  const others = [{ compressedSize: 4_100_000 }, { method: 0 }, { size: 2 ** 32, compressedSize: 2 ** 31 }];
  expect([{}, ...others].map(limitOf)).toEqual([Infinity, 10, 10, 2 ** 32]);
});

describe("a stream of a ZipFile under rules: 'unzip'", () => {
  it('is held to no size without verifyCrc', () => {
    expect(textOf(ofFile(openFile({ size: 10 }, { verifyCrc: false })))).toBe(TEXT);
  });

  it('counts down what is available, and poisons the tail if asked to', () => {
    const stream = ofFile(openFile({ plain: 'hello' }, { tail: 'poison' }));
    const buffer = new Uint8Array(6);
    expect([stream.skip(1), stream.read(buffer, 0, 0), stream.available()]).toEqual([1, 0, 4]);
    expect([stream.read(buffer), buffer.includes(0), stream.available()]).toEqual([4, false, 0]);
  });

  it.each(['stream', 'zip'])('is closed with the %s', (which) => {
    const zip = openFile();
    const stream = ofFile(zip);
    ({ stream, zip })[which].close();
    expect(stream.available()).toBe(0);
    expect(() => stream.read()).toThrow('Stream closed');
  });
});
