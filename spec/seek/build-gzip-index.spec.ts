import { Readable } from 'node:stream';
import { crc32, gzipSync, inflateRawSync } from 'node:zlib';
import { buildGzipIndex, SeekableGzip } from '../../src/index.js';
import { bgzf, entriesOf, expectSame, MIB, repeated, TEXT, TEXT_GZ, watched } from './support.js';

const spacing = 50_000;

async function* cut(bytes, size) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

describe('buildGzipIndex', () => {
  it('notes a point at the first block after each spacing', async () => {
    const { size, compressedSize, positions } = await buildGzipIndex(TEXT_GZ, { spacing });
    expect([size, compressedSize, positions[0], positions.length]).toEqual([TEXT.length, TEXT_GZ.length, 0, 8]);
    for (let i = 1; i < positions.length; i++) {
      expect(positions[i] - positions[i - 1]).toBeGreaterThanOrEqual(spacing);
      expect(positions[i] - positions[i - 1]).toBeLessThan(spacing + 7000);
    }
  });

  it('has a spacing of 1 MiB by default', async () => {
    const file = Buffer.concat(Array(40).fill(gzipSync(Buffer.alloc(MIB / 16))));
    expect((await buildGzipIndex(file, null)).positions).toEqual([0, MIB, 2 * MIB]);
  });

  it('makes no empty stretch where a member ends with the longest one', async () => {
    const zeros = Buffer.alloc(4 * MIB);
    const index = await buildGzipIndex(Buffer.concat(Array(2).fill(gzipSync(zeros))), { spacing: 4 * MIB });
    const entries = entriesOf(index.toBytes()).map(({ position, start, crc }) => [position, start, crc]);
    expect(entries).toEqual([0, 4 * MIB].map((position) => [position, 0, crc32(zeros)]));
  });

  it('records the CRC of each stretch, and the window and sums of its member', async () => {
    const data = Buffer.concat([TEXT, TEXT.subarray(0, 100), TEXT]);
    const file = Buffer.concat([TEXT_GZ, gzipSync(TEXT.subarray(0, 100)), gzipSync(''), TEXT_GZ]);
    const entries = entriesOf((await buildGzipIndex(file, { spacing: 70_000 })).toBytes());
    entries.forEach(({ position, crc }, i) =>
      expect(crc).toBe(crc32(data.subarray(position, entries[i + 1]?.position))),
    );
    expect(entries.map(({ start }) => start).join('')).toMatch(/^01{10,11}$/);
    for (const { position, window, memberCrc, memberSize } of entries.slice(1)) {
      const before = data.subarray(position > TEXT.length ? TEXT.length + 100 : 0, position);
      expect([memberCrc, memberSize]).toEqual([crc32(before), before.length]);
      expectSame(inflateRawSync(window), before.subarray(-32768));
    }
  });

  it('puts the points of BGZF at its members, where they need no window', async () => {
    const entries = entriesOf((await buildGzipIndex(bgzf(TEXT).file, { spacing: 100_000 })).toBytes());
    expect(entries.map(({ position, start }) => [position / 65_280, start])).toEqual([0, 2, 4, 6].map((n) => [n, 0]));
  });

  it.each([
    ['an empty file', ''],
    ['a file smaller than the spacing', 'hello'],
  ])('gives %s one point', async (_, text) => {
    const index = await buildGzipIndex(gzipSync(text));
    expect([index.size, index.positions]).toEqual([text.length, [0]]);
    expectSame(await (await SeekableGzip.open(gzipSync(text), index.toBytes())).read(0, 10), Buffer.from(text));
  });

  it.each([
    ['an ArrayBuffer', (file) => new Uint8Array(file).buffer],
    ['a Blob', (file) => new Blob([file])],
    ['a RangeSource', watched],
    ['chunks of 7 bytes', (file) => cut(file, 7)],
    ['a Node stream', (file) => Readable.from(cut(file, 1000))],
    ['a web stream', (file) => new Blob([file]).stream()],
  ])('makes the same index from %s, and counts what follows the last member', async (_, sourceOf) => {
    const file = Buffer.concat([gzipSync(TEXT.subarray(0, 30_000), { memLevel: 1 }), Buffer.alloc(3000, 'junk')]);
    const index = await buildGzipIndex(sourceOf(file), { spacing: 5000 });
    expect(index.compressedSize).toBe(file.length);
    expectSame(index.toBytes(), (await buildGzipIndex(file, { spacing: 5000 })).toBytes());
  });

  it('leaves a RangeSource open, also after a failure', async () => {
    const [good, bad] = [watched(TEXT_GZ), watched(TEXT)];
    await buildGzipIndex(good);
    await expect(buildGzipIndex(bad)).rejects.toThrow('Not in GZIP format');
    expect([good.closings, bad.closings]).toEqual([0, 0]);
  });

  it.each([
    ['a wrong CRC', Buffer.from(TEXT_GZ).fill(0, TEXT_GZ.length - 8, TEXT_GZ.length - 4), 'ZipException'],
    ['damaged data', Buffer.from(TEXT_GZ).fill(0xff, 5000, 5100), 'ZipException'],
    ['a damaged second header', Buffer.concat([TEXT_GZ, Buffer.of(0x1f, 0x8b, 7)]), 'ZipException'],
    ['a cut', TEXT_GZ.subarray(0, -1), 'EOFException'],
    ['no bytes', Buffer.alloc(0), 'EOFException'],
  ])('gives no index for a file with %s', async (_, file, name) => {
    await expect(buildGzipIndex(file)).rejects.toMatchObject({ name });
  });

  it('reports its progress, up to the whole', async () => {
    const reports = [];
    await buildGzipIndex(TEXT_GZ, { onProgress: (...sizes) => reports.push(sizes) });
    expect(reports.length).toBeGreaterThan(4);
    expect(reports).toEqual([...reports].sort((a, b) => a[0] - b[0]));
    expect(reports.at(-1)).toEqual([TEXT_GZ.length, TEXT.length]);
  });

  it('stops for a signal: before it starts, from onProgress, from a timer, and while its source has stalled', async () => {
    const aborted = { name: 'AbortError' };
    await expect(buildGzipIndex(TEXT_GZ, { signal: AbortSignal.abort() })).rejects.toMatchObject(aborted);

    const controller = new AbortController();
    const onProgress = jest.fn(() => controller.abort());
    await expect(buildGzipIndex(TEXT_GZ, { signal: controller.signal, onProgress })).rejects.toMatchObject(aborted);
    expect(onProgress).toHaveBeenCalledTimes(1);

    const endless = Buffer.concat(Array(300).fill(repeated(Buffer.alloc(MIB), 8)));
    const stalled = new Readable({ read() {} });
    for (const source of [endless, stalled]) {
      const timer = new AbortController();
      setTimeout(() => timer.abort('late'), 1);
      await expect(buildGzipIndex(source, { signal: timer.signal })).rejects.toBe('late');
    }
    expect(stalled.destroyed).toBe(true);
  });

  it.each([0, -1, 1.5, NaN, '1000'])('refuses a spacing of %p', async (spacing) => {
    await expect(buildGzipIndex(TEXT_GZ, { spacing })).rejects.toMatchObject({ name: 'IllegalArgumentException' });
  });

  it('says what it takes', async () => {
    await expect(buildGzipIndex('file.gz')).rejects.toThrow('await httpSource() or fileSource()');
    await expect(buildGzipIndex(TEXT_GZ, { onProgress: true })).rejects.toThrow('onProgress must be a function');
  });
});
