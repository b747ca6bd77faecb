import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { unzipSync } from 'fflate';
import { AsyncZipFile, AsyncZipInputStream, writeZip, writeZipStream, ZipEntry, ZipFile } from 'jinflate';
import { bytesOf, collect, entryWith, firstHeader, inPieces, NOISE, TEXT } from './support.js';

const { STORED, DEFLATED } = ZipEntry;
const unzipped = (archive) => Object.entries(unzipSync(archive)).map(([name, data]) => [name, Buffer.from(data)]);
const thrown = (name, message) => ({ name, message: expect.stringContaining(message) });

describe.each([
  ['writeZip', async (files, options?) => writeZip(files, options)],
  ['writeZipStream', async (files, options?) => bytesOf(writeZipStream(files, options))],
])('%s', (_, write) => {
  const headerOf = async (entry, data, options?) => firstHeader(await write([[entry, data]], options));

  it('takes a Map of strings and of bytes in any form', async () => {
    const bytes = Uint8Array.of(0, 1, 2, 3);
    const files = Object.entries({ a: 'é', b: bytes.buffer, c: new DataView(bytes.buffer, 1, 2) });
    expect(unzipped(await write(new Map(files), null))).toEqual([
      ['a', Buffer.from('é')],
      ['b', Buffer.of(0, 1, 2, 3)],
      ['c', Buffer.of(1, 2)],
    ]);
  });

  it('writes just the end record for no files', async () => {
    expect(Buffer.from(await write([])).toString('hex')).toBe('504b0506'.padEnd(44, '0'));
  });

  it.each([
    ['text', 'a', TEXT, undefined, DEFLATED],
    ['data that would not shrink', 'a', NOISE, undefined, STORED],
    ['nothing', 'a', '', undefined, STORED],
    ['level 0', 'a', TEXT, 0, STORED],
    ['a stored entry', entryWith('a', { setMethod: STORED, setSize: 1, setCrc: 1 }), TEXT, 9, STORED],
  ])('chooses the method, and writes no descriptor, for %s', async (_, entry, data, level, method) => {
    expect(await headerOf(entry, data, { level })).toMatchObject({ method, hasDescriptor: false });
  });

  const [FIRST, LAST, JULY_2024] = ['210000', 'ff9fbf7d', '58e168a5'];
  it.each([
    ['no time', {}, FIRST, ''],
    ['a local time', { setTime: 1e12, setTimeLocal: '2024-07-01T13:05:11' }, JULY_2024, ''],
    ['an instant', { setTime: Date.parse('2024-07-01T13:05:11-04:00') }, JULY_2024, '5554050001c7e18266'],
    ['the largest long', { setTime: 2n ** 63n - 1n }, LAST, ''],
    ['1970', { setTime: 0 }, FIRST, ''],
    ['the first DOS time', { setTimeLocal: '1980-01-01T00:00' }, FIRST, ''],
    ['2200', { setLastModifiedTime: new Date(2200, 0) }, LAST, ''],
    ['an exact time', { setLastModifiedTime: new Date('2024-07-01T13:05:11-04:00') }, JULY_2024, '5554050001c7e18266'],
    [
      'a time in the extra field',
      { setExtra: Buffer.from('5554050001c7e18266', 'hex') },
      JULY_2024,
      '5554050001c7e18266',
    ],
    [
      'a time that replaces that of the extra field',
      {
        setExtra: Buffer.from(`77770000${'0a002000000000000100180000409eb4d0cbd801'.padEnd(72, '0')}`, 'hex'),
        setLastAccessTime: new Date(1000),
        setCreationTime: new Date(2000),
        setTimeLocal: '2024-07-01T13:05:10',
      },
      JULY_2024,
      '5554090006010000000200000077770000',
    ],
  ])('dates an entry with %s', async (_, settings, dosTime, extra) => {
    expect(await headerOf(entryWith('a', settings), '')).toMatchObject({ dosTime, extra });
  });

  it.each([
    ['a block that is cut short', '77770000' + '35d9090000'],
    ['padding', '77770000' + '000000'],
    ['a Unicode path and comment', '757005000100000000' + '77770000' + '756305000100000000'],
  ])("leaves out of an entry's extra field %s", async (_, extra) => {
    const entry = entryWith('a', { setExtra: Buffer.from(extra, 'hex') });
    expect((await headerOf(entry, '')).extra).toBe('77770000');
  });

  it("writes the archive's comment, if it fits", async () => {
    const end = Buffer.from(await write([], { comment: 'é1', password: null })).subarray(20);
    expect(end.toString('hex')).toBe('0300c3a931');
    expect(await write([], { comment: 'a'.repeat(65_535) })).toHaveLength(22 + 65_535);
    const tooLong = write([], { comment: 'é'.repeat(32_768) });
    await expect(tooLong).rejects.toMatchObject(thrown('IllegalArgumentException', 'too long'));
  });

  it('gives a stored mimetype no local extra field, and keeps its time in the directory', async () => {
    const settings = { setMethod: STORED, setTime: 1e12 + 1000, setExtra: Buffer.from('77770000', 'hex') };
    const archive = Buffer.from(await write([[entryWith('mimetype', settings), 'application/epub+zip']]));
    expect(archive.toString('latin1', 30, 58)).toBe('mimetypeapplication/epub+zip');
    expect(new ZipFile(archive).getEntry('mimetype').getTime()).toBe(1e12 + 1000);
  });

  it.each([
    ['a\\b', -1, 'a\\b', 0, 0],
    ['é\\b', -1, 'é/b', 3, 0o100644],
    ['é\\', -1, 'é/', 3, 0o40755],
    ['é\\', 0o600, 'é\\', 3, 0o100600],
    ['a/', 0o100640, 'a/', 3, 0o40750],
    ['a/', 0o40744, 'a/', 3, 0o40744],
    ['a\\', 0o40666, 'a/', 3, 0o40777],
  ])('writes the name %s with the mode %i as %s', async (name, mode, ...expected) => {
    const archive = Buffer.from(await write([[entryWith(name, { setUnixMode: mode }), '']]));
    const header = archive.subarray(archive.indexOf('PK\x01\x02'), -22);
    expect([header.toString('utf8', 46), header[5], header.readUInt16LE(40)]).toEqual(expected);
  });

  describe.each(['jdk', 'unzip'])("copies from an entry that was read by %s's rules", (rules) => {
    /** An entry with this extra field. Its tag is put in afterward, since a writer would rewrite the block. */
    function entryRead(setTimeLocal, extra) {
      const setExtra = Buffer.from(`7777${extra.slice(4)}`, 'hex');
      const archive = Buffer.from(writeZip([[entryWith('a', { setTimeLocal, setExtra }), '']]));
      for (let i = 0; i < 2; i++) archive.write(extra, archive.indexOf(setExtra), 'hex');
      return new ZipFile(archive, { rules }).getEntry('a');
    }
    const NTFS = '0a0020000000000001001800';
    const OLD_UNIX = '5558080001ca9a3b00ca9a3b';

    it.each([
      ['no NTFS time that is absent', 2024, `${NTFS}00a0883a1bb4da01`.padEnd(72, '0'), '5554050001400d5b66'],
      ['the DOS time if all NTFS times are absent', 2024, NTFS.padEnd(72, '0'), ''],
      ['the times of the old Unix block', 2001, OLD_UNIX, '555409000300ca9a3b01ca9a3b'],
    ])('%s', async (_, year, extra, expected) => {
      const header = await headerOf(entryRead(`${year}-07-01T13:05:10`, extra), '');
      expect(header).toMatchObject({ extra: expected, dosTime: expect.stringMatching(/e168a5$/) });
    });

    it('a time after 2038, for unzip and for the JDK', async () => {
      const archive = await write([[entryRead('2040-06-01T08:00', '5554050001408b7384'), '']]);
      expect(firstHeader(archive).extra).toMatch(new RegExp(`^5554050001408b7384${NTFS}`));
      expect(new ZipFile(archive, { rules: 'jdk' }).getEntry('a').getTime()).toBe(0x84738b40 * 1000);
    });

    it('no old time once it has a new one', async () => {
      const entry = entryRead('2001-07-01T13:05:10', OLD_UNIX);
      entry.setTimeLocal('2024-07-01T13:05:10');
      expect(await headerOf(entry, '')).toMatchObject({ dosTime: JULY_2024, extra: '555405000201ca9a3b' });
    });
  });

  it("leaves the caller's entry as it is", async () => {
    const entry = new ZipEntry('a');
    await write([[entry, TEXT]]);
    expect([entry.getTime(), entry.getMethod(), entry.getSize(), entry.getCrc()]).toEqual([-1, -1, -1, -1]);
  });

  it('lets a generator use its buffer again', async () => {
    function* files() {
      const buffer = Buffer.alloc(1);
      for (const name of 'ab') yield [name, buffer.fill(name)];
    }
    expect(unzipped(await write(files()))).toEqual([...'ab'].map((name) => [name, Buffer.from(name)]));
  });

  it.each([
    [{ a: 'text' }, undefined, 'TypeError', 'Object.entries(files)'],
    ['ab', undefined, 'TypeError', 'pairs'],
    [['ab'], undefined, 'TypeError', 'Expected a pair'],
    [[[1, '']], undefined, 'TypeError', 'Expected a name'],
    [[['a', [1, 2]]], undefined, 'TypeError', 'Expected bytes'],
    [[['a', null]], undefined, 'TypeError', 'Expected bytes'],
    [[['a/', 'text']], undefined, 'IllegalArgumentException', 'A folder can hold no data: a/'],
    [[['a\\', 'text']], undefined, 'IllegalArgumentException', 'A folder can hold no data: a\\'],
    [[[entryWith('a\\', { setUnixMode: 0o644 }), 'text']], undefined, 'IllegalArgumentException', 'can hold no data'],
    [[['é\\', 'text']], undefined, 'IllegalArgumentException', 'A folder can hold no data'],
    [[[entryWith('a', { setUnixMode: 0o40755 }), 'text']], undefined, 'IllegalArgumentException', 'A folder can'],
    [[['\ud800', '']], undefined, 'IllegalArgumentException', 'malformed input'],
    [[], { password: 'sesame' }, 'TypeError', 'password'],
    [[], { rawPassword: Uint8Array.of(1) }, 'TypeError', 'rawPassword'],
    [[], { encryptionStrength: 3 }, 'TypeError', 'encryptionStrength'],
    [[['a', 'text', { password: 'sesame' }]], undefined, 'TypeError', 'does not encrypt'],
    [[], { comment: 42 }, 'TypeError', 'comment'],
    [[], { comment: 'PK\x05\x06' }, 'IllegalArgumentException', 'signature'],
    [Array(2).fill(['a', '']), undefined, 'ZipException', 'duplicate entry: a'],
    [[], { level: 10 }, 'IllegalArgumentException', 'level'],
    [[], { mtime: 0 }, 'TypeError', 'ZipEntry'],
    [[], () => {}, 'TypeError', 'callback'],
  ])('rejects %j with %j', async (files, options, name, message) => {
    await expect(write(files, options)).rejects.toMatchObject(thrown(name, message));
  });
});

describe('writeZip', () => {
  it('points to writeZipStream for asynchronous files', () => {
    expect(() => writeZip(inPieces(NOISE))).toThrow('use writeZipStream');
  });
});

describe('writeZipStream', () => {
  const archiveOf = (entry, data, options?) => bytesOf(writeZipStream([[entry, data]], options));

  it('gives the bytes of writeZip for promises and Blobs, from an asynchronous list', async () => {
    const files = Object.entries({ a: TEXT, b: NOISE });
    const later = Readable.from([
      ['a', Promise.resolve(TEXT)],
      ['b', new Blob([NOISE])],
    ]);
    expect(Buffer.compare(await bytesOf(writeZipStream(later)), writeZip(files))).toBe(0);
  });

  const LARGE = Buffer.alloc(17 * 2 ** 20);
  const described = { setMethod: STORED, setSize: NOISE.length, setCrc: crc32(NOISE) };
  it.each([
    ['chunks', {}, NOISE, inPieces, DEFLATED],
    ['chunks to be stored', { setMethod: STORED }, NOISE, inPieces, STORED],
    ['too many chunks to gather', { setMethod: STORED }, LARGE, (data) => inPieces(data, 3e6), DEFLATED],
    ['chunks to be stored, of known size and CRC', described, NOISE, inPieces, STORED],
    ['a large Blob', {}, LARGE, (data) => new Blob([data]), DEFLATED],
    ['a large Blob to be stored', { setMethod: STORED }, LARGE, (data) => new Blob([data]), STORED],
  ])('gives only a deflated entry a descriptor: %s', async (_, settings, data, wrap, method) => {
    const archive = await archiveOf(entryWith('a', settings), wrap(data), { level: 1 });
    expect(firstHeader(archive)).toMatchObject({ method, hasDescriptor: method === DEFLATED });
    expect(Buffer.compare(unzipSync(archive).a, data)).toBe(0);
  });

  it.each([
    [{ setSize: 5 }, 'past end of STORED entry'],
    [{ setSize: 200_000 }, 'invalid entry size'],
    [{ setCrc: 5 }, 'invalid entry crc-32'],
  ])('checks the chunks of a stored entry against %j', async (lie, message) => {
    const archive = archiveOf(entryWith('a', { ...described, ...lie }), inPieces(NOISE));
    await expect(archive).rejects.toMatchObject(thrown('ZipException', message));
  });

  it('gathers a copy of each chunk that is to be stored, and none at level 0', async () => {
    async function* chunks() {
      const buffer = Buffer.alloc(1);
      for (const letter of 'abc') yield buffer.fill(letter);
    }
    expect(unzipped(await archiveOf(entryWith('a', { setMethod: STORED }), chunks()))).toEqual([
      ['a', Buffer.from('abc')],
    ]);
    expect(firstHeader(await archiveOf('a', chunks(), { level: 0 })).method).toBe(DEFLATED);
  });

  it.each([{}, { setMethod: STORED }])('joins text that is cut inside a character, for %j', async (settings) => {
    const archive = await archiveOf(entryWith('a', settings), Readable.from(['\ud83d', '\ude00', '\ud83d']));
    expect(unzipped(archive)).toEqual([['a', Buffer.from('😀\ufffd')]]);
  });

  const ZIP64_BLOCK = '01001000'.padEnd(40, '0');
  class HugeBlob extends Blob {
    size = 2 ** 32;
  }
  it.each([
    ['an entry of 4 GiB', { setSize: 2 ** 32 - 1 }, inPieces(NOISE), 6, ZIP64_BLOCK],
    ['a smaller entry', { setSize: 2 ** 32 - 2 }, inPieces(NOISE), 6, ''],
    ['a smaller entry that grows at level 0', { setSize: 2 ** 32 - 2 }, inPieces(NOISE), 0, ZIP64_BLOCK],
    ['a Blob of 4 GiB', {}, new HugeBlob([]), 6, ZIP64_BLOCK],
  ])('announces Zip64 if it is needed: %s', async (_, settings, data, level, extra) => {
    const reader = writeZipStream([[entryWith('a', settings), data]], { level }).getReader();
    expect(firstHeader((await reader.read()).value)).toMatchObject({ hasDescriptor: true, extra });
    await reader.cancel();
  });

  describe('when a stored buffer changes its length while it goes out', () => {
    async function resizing(length, wrap = (data) => data, settings = {}) {
      const buffer = new ArrayBuffer(200_000, { maxByteLength: 300_000 });
      const entry = entryWith('a', { setMethod: STORED, ...settings });
      const chunks = [];
      for await (const chunk of writeZipStream([[entry, wrap(new Uint8Array(buffer))]])) {
        chunks.push(chunk);
        if (chunk.length > 1000) buffer.resize(length);
      }
      return unzipped(Buffer.concat(chunks));
    }
    const known = { setSize: 200_000, setCrc: crc32(Buffer.alloc(200_000)) };

    it.each([[], [(data) => Readable.from([data]), known]])('fails if it shrinks', async (...args) => {
      await expect(resizing(199_999, ...args)).rejects.toMatchObject({ name: 'IllegalStateException' });
    });

    it('writes what it had if it grows', async () => {
      expect((await resizing(300_000))[0][1]).toHaveLength(200_000);
    });
  });

  it("keeps all of a child's output and of a flowing stream until their turn", async () => {
    const child = spawn('sh', ['-c', 'printf child']);
    const flowing = Readable.from(['flow', 'ing']).on('data', () => {});
    const first = once(child, 'exit').then(() => sleep(20, ''));
    const archive = await bytesOf(writeZipStream(new Set(Object.entries({ first, child: child.stdout, flowing }))));
    expect(unzipped(archive).map(([, data]) => `${data}`)).toEqual(['', 'child', 'flowing']);
  });

  it('takes what is left of a Node stream, and refuses one that was read to its end', async () => {
    const [partly, wholly] = [new PassThrough().end('abc'), new PassThrough().end('abc')];
    partly.read(1);
    await once(wholly.resume(), 'end');
    expect(unzipped(await archiveOf('a', partly))).toEqual([['a', Buffer.from('bc')]]);
    await expect(archiveOf('a', wholly)).rejects.toMatchObject(thrown('IllegalStateException', 'read to its end'));
  });

  it.each([Set, Map])('cancels every stream of a %p', async (Collection) => {
    const files = [...'abc'].map((name) => [name, new PassThrough()]);
    await writeZipStream(new Collection(files)).cancel();
    expect(files.map(([, stream]) => stream.destroyed)).toEqual([true, true, true]);
  });

  it('reads its sources no faster than it is read, and returns them when it is cancelled', async () => {
    const log = [];
    async function* endless(name, valueOf) {
      try {
        for (let i = 0; log.push(name); i++) yield valueOf(i);
      } finally {
        log.push(`end of ${name}`);
      }
    }
    const reader = writeZipStream(endless('files', (i) => [`${i}`, endless('data', () => NOISE)])).getReader();
    await sleep(5);
    expect(log).toEqual([]);
    await reader.read();
    await reader.read();
    await sleep(5);
    expect(log.length).toBeLessThan(5);
    await reader.cancel();
    await sleep(5);
    expect(log.slice(-2).sort()).toEqual(['end of data', 'end of files']);
  });

  it('cancels a source that is idle, those not yet reached, and one that arrives later', async () => {
    const [idle, waiting, late] = [new PassThrough(), new PassThrough(), new PassThrough()];
    const cancel = jest.fn();
    const files = Object.entries({ idle, waiting, web: new ReadableStream({ cancel }), late: sleep(20, late) });
    const reader = writeZipStream(files).getReader();
    await reader.read();
    const pending = reader.read();
    await sleep(1);
    await reader.cancel('enough');
    expect(await pending).toEqual({ done: true });
    await sleep(40);
    expect([idle.destroyed, waiting.destroyed, late.destroyed]).toEqual([true, true, true]);
    expect(cancel.mock.calls).toEqual([['enough']]);
  });

  it('holds the failure of a source or a promise until its entry is reached', async () => {
    const after = new PassThrough();
    const failure = new Error('No data');
    const streams = [createReadStream('no such file'), Promise.reject(failure)].map((data) =>
      writeZipStream(Object.entries({ first: TEXT, data, after })),
    );
    await sleep(20);
    expect((await collect(streams[0])).error).toMatchObject({ code: 'ENOENT' });
    expect((await collect(streams[1])).error).toBe(failure);
    expect(after.destroyed).toBe(true);
  });

  it('refuses a stream that it has read already, which would seem empty', async () => {
    const data = inPieces(NOISE);
    const { error } = await collect(writeZipStream(Object.entries({ a: data, b: data })));
    expect(error).toMatchObject(thrown('IllegalStateException', 'only one entry'));
  });

  describe('copies the entries of', () => {
    const files = Object.entries({ a: TEXT, 'd/': '', empty: '', b: NOISE });
    const archive = writeZip(files);
    const expected = files.map(([name, data]) => [name, Buffer.from(data)]);
    async function* entriesOf(zip) {
      for (let entry; (entry = await zip.getNextEntry());) yield [entry, zip];
    }

    it('an AsyncZipFile', async () => {
      const zip = await AsyncZipFile.open(archive);
      const copy = writeZipStream([...zip.entries()].map((entry) => [entry, zip.getInputStream(entry)]));
      expect(unzipped(await bytesOf(copy))).toEqual(expected);
    });

    it('an AsyncZipInputStream, which is the data of each', async () => {
      const copy = writeZipStream(entriesOf(new AsyncZipInputStream(inPieces(archive))));
      expect(unzipped(await bytesOf(copy))).toEqual(expected);
    });

    it('no AsyncZipInputStream that has not moved on', async () => {
      const zip = new AsyncZipInputStream(inPieces(archive));
      await zip.getNextEntry();
      const { error } = await collect(writeZipStream(Object.entries({ a: zip, b: zip })));
      expect(error).toMatchObject(thrown('IllegalStateException', 'only one entry'));
    });
  });

  it('delivers nothing if the first file is wrong', async () => {
    const { bytes, error } = await collect(writeZipStream([['a', 1]]));
    expect([bytes.length, error.name]).toEqual([0, 'TypeError']);
  });

  it('lets timers run while it compresses', async () => {
    let hasRun = false;
    setTimeout(() => (hasRun = true));
    function* files() {
      for (let i = 0; !hasRun && i < 5000; i++) yield [`${i}`, NOISE];
    }
    await collect(writeZipStream(files()));
    expect(hasRun).toBe(true);
  });
});
