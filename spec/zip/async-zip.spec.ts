import { crc32 } from 'node:zlib';
import { AsyncZipFile, AsyncZipInputStream, httpSource, OutputLimitException, ZipEntry } from 'jinflate';
import { Random } from '../../tools/shared/random.js';
import { RangeServer } from '../../tools/shared/range-server.js';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { cut, drain, settle, sourceOf, webSourceOf } from '../async/support.js';
import { LAYOUTS, TEXT } from './support.js';

const noise = Buffer.alloc(3_000_000, new Random(1).bytes(40_000));
const LARGE = [
  { name: 'small', plain: TEXT },
  { name: 'stored', plain: noise, method: 0 },
  { name: 'deflated', plain: noise, descriptor: 'signed' },
];
const A_TEXT = { name: 'a', plain: TEXT };
const archive = buildZip(LARGE);
const streamOf = (zip, name) => zip.getInputStream(zip.getEntry(name));
const textOf = async (stream) => Buffer.from(await stream.readAllBytes()).toString();

/** A source without `stream`, whose answers can be held back. */
function spySource(bytes) {
  const source = { size: bytes.length, isStalled: false, close: jest.fn() };
  const read = jest.fn((position, length) =>
    source.isStalled ? new Promise(() => {}) : bytes.subarray(position, position + length),
  );
  return Object.assign(source, { read });
}

describe('AsyncZipFile', () => {
  it('lists without waiting, from a Blob', async () => {
    const zip = await AsyncZipFile.open(new Blob([buildZip(LAYOUTS, { comment: 'été' })]), null);
    expect([zip.size(), zip.getComment(), zip.getName(), zip.getEntry('none')]).toEqual([
      LAYOUTS.length,
      'été',
      '',
      null,
    ]);
    expect([...zip.entries()].map(String)).toEqual(LAYOUTS.map(({ name }) => name));
    expect(zip.getInputStream(new ZipEntry('none'))).toBeNull();
  });

  it('reads entries at the same time, in reads of bounded length', async () => {
    const source = spySource(archive);
    const zip = await AsyncZipFile.open(source);
    const outputs = await Promise.all([...LARGE, ...LARGE].map(({ name }) => streamOf(zip, name).readAllBytes()));
    expect(outputs.map((bytes) => crc32(bytes))).toEqual([...LARGE, ...LARGE].map(({ plain }) => crc32(plain)));
    expect(Math.max(...source.read.mock.calls.map(([, length]) => length))).toBeLessThanOrEqual(2 ** 20);
  });

  it('closes its source once, and fails the reads that are pending or to come', async () => {
    const source = spySource(archive);
    const zip = await AsyncZipFile.open(source);
    const [begun, unread, waiting] = LARGE.map(({ name }) => streamOf(zip, name));
    await begun.read();
    source.isStalled = true;
    const pending = expect(waiting.read()).rejects.toThrow('Stream closed');
    await settle();
    await zip.close();
    await zip[Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]();
    await pending;
    for (const stream of [begun, unread]) await expect(stream.read()).rejects.toThrow('Stream closed');
    expect(() => zip.size()).toThrow('zip file closed');
    expect(source.close).toHaveBeenCalledTimes(1);
    expect(source.read.mock.lastCall[2].aborted).toBe(true);
  });

  it('closes a source that holds no archive', async () => {
    const source = spySource(Buffer.from(TEXT));
    await expect(AsyncZipFile.open(source)).rejects.toMatchObject({ name: 'ZipException', code: 'Z_DATA_ERROR' });
    expect(source.close).toHaveBeenCalledTimes(1);
  });

  it("passes on a source's error, and can read the entry again", async () => {
    const source = spySource(archive);
    const zip = await AsyncZipFile.open(source);
    source.read.mockRejectedValueOnce(new Error('offline'));
    await expect(streamOf(zip, 'small').read()).rejects.toThrow('offline');
    expect(await textOf(streamOf(zip, 'small'))).toBe(TEXT);
  });

  it('lets entries wait their turn, and holds none up for streams that are left open', async () => {
    const source = spySource(buildZip([A_TEXT]));
    const zip = await AsyncZipFile.open(source);
    for (let i = 0; i < 70; i++) expect(await streamOf(zip, 'a').read()).toBe(48);
    source.isStalled = true;
    source.read.mockClear();
    const reads = Promise.allSettled(Array.from({ length: 200 }, () => streamOf(zip, 'a').read()));
    await settle();
    await zip.close();
    expect(new Set((await reads).map(({ reason }) => reason.message))).toEqual(new Set(['Stream closed']));
    expect(source.read).toHaveBeenCalledTimes(64);
  });

  it('reads more entries at once than have a turn', async () => {
    const zip = await AsyncZipFile.open(buildZip([A_TEXT]));
    const texts = await Promise.all(Array.from({ length: 150 }, () => textOf(streamOf(zip, 'a'))));
    expect(new Set(texts)).toEqual(new Set([TEXT]));
  });

  it.each([
    ['no AbortController', undefined],
    [
      "React Native's, which is bare",
      class {
        signal = { aborted: false };
        abort = () => (this.signal.aborted = true);
      },
    ],
  ])('runs with %s', async (_, standIn) => {
    const real = AbortController;
    globalThis.AbortController = standIn;
    try {
      const zip = await AsyncZipFile.open(archive);
      expect(await textOf(streamOf(zip, 'small'))).toBe(TEXT);
      const pending = expect(streamOf(zip, 'stored').readAllBytes()).rejects.toThrow('Stream closed');
      await zip.close();
      await pending;
    } finally {
      globalThis.AbortController = real;
    }
  });

  describe('over HTTP', () => {
    let server;
    afterEach(() => server.close());

    it.each([false, true])(
      'takes four requests for an entry of a gigabyte archive, when Zip64 is %s',
      async (zip64) => {
        // The gigabyte precedes the archive, and the directory is too long to come with the end record.
        const others = Array.from({ length: 50 }, (_, i) => ({ name: `${i}`.padEnd(4000, '.'), method: 0 }));
        const bytes = buildZip([...LARGE, ...others], { zip64, start: 1e9 });
        server = await RangeServer.start({
          length: 1e9 + bytes.length,
          subarray: (start, end) => (start < 1e9 ? Buffer.alloc(end - start) : bytes.subarray(start - 1e9, end - 1e9)),
        });
        const zip = await AsyncZipFile.open(await httpSource(server.url));
        expect(noise.equals(await streamOf(zip, 'stored').readAllBytes())).toBe(true);
        expect(server.requests).toHaveLength(4);
        const fetched = server.requests.reduce((sum, { length }) => sum + length, 0);
        expect(fetched).toBeLessThan(noise.length + 50 * 4100 + 70_000);
      },
    );

    it('drops the request of a stream that is closed early', async () => {
      server = await RangeServer.start(archive);
      const stream = streamOf(await AsyncZipFile.open(await httpSource(server.url)), 'stored');
      server.fault = 'stalls';
      await stream.read();
      expect(server.pending).toBe(1);
      await stream.close();
      while (server.pending > 0) await settle();
    });
  });
});

describe('AsyncZipInputStream', () => {
  const bytes = buildZip(LAYOUTS);

  it('iterates over one entry at a time, and learns its size from the descriptor', async () => {
    const zip = new AsyncZipInputStream(sourceOf(...cut(bytes, 999)), { maxOutputBytes: TEXT.length });
    expect([await zip.read(), zip.available()]).toEqual([-1, 1]);
    for (const { descriptor } of LAYOUTS) {
      const entry = await zip.getNextEntry();
      expect([entry.getSize(), zip.available()]).toEqual([descriptor ? -1 : TEXT.length, 1]);
      expect(`${(await drain(zip)).output}`).toBe(TEXT);
      expect([entry.getSize(), zip.getTotalOut(), zip.available()]).toEqual([TEXT.length, TEXT.length, 0]);
    }
    expect(await zip.getNextEntry()).toBeNull();
    expect(() => zip.resetInflater()).toThrow('does its own framing');
  });

  it('keeps the order of calls that were not awaited', async () => {
    const zip = new AsyncZipInputStream(sourceOf(...cut(bytes, 999)));
    const results = await Promise.all([
      zip.getNextEntry(),
      zip.read(),
      zip.closeEntry(),
      zip.read(),
      zip.getNextEntry(),
    ]);
    expect(results.map(String)).toEqual([LAYOUTS[0].name, '48', 'undefined', '-1', LAYOUTS[1].name]);
  });

  it('counts an entry that is skipped against the limit', async () => {
    const zip = new AsyncZipInputStream(sourceOf(bytes), { maxOutputBytes: 9 });
    await zip.getNextEntry();
    await expect(zip.getNextEntry()).rejects.toThrow(OutputLimitException);
  });

  it('ends an entry without waiting for the next, and cancels its source when it is closed', async () => {
    const first = buildZip([{ name: 'a', plain: 'hello', descriptor: 'signed' }]);
    const { stream, seen } = webSourceOf([first.subarray(0, first.indexOf('PK\x01\x02'))], { staysOpen: true });
    const zip = new AsyncZipInputStream(stream);
    await zip.getNextEntry();
    expect(await textOf(zip)).toBe('hello');
    const pending = expect(zip.getNextEntry()).rejects.toThrow('Stream closed');
    await settle();
    await zip.close();
    await pending;
    expect(seen.cancels).toHaveLength(1);
  });

  it("ends quietly at what is no header under rules: 'jdk', and keeps those bytes", async () => {
    const zip = new AsyncZipInputStream(sourceOf(Buffer.from(TEXT)), { rules: 'jdk' });
    expect([await zip.getNextEntry(), `${Buffer.from(zip.remainingInput())}`]).toEqual([null, TEXT]);
  });
});
