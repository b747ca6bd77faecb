import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { SeekableGzip } from '../../src/index.js';
import { findProgram, needing } from '../../tools/shared/programs.js';
import { temporaryFolder } from '../examples/run-example.js';
import { bgzf, bgzfBlock, collect, expectSame, gziOf, MIB, MISMATCH, TEXT, watched } from './support.js';

const { file: FILE, pairs: PAIRS } = bgzf(TEXT);
const folder = temporaryFolder();

describe('a .gzi', () => {
  needing(it, findProgram('bgzip')).each([TEXT.length, 100, 0])(
    'that bgzip wrote for %d bytes is read',
    async (size) => {
      const path = join(folder, `${size}.gzi`);
      const bytes = execFileSync('bgzip', ['-i', '-I', path], { input: TEXT.subarray(0, size) });
      const file = await SeekableGzip.open(bytes, readFileSync(path));
      expect(file.size).toBe(size);
      expectSame(await file.read(size >> 1, 70_000), TEXT.subarray(size >> 1, Math.min((size >> 1) + 70_000, size)));
    },
  );

  it.each([
    ['no more', []],
    ['the end marker', [[FILE.length - 28, TEXT.length]]],
    ['the end of the file', [[FILE.length, TEXT.length]]],
  ])('may have a last pair for %s', async (_, more) => {
    const file = await SeekableGzip.open(FILE, gziOf([...PAIRS, ...more]));
    expectSame(await collect(file.chunks()), TEXT);
  });

  it.each([true, false])('may list an empty block in the middle, or not: %p', async (isListed) => {
    const blocks = ['one', '', 'two', 'three', ''].map(bgzfBlock);
    const offsetOf = (count) => Buffer.concat(blocks.slice(0, count)).length;
    const pairs = [...(isListed ? [[offsetOf(1), 3]] : []), [offsetOf(2), 3], [offsetOf(3), 6]];
    const file = await SeekableGzip.open(Buffer.concat(blocks), gziOf(pairs));
    expect(String(await collect(file.chunks()))).toBe('onetwothree');
  });

  it('costs one block to open, and one to read', async () => {
    const source = watched(FILE);
    await (await SeekableGzip.open(source, gziOf(PAIRS))).read(70_000, 10);
    expect(source.requests.map(({ position }) => position)).toEqual([PAIRS.at(-1)[0], PAIRS[0][0]]);
    expect(source.requests[1].length).toBe(PAIRS[1][0] - PAIRS[0][0]);
  });

  it.each([
    ['a count that is too high', gziOf(PAIRS, PAIRS.length + 1)],
    ['a count that is too low', gziOf(PAIRS, 1)],
    ['a huge count', gziOf(PAIRS, 2 ** 60)],
    ['a cut', gziOf(PAIRS).subarray(0, -3)],
    ['three bytes', Buffer.alloc(3)],
  ])('with %s is refused before the file is read', async (_, gzi) => {
    const source = watched(FILE);
    const refusal = { name: 'ZipException', message: expect.stringContaining('count does not fit') };
    await expect(SeekableGzip.open(source, gzi)).rejects.toMatchObject(refusal);
    expect(source.requests).toEqual([]);
  });

  it.each([
    ['pairs out of order', FILE, [...PAIRS].reverse()],
    ['a block that claims terabytes', FILE, [[PAIRS[0][0], 2 ** 42]]],
    ['a last pair inside a block', FILE, [[PAIRS[0][0] + 1, PAIRS[0][1]]]],
    ['a file that is cut at a block', FILE.subarray(0, PAIRS[2][0]), PAIRS],
    ['a file that is cut in its last block', FILE.subarray(0, -40), PAIRS],
    ['a file that is not BGZF', gzipSync(Buffer.alloc(5 * MIB)), []],
  ])('is refused at once for %s', async (_, bytes, pairs) => {
    await expect(SeekableGzip.open(bytes, gziOf(pairs))).rejects.toMatchObject(MISMATCH);
  });

  it.each([
    ['is shorter than', [0, 1]],
    ['is longer than', [0, -1]],
    ['ends after', [-1, 0]],
    ['ends before', [1, 0]],
  ])('fails the read of a block that %s its next pair says', async (_, [offset, position]) => {
    const pairs = PAIRS.with(1, [PAIRS[1][0] + offset, PAIRS[1][1] + position]);
    await expect((await SeekableGzip.open(FILE, gziOf(pairs))).read(70_000, 1)).rejects.toMatchObject(MISMATCH);
  });

  it.each([-64, 64])('fails a read of the last block if its position is off by %d', async (error) => {
    const [offset, position] = PAIRS.at(-1);
    const file = await SeekableGzip.open(FILE, gziOf(PAIRS.with(-1, [offset, position + error])));
    await expect(file.read(position + 100, 1)).rejects.toMatchObject(MISMATCH);
    await expect(file.read(file.size, 1)).rejects.toMatchObject(MISMATCH);
  });

  it('of an empty file may have the count of -2 that bgzip -@2 writes', async () => {
    expect((await SeekableGzip.open(bgzfBlock(''), Buffer.from('feffffffffffffff', 'hex'))).size).toBe(0);
  });

  it('of zeros is refused at its first bad pair', async () => {
    const junk = Buffer.alloc(8 + 16 * 10_000);
    junk.writeUInt32LE(10_000);
    const read = jest.spyOn(DataView.prototype, 'getUint32');
    await expect(SeekableGzip.open(FILE, junk)).rejects.toMatchObject(MISMATCH);
    expect(read.mock.calls.length).toBeLessThan(50);
    read.mockRestore();
  });

  it('fails the read of a block whose own CRC is wrong', async () => {
    const changed = Buffer.from(FILE);
    changed[PAIRS[1][0] - 8] ^= 1;
    await expect((await SeekableGzip.open(changed, gziOf(PAIRS))).read(70_000, 1)).rejects.toMatchObject(MISMATCH);
  });

  it("passes on its source's error", async () => {
    const failure = new Error('network');
    await expect(SeekableGzip.open({ size: 100, read: () => Promise.reject(failure) }, gziOf([]))).rejects.toBe(
      failure,
    );
  });
});
