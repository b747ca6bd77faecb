import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { GzipIndex, SeekableGzip } from '../../src/index.js';
import { collect, entriesOf, expectSame, forged } from './support.js';

// Stored data: these two files are never made again. Every release must open them.
const FILE = readFileSync(join(__dirname, '../../samples/indexed.txt.gz'));
const SAVED = readFileSync(join(__dirname, '../../samples/indexed.txt.gz.jzi'));
const entries = entriesOf(SAVED);
const entryAt = (number) => 40 + 32 * number;
const firstOfKind = (kind) => entryAt(entries.findIndex(({ start }, number) => number > 0 && start === kind));

const refusal = (text) => expect.objectContaining({ name: 'ZipException', message: expect.stringContaining(text) });

describe('the sample of format version 1', () => {
  it('has stretches of all three kinds', () => {
    expect(new Set(entries.slice(1).map(({ start }) => start)).size).toBe(3);
  });

  it('opens, and gives the data from every stretch', async () => {
    const data = gunzipSync(FILE);
    const index = GzipIndex.fromBytes(SAVED);
    const positions = entries.filter(({ start }) => start !== 2).map(({ position }) => position);
    expect({ ...index }).toEqual({ size: data.length, compressedSize: FILE.length, positions });
    for (const { position } of entries) {
      const file = await SeekableGzip.open(FILE, SAVED);
      expectSame(await file.read(position, 100), data.subarray(position, position + 100));
    }
    expectSame(await collect((await SeekableGzip.open(FILE, index)).chunks()), data);
  });
});

describe('GzipIndex.fromBytes', () => {
  it('takes any view, and keeps none of it', () => {
    const padded = Buffer.concat([Buffer.alloc(3), SAVED]);
    const index = GzipIndex.fromBytes(new DataView(padded.buffer, padded.byteOffset + 3, SAVED.length));
    padded.fill(0);
    index.toBytes().fill(0);
    expectSame(index.toBytes(), SAVED);
  });

  it('refuses an index that is cut anywhere, or has any byte changed', () => {
    for (let at = 0; at < SAVED.length; at += at < entryAt(2) ? 1 : 37) {
      expect(() => GzipIndex.fromBytes(SAVED.subarray(0, at))).toThrow(refusal('cut short'));
      expect(() => GzipIndex.fromBytes(Buffer.from(SAVED).fill(SAVED[at] ^ 4, at, at + 1))).toThrow(refusal('index'));
    }
  });

  it('says that a newer index is newer, and that a gzip file is no index', async () => {
    const newer = forged(SAVED, (bytes) => bytes.writeUInt32LE(2, 8));
    expect(() => GzipIndex.fromBytes(newer)).toThrow(refusal('format version 2'));
    await expect(SeekableGzip.open(FILE, newer)).rejects.toEqual(refusal('newer release'));
    expect(() => GzipIndex.fromBytes(FILE)).toThrow(refusal('Not a gzip index'));
    expect(() => new GzipIndex(SAVED)).toThrow('GzipIndex.fromBytes()');
  });

  it.each([
    ['four billion entries', 12, 4, 2 ** 32 - 1],
    ['no entries', 12, 4, 0],
    ['a size of terabytes', 16, 6, 2 ** 42],
    ['a size that is not exact as a number', 22, 2, 0xffff],
    ['a file length that is not exact as a number', 30, 2, 0xffff],
    ['a size before its last point', 16, 6, 1],
    ['members that end after the file', 32, 6, FILE.length + 1],
    ['more data than its members can hold', 32, 6, 100],
    ['a first point after the start', entryAt(0), 1, 1],
    ['a first point that continues nothing', entryAt(0) + 20, 1, 2],
    ['two points at one position', entryAt(1), 6, 0],
    ['offsets out of order', entryAt(2) + 8, 6, 1],
    ['a stretch of over 4 MiB', firstOfKind(2), 6, entries.find(({ start }) => start === 2).position + 1],
    ['an unknown kind of stretch', firstOfKind(0) + 20, 1, 3],
    ['a ninth bit', firstOfKind(1) + 21, 1, 8],
    ['a member that starts inside a byte', firstOfKind(0) + 21, 1, 1],
    ['windows that pass its end', firstOfKind(1) + 22, 2, 0xffff],
  ])('refuses an index with a right checksum and %s', (_, at, length, value) => {
    const saved = forged(SAVED, (bytes) => bytes.writeUIntLE(value, at, length));
    expect(() => GzipIndex.fromBytes(saved)).toThrow(refusal('is damaged'));
  });
});

it('refuses a saved index of zeros at its first bad entry', () => {
  const header = SAVED.subarray(0, 40);
  const junk = forged(Buffer.concat([header], 44 + 32 * 10_000), (bytes) => bytes.writeUInt32LE(10_000, 12));
  const read = jest.spyOn(DataView.prototype, 'getUint32');
  expect(() => GzipIndex.fromBytes(junk)).toThrow('contradict');
  expect(read.mock.calls.length).toBeLessThan(50);
  read.mockRestore();
});
