import { crc32, gzipSync } from 'node:zlib';
import { buildGzipIndex, httpSource, SeekableGzip } from '../../src/index.js';
import { BitWriter } from '../../tools/shared/builder/bit-writer.js';
import { noise } from '../../tools/shared/builder/data.js';
import { RangeServer } from '../../tools/shared/range-server.js';
import {
  collect,
  entriesOf,
  expectSame,
  forged,
  member,
  MIB,
  MISMATCH,
  repeated,
  TEXT,
  TEXT_GZ,
  watched,
} from './support.js';

let index;
let entries;
beforeAll(async () => {
  index = await buildGzipIndex(TEXT_GZ, { spacing: 50_000 });
  entries = entriesOf(index.toBytes());
});

/** The part of the file that stretches `first` to `last` lie in. */
function rangeOf(first, last = first) {
  const next = entries[last + 1];
  const end = next ? next.offset + Math.sign(next.bit) : TEXT_GZ.length;
  return { position: entries[first].offset, length: end - entries[first].offset };
}

async function open(bytes = TEXT_GZ) {
  const source = watched(bytes);
  return { source, file: await SeekableGzip.open(source, index) };
}

describe('SeekableGzip', () => {
  it('fetches only the stretch that a read touches, and once for its neighbours', async () => {
    const { source, file } = await open();
    const at = index.positions[3];
    for (const start of [at + 100, at, at + 9000])
      expectSame(await file.read(start, 50), TEXT.subarray(start, start + 50));
    expect(source.requests).toEqual([rangeOf(3)]);
  });

  it('fetches a long read as one range, less what it has already', async () => {
    const { source, file } = await open();
    const [start, end] = [index.positions[1] + 1, index.positions[5] + 1];
    await file.read(start, 1);
    expectSame(await file.read(start, end - start), TEXT.subarray(start, end));
    await file.read(end, 1);
    expect(source.requests).toEqual([rangeOf(1), rangeOf(2, 5)]);
  });

  it('lets reads that run at the same time share their work', async () => {
    const { source, file } = await open();
    const starts = Array.from({ length: 300 }, (_, i) => (i * 7919) % TEXT.length);
    const results = await Promise.all(starts.map((start) => file.read(start, 3000)));
    starts.forEach((start, i) => expectSame(results[i], TEXT.subarray(start, start + 3000)));
    expect(source.requests.length).toBe(index.positions.length);
  });

  it('keeps only the last 8 MiB in its cache', async () => {
    const bytes = Buffer.concat(Array(10).fill(gzipSync(Buffer.alloc(MIB))));
    const source = watched(bytes);
    const file = await SeekableGzip.open(source, await buildGzipIndex(bytes));
    for (const megabyte of [0, 1, 2, 3, 4, 5, 6, 7, 0, 8, 0]) await file.read(megabyte * MIB, 1);
    expect(source.requests.length).toBe(9);
    await file.read(MIB, 1);
    expect(source.requests.length).toBe(10);
  });

  it('gives bytes that the caller may change', async () => {
    const { file } = await open();
    for (let round = 0; round < 2; round++) {
      for (const position of index.positions) (await file.read(position, 10)).fill(0);
      for await (const chunk of file.chunks()) chunk.fill(0);
    }
    expectSame(await collect(file.chunks()), TEXT);
  });

  it('reads nothing past the end', async () => {
    const { file } = await open();
    expectSame(await file.read(TEXT.length - 5, Infinity), TEXT.subarray(-5));
    for (const position of [TEXT.length, 2 ** 60]) {
      expect([(await file.read(position, 10)).length, (await collect(file.chunks(position))).length]).toEqual([0, 0]);
    }
  });

  it.each([
    [-1, 10],
    [0.5, 10],
    [NaN, 10],
    ['1', 10],
    [0, -1],
    [0, 1.5],
    [0, null],
    [0, '5'],
  ])('refuses the range %p, %p', async (position, length) => {
    const { file } = await open();
    const error = { name: 'IllegalArgumentException' };
    await expect(file.read(position, length)).rejects.toMatchObject(error);
    await expect(collect(file.chunks(position, length))).rejects.toMatchObject(error);
  });

  it('is itself a RangeSource', async () => {
    const twice = gzipSync(TEXT_GZ);
    const outer = await SeekableGzip.open(new Blob([twice]), await buildGzipIndex(twice, { spacing: 20_000 }));
    const inner = await SeekableGzip.open(outer, await buildGzipIndex(outer));
    expectSame(await inner.read(300_000, 100), TEXT.subarray(300_000, 300_100));
  });

  it('closes its source once, and then refuses reads, pending ones too', async () => {
    const { source, file } = await open();
    const chunks = file.chunks();
    await chunks.next();
    const pending = file.read(200_000, 10).catch((error) => error.message);
    await file.close();
    await file[Symbol.asyncDispose]();
    await expect(file.read(0, 0)).rejects.toThrow('closed');
    await expect(chunks.next()).rejects.toThrow('closed');
    expect([await pending, source.closings]).toEqual(['The file is closed', 1]);
  });

  it('aborts one read without harm to another of the same stretch', async () => {
    const { file } = await open();
    const controller = new AbortController();
    const reads = Promise.allSettled([file.read(0, 10, controller.signal), file.read(0, 10)]);
    controller.abort('no more');
    const [aborted, other] = await reads;
    expect(aborted.reason).toBe('no more');
    expectSame(other.value, TEXT.subarray(0, 10));
  });

  it("passes on its source's error as it is, and tries again the next time", async () => {
    const { source, file } = await open();
    const failure = new Error('network');
    jest.spyOn(source, 'read').mockRejectedValueOnce(failure);
    await expect(file.read(0, 10)).rejects.toBe(failure);
    expectSame(await file.read(0, 10), TEXT.subarray(0, 10));
  });

  it('reads ahead from a source that uses one buffer for every read', async () => {
    const data = noise(2_500_000);
    const bytes = gzipSync(data, { level: 0 });
    const scratch = Buffer.alloc(MIB);
    const read = (position, length) => scratch.subarray(0, bytes.copy(scratch, 0, position, position + length));
    const source = { size: bytes.length, read };
    const file = await SeekableGzip.open(source, await buildGzipIndex(source, { spacing: 500_000 }));
    expectSame(await file.read(0, Infinity), data);
  });

  it('streams a long range from a server by one request, which it ends when the loop is left', async () => {
    const data = noise(3 * MIB);
    const server = await RangeServer.start(gzipSync(data, { level: 0 }));
    const file = await SeekableGzip.open(
      await httpSource(server.url),
      await buildGzipIndex(server.file, { spacing: 1e5 }),
    );
    try {
      expectSame(await collect(file.chunks(500_000)), data.subarray(500_000));
      expect(server.requests.length).toBe(2); // The first asks for the size.
      server.fault = 'stalls';
      for await (const chunk of file.chunks()) if (chunk.length > 0) break;
      while (server.pending > 0) await new Promise((resolve) => setTimeout(resolve, 5));
    } finally {
      await server.close();
    }
  });

  it('says what it takes', async () => {
    await expect(SeekableGzip.open(TEXT_GZ, structuredClone(index))).rejects.toThrow('index.toBytes()');
    await expect(SeekableGzip.open('file.gz', index)).rejects.toThrow('fileSource()');
    expect(() => new SeekableGzip(TEXT_GZ, index)).toThrow('SeekableGzip.open');
  });
});

describe('a file that is not the one that was indexed', () => {
  it('is refused at once if its length differs, and its source is closed', async () => {
    const source = watched(Buffer.concat([TEXT_GZ, TEXT_GZ]));
    await expect(SeekableGzip.open(source, index)).rejects.toMatchObject(MISMATCH);
    expect(source.closings).toBe(1);
  });

  it('fails in the stretch that has changed, and delivers nothing of it', async () => {
    const changed = Buffer.from(TEXT_GZ);
    changed[entries[4].offset - 100] ^= 1;
    const { file } = await open(changed);
    await expect(file.read(index.positions[3], 1)).rejects.toMatchObject(MISMATCH);
    const delivered = [];
    const reading = async () => {
      for await (const chunk of file.chunks()) delivered.push(chunk);
    };
    await expect(reading()).rejects.toMatchObject(MISMATCH);
    expectSame(Buffer.concat(delivered), TEXT.subarray(0, index.positions[3]));
    expectSame(await collect(file.chunks(index.positions[4])), TEXT.subarray(index.positions[4]));
  });

  it('fails although it is valid, and has the same length and blocks', async () => {
    const [ours, other] = [1, 2].map((seed) => gzipSync(noise(200_000, seed), { level: 0 }));
    for (const spacing of [10_000, MIB]) {
      const file = await SeekableGzip.open(other, await buildGzipIndex(ours, { spacing }));
      for (const position of [0, 100_000, 199_999])
        await expect(file.read(position, 1)).rejects.toMatchObject(MISMATCH);
    }
  });

  it.each([
    ['a window that is no DEFLATE data', (bytes) => bytes.fill(0xff, 40 + 32 * entries.length, bytes.length - 4)],
    ['a stretch that is longer than its data', (bytes) => bytes.writeUInt32LE(entries[2].position + 1, 40 + 64)],
    ['a wrong CRC', (bytes) => bytes[40 + 32 + 16]++],
  ])('fails by an index with %s', async (_, edit) => {
    const file = await SeekableGzip.open(TEXT_GZ, forged(index.toBytes(), edit));
    await expect(file.read(index.positions[1], 1)).rejects.toMatchObject(MISMATCH);
  });
});

describe('one block of 20 MiB', () => {
  const data = Buffer.alloc(3 + 258 * 81_300, 'abc');
  let bytes;
  let saved;
  beforeAll(async () => {
    const bits = new BitWriter();
    bits.number(3, 3); // The last block, with the fixed codes.
    for (const byte of Buffer.from('abc')) bits.code(0x30 + byte, 8);
    for (let i = 0; i < 81_300; i++) bits.code((0b11000101 << 5) | 2, 13); // 258 bytes from a distance of 3.
    bits.code(0, 7);
    bytes = member(bits.toBytes(), crc32(data), data.length);
    const built = await buildGzipIndex(bytes);
    expect(built.positions).toEqual([0]);
    saved = built.toBytes();
  });

  it('is delivered in checked pieces of 4 MiB', async () => {
    const chunks = [];
    for await (const chunk of (await SeekableGzip.open(bytes, saved)).chunks(5 * MIB)) chunks.push(chunk);
    expect(chunks.slice(0, -1).map(({ length }) => length / MIB)).toEqual([3, 4, 4, 4]);
    expectSame(Buffer.concat(chunks), data.subarray(5 * MIB));
  });

  it('is decoded once by reads that go through it in order, and only as far as they go', async () => {
    const source = watched(bytes);
    const file = await SeekableGzip.open(source, saved);
    for (let at = 0; at < 16 * MIB; at += MIB) expectSame(await file.read(at, 10), data.subarray(at, at + 10));
    expect(source.fetched() / bytes.length).toBeCloseTo(16 / 20, 1);
    expectSame(await file.read(1, 10), data.subarray(1, 11));
  });

  it('fails where it has changed', async () => {
    const changed = Buffer.from(bytes);
    changed[Math.floor(bytes.length / 2)] ^= 0xff;
    const file = await SeekableGzip.open(changed, saved);
    expectSame(await file.read(7 * MIB, 10), data.subarray(7 * MIB, 7 * MIB + 10));
    await expect(file.read(8 * MIB, 10)).rejects.toMatchObject(MISMATCH);
  });
});

describe('a spacing of more than 4 MiB', () => {
  it.each([6 * MIB, 8 * MIB - 1, 8 * MIB])('of %d is kept, and reads stay bounded', async (spacing) => {
    const bytes = repeated(Buffer.alloc(MIB, 'abcd'), 12);
    const built = await buildGzipIndex(bytes, { spacing });
    expect(built.positions.length).toBe(2);
    let size = 0;
    for await (const chunk of (await SeekableGzip.open(bytes, built.toBytes())).chunks(4 * MIB)) {
      expectSame(chunk, Buffer.alloc(Math.min(chunk.length, 4 * MIB), 'abcd'));
      size += chunk.length;
    }
    expect(size).toBe(8 * MIB);
  });
});

describe('a file of the same length whose data goes on', () => {
  const first = gzipSync('one');
  const second = gzipSync('two');
  it.each([
    ['in the last member', gzipSync('A'.repeat(1000)), gzipSync('A'.repeat(1010)), 1000],
    ['in place of padding', Buffer.concat([first, Buffer.alloc(second.length)]), Buffer.concat([first, second]), 3],
  ])('%s fails a read that reaches the old end, or starts there', async (_, old, now, size) => {
    expect(now.length).toBe(old.length);
    const stale = await buildGzipIndex(old);
    for (const position of [0, size]) {
      expect(await (await SeekableGzip.open(old, stale)).read(position, 2000)).toHaveLength(size - position);
      await expect((await SeekableGzip.open(now, stale)).read(position, 2000)).rejects.toMatchObject(MISMATCH);
    }
  });
});
