import { crc32 } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import * as plain from 'jinflate';
import { readZip, writeZip, writeZipStream } from 'jinflate/parallel';
import { Field } from '../../../src/parallel/zip/decode-job.js';
import { settle } from '../../async/support.js';
import { flipped } from '../../support/streams.js';
import { bytesOf, collect, entryWith, NOISE } from '../../zip/writing/support.js';
import { bulk, failureOf, isSame, jobCount, PIECE, reusedChunks } from '../compress-support.js';
import { fakePool } from '../fake-worker.js';

const { STORED } = plain.ZipEntry;
const STOP = new Error('stop');
const filesOf = (count, size) => Array.from({ length: count }, (_, i) => [`file-${i}`, bulk(size, i)]);

describe('the zip writers', () => {
  it('send small files in batches, and a large one in pieces', async () => {
    const { pool, workers } = fakePool();
    const files = filesOf(500, 1000);
    expect(isSame(await writeZip(files, { pool, comment: 'c' }), plain.writeZip(files, { comment: 'c' }))).toBe(true);
    expect(jobCount(workers)).toBe(2);
    await writeZip(filesOf(1, 3 * PIECE), { pool });
    expect(jobCount(workers)).toBe(5);
  });

  it("take every kind of data, and give their namesakes' bytes", async () => {
    const source = zipSync({ copy: bulk(5000), noise: [NOISE, { level: 0 }] });
    const [zip, asyncZip] = [new plain.ZipFile(source), await plain.AsyncZipFile.open(source)];
    const atHand = [
      ['folder/', ''],
      ['text', 'é'.repeat(100), { level: 0 }],
      ['copy', zip.getRawData(zip.getEntry('copy'))],
      [entryWith('noise', { setUnixMode: 0o755 }), zip.getRawData(zip.getEntry('noise'))],
      ['last', bulk(50_000), { level: 1 }],
    ];
    const all = () => [
      ...atHand,
      ['blob', new Blob([bulk(3000)])],
      ['promise', Promise.resolve('text')],
      ['async copy', asyncZip.getRawData(asyncZip.getEntry('copy'))],
      [entryWith('gathered', { setMethod: STORED }), reusedChunks(bulk(900), 100)],
      [entryWith('known', { setMethod: STORED, setSize: 900, setCrc: crc32(bulk(900)) }), reusedChunks(bulk(900), 100)],
    ];
    const { pool } = fakePool({ seed: 1 });
    expect(isSame(await writeZip(atHand, { pool }), plain.writeZip(atHand))).toBe(true);
    const expected = await bytesOf(plain.writeZipStream(all()));
    expect(isSame(await bytesOf(writeZipStream(all(), { pool })), expected)).toBe(true);
    const wrong = [all()[7]];
    expect(await failureOf(() => writeZip(wrong))).toEqual(await failureOf(() => plain.writeZip(wrong)));
  });

  it('start no worker for a small archive', async () => {
    const { pool, workers } = fakePool();
    const files = [...filesOf(3, 1000), ['text', 'text']];
    const archive = await writeZip(files, { pool });
    expect(isSame(archive, plain.writeZip(files))).toBe(true);
    expect(isSame((await readZip(archive, { pool })).get('file-2'), bulk(1000, 2))).toBe(true);
    expect(workers).toEqual([]);
  });

  it('let a generator use its buffer again', async () => {
    function* files() {
      const buffer = Buffer.alloc(40_000);
      for (let i = 0; i < 4; i++) yield [`${i}`, buffer.fill(i + 1), { level: i % 2 }];
    }
    const expected = plain.writeZip(files());
    expect(isSame(await writeZip(files(), fakePool()), expected)).toBe(true);
    expect(isSame(await bytesOf(writeZipStream(files(), fakePool())), expected)).toBe(true);
  });

  it.each([
    ['no pairs', () => [{ a: 'b' }]],
    ['a password', () => [[], { password: 'p' }]],
    ['a duplicate before a later fault', () => [[['a', bulk(PIECE)], ['a', ''], 5]]],
    ['a folder with data', () => [[['a/', 'text']]]],
    ['a wrong level', () => [[['a', 'text', { level: 10 }]]]],
    [
      'a stream that is too long',
      () => [[[entryWith('a', { setMethod: STORED, setSize: 1, setCrc: 0 }), reusedChunks(bulk(9), 9)]]],
    ],
    ['a wrong CRC', () => [[[entryWith('a', { setMethod: STORED, setSize: 9, setCrc: 0 }), reusedChunks(bulk(9), 9)]]]],
  ])("fail with their namesakes' errors for %s", async (_, args) => {
    expect(await failureOf(() => writeZip(...args()))).toEqual(await failureOf(() => plain.writeZip(...args())));
    const expected = await failureOf(() => bytesOf(plain.writeZipStream(...args())));
    expect(await failureOf(() => bytesOf(writeZipStream(...args())))).toEqual(expected);
  });

  it.each([0, 6])('reject if data for level %i is detached meanwhile', async (level) => {
    const data = new Uint8Array(50_000);
    const promise = writeZip([['a', data]], { ...fakePool(), level });
    await Promise.resolve();
    structuredClone(data.buffer, { transfer: [data.buffer] });
    await expect(promise).rejects.toThrow(plain.IllegalStateException);
  });
});

describe('writeZipStream', () => {
  it('delivers a small file while the next keeps it waiting, and an abort does not wait for that', async () => {
    const controller = new AbortController();
    const cancel = jest.fn();
    const files = [
      ['first', 'text'],
      ['second', new Promise(() => {})],
      ['third', new ReadableStream({ cancel })],
    ];
    const reader = writeZipStream(files, { signal: controller.signal }).getReader();
    expect(Buffer.from((await reader.read()).value).includes('firsttext')).toBe(true);
    const next = reader.read();
    controller.abort(STOP);
    await expect(next).rejects.toBe(STOP);
    expect(cancel).toHaveBeenCalledWith(STOP);
  });

  it('ends a failed archive so that no reader takes it, after the files before the fault', async () => {
    const cancel = jest.fn();
    const files = [...filesOf(3, 50_000), ['bad', Promise.reject(STOP)], ['later', new ReadableStream({ cancel })]];
    const { bytes, error } = await collect(writeZipStream(files, fakePool({ seed: 2 })));
    expect(error).toBe(STOP);
    expect(cancel).toHaveBeenCalledWith(STOP);
    expect(bytes.includes('file-2') && bytes.includes('INCOMPLETE')).toBe(true);
    expect(() => unzipSync(bytes)).toThrow();
  });

  it('reads only a few batches ahead, and ends its source when it is cancelled', async () => {
    const { pool, workers } = fakePool({ threads: 1 });
    let [count, isEnded] = [0, false];
    function* files() {
      try {
        for (;;) yield [`${count++}`, bulk(PIECE)];
      } finally {
        isEnded = true;
      }
    }
    const reader = writeZipStream(files(), { pool }).getReader();
    await reader.read();
    while (jobCount(workers) < 5) await settle();
    await settle(50);
    expect(count).toBe(5);
    await reader.cancel();
    await settle();
    expect(isEnded).toBe(true);
  });
});

describe('readZip', () => {
  const files = [...filesOf(6, 400_000), ['folder/', ''], ['stored', NOISE], ['large', bulk(1_500_000)]];
  const archive = Buffer.from(plain.writeZip(files));

  it('decodes batches on workers, runs filter here, and gives each file a buffer of its own', async () => {
    const { pool, workers } = fakePool({ seed: 3 });
    const read = await readZip(archive, { pool, filter: (entry) => entry.getName() !== 'file-0' });
    const expected = files.slice(1).filter(([name]) => name !== 'folder/');
    expect([...read.keys()]).toEqual(expected.map(([name]) => name));
    expect(expected.every(([name, data]) => isSame(read.get(name), data))).toBe(true);
    expect([...read.values()].every(({ buffer, length }) => buffer.byteLength === length)).toBe(true);
    expect(jobCount(workers)).toBe(3);
  });

  it('has the workers decode no more than maxOutputBytes together', async () => {
    const { pool, workers } = fakePool({ threads: 4 });
    const options = { pool, maxOutputBytes: 1_700_000 };
    const expected = await failureOf(() => plain.readZip(archive, options));
    expect(await failureOf(() => readZip(archive, options))).toEqual(expected);
    let most = 0;
    for (const { table } of workers.flatMap(({ received }) => received.map(({ input }) => input))) {
      for (let row = 0; row < table.length; row += Field.Count) {
        most += Math.min(table[row + Field.Size], table[row + Field.Allowed]);
      }
    }
    expect(most).toBe(1_700_000);
  });

  it('decodes a large file in pieces, and has the ordinary decoder word its faults', async () => {
    const data = bulk(4_300_000);
    // A stream at level 0 gets stored DEFLATE blocks, which are long and quick to decode.
    const large = await bytesOf(plain.writeZipStream([['a', reusedChunks(data, 2 ** 20)]], { level: 0 }));
    const { pool, workers } = fakePool({ seed: 4 });
    expect(isSame((await readZip(large, { pool })).get('a'), data)).toBe(true);
    expect(jobCount(workers)).toBeGreaterThan(1);
    expect(workers.flatMap(({ jobs }) => jobs)).not.toContain('decodeEntries');
    for (const [bytes, limit] of [[flipped(large, 3_000_000)], [flipped(large, 33)], [large, 100]]) {
      const options = { pool, maxOutputBytes: limit };
      expect(await failureOf(() => readZip(bytes, options))).toEqual(
        await failureOf(() => plain.readZip(bytes, options)),
      );
    }
  });

  it("gives its namesake's very error, which is that of the first fault", async () => {
    const directory = archive.indexOf('PK\x01\x02');
    const second = archive.indexOf('file-1');
    const duplicate = Buffer.from(archive.toString('latin1').replaceAll('file-4', 'file-0'), 'latin1');
    const throwing = (entry) => entry.getName() !== 'file-5' || JSON.parse('');
    const cases = [
      ...[100, 2000, second - 30, directory - 50, directory + 10, directory + 16, directory + 21, directory + 24].map(
        (at) => [flipped(archive, at, 1)],
      ),
      [flipped(flipped(archive, second + 900), directory - 50)],
      [archive.subarray(0, directory)],
      [duplicate],
      [archive, { filter: throwing }],
      [flipped(archive, second + 900), { filter: throwing }],
      [archive, { filter: 5 }],
      ['text'],
    ];
    for (const [seed, [bytes, options]] of cases.entries()) {
      const expected = await failureOf(() => plain.readZip(bytes, options));
      const { pool } = fakePool({ seed, threads: seed % 4 });
      expect(await failureOf(() => readZip(bytes, { ...options, pool }))).toEqual(expected);
    }
  });
});

describe("readZip's shared memory", () => {
  it.each([16_121_856, 16_121_857, 2 ** 24])('is no limit to a file of %i bytes', async (size) => {
    const data = Buffer.alloc(size, 'abc');
    const read = await readZip(plain.writeZip([['a', data]], { level: 1 }), fakePool());
    expect(isSame(read.get('a'), data)).toBe(true);
  });

  it('is not used again once a worker has died with it', async () => {
    const { pool, workers } = fakePool({ dies: (_name, count) => count === 0 });
    const read = await readZip(zipSync({ a: bulk(200_000) }), { pool });
    expect(isSame(read.get('a'), bulk(200_000))).toBe(true);
    expect(workers.map(({ received }) => received[0].input.memory !== undefined)).toEqual([true, false]);
  });
});
