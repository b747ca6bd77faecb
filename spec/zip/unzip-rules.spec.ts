import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { AsyncZipInputStream, IOException, OutputLimitException, ZipFile, ZipInputStream } from 'jinflate';
import { checkEntrySize } from '../../src/zip/records/entry-checks.js';
import { DIRECTORY_READERS, STREAM_READERS } from '../../tools/shared/zip-listings.js';
import { extraBlock, numbers, buildZip } from '../../tools/shared/builder/zip.js';
import { sourceOf as chunksOf } from '../async/support.js';
import { failureOf, LAYOUTS, sourceOf, TEXT, textOf } from './support.js';

const DIRECTORY = Object.entries(DIRECTORY_READERS);
const STREAMS = Object.entries(STREAM_READERS);
const A = { name: 'a', plain: 'hello' };
const B = { name: 'b', plain: 'world', method: 0 };
const BOTH = { a: 'hello', b: 'world' };
const CP437_NAME = Buffer.of(0x82, 0x74, 0x82);

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const changed = (bytes, change) => (change(bytes), bytes);
const unicode = (tag, own, text, version = 1) =>
  extraBlock(tag, Buffer.of(version), numbers(4, crc32(own)), Buffer.from(text));

/** The files as an object, or the error as text. */
async function outcome(read, ...args) {
  const { entries, error } = await read(...args);
  if (error) expect(error).toBeInstanceOf(IOException);
  if (error) return `${error.name}: ${error.message}`;
  return Object.fromEntries(entries.filter(([name]) => !name.endsWith('/')).map(([name, data]) => [name, `${data}`]));
}

/** An archive of both entries after `prefix`, which its offsets count. */
const after = (prefix) => join(prefix, buildZip([A, B], { start: prefix.length }));

function withGapBeforeDirectory(gap) {
  const bytes = buildZip([A, B]);
  const directory = bytes.readUInt32LE(bytes.length - 6);
  bytes.writeUInt32LE(directory + gap.length, bytes.length - 6);
  return join(bytes.subarray(0, directory), gap, bytes.subarray(directory));
}

/** The directory ends with a digital signature. */
function signed(entries, dataLength) {
  const bytes = buildZip(entries);
  const record = join('PK\x05\x05', numbers(2, dataLength), Buffer.alloc(dataLength, 9));
  bytes.writeUInt32LE(bytes.readUInt32LE(bytes.length - 10) + record.length, bytes.length - 10);
  return join(bytes.subarray(0, -22), record, bytes.subarray(-22));
}

/** An entry whose descriptor has sizes of `width` bytes, whatever its header announces. */
function withDescriptor(plain, width, zip64) {
  const data = deflateRawSync(plain);
  const descriptor = join(numbers(4, 0x08074b50, crc32(plain)), numbers(width, data.length, plain.length));
  return { name: 'a', plain, flags: 8, zip64, compressedSize: data.length, data: join(data, descriptor) };
}

describe.each([...DIRECTORY, ...STREAMS])("%s under rules: 'unzip'", (reader, read) => {
  const nameOf = async (recipe, options) => {
    const result = await outcome(read, buildZip([recipe]), options);
    return typeof result === 'string' ? result : Object.keys(result)[0];
  };

  it('reads every layout of entry', async () => {
    const expected = Object.fromEntries(LAYOUTS.map(({ name }) => [name, TEXT]));
    expect(await outcome(read, buildZip(LAYOUTS, { zip64: true, comment: 'c' }))).toEqual(expected);
    expect(await outcome(read, buildZip([]))).toEqual({});
  });

  it.each([
    ['UTF-8 without its flag', { name: 'été' }, {}, 'été'],
    ['cp437 where it is no UTF-8', { name: CP437_NAME }, {}, 'été'],
    ['the given charset', { name: Buffer.of(0x9d) }, { charset: 'IBM850' }, 'Ø'],
    ['the given decoder', { name: Buffer.of(0xc1) }, { charset: new TextDecoder('koi8-r') }, 'а'],
    ['the flag before the charset', { name: 'é', flags: 0x800 }, { charset: 'IBM850' }, 'é'],
    ['the Unicode field before the charset', { name: '_', extra: unicode(0x7075, '_', 'я') }, { charset: '850' }, 'я'],
    ['the flag before the Unicode field', { name: '_', flags: 0x800, extra: unicode(0x7075, '_', 'я') }, {}, '_'],
    ['no Unicode field of another name', { name: '_', extra: unicode(0x7075, 'old', 'я') }, {}, '_'],
    ['no Unicode field of another version', { name: '_', extra: unicode(0x7075, '_', 'я', 2) }, {}, '_'],
    ['UTF-8 if the Unicode field is empty', { name: 'é', extra: unicode(0x7075, 'é', '') }, { charset: '850' }, 'é'],
    ['slashes for backslashes', { name: 'a\\b\\c' }, {}, 'a/b/c'],
    ['slashes for backslashes in cp437', { name: Buffer.of(0x82, 0x5c, 0x61) }, {}, 'é/a'],
    ['slashes beside slashes in UTF-8', { name: 'é/a\\b' }, {}, 'é/a/b'],
    [
      'slashes beside slashes in the given charset',
      { name: Buffer.of(0x82, 0x2f, 0x5c, 0x61) },
      { charset: '850' },
      'é//a',
    ],
    ['no slash for what may be half a character', { name: Buffer.of(0x61, 0x2f, 0x95, 0x5c) }, {}, 'a/ò\\'],
    ['no slash for half a character', { name: Buffer.of(0x95, 0x5c) }, { charset: 'MS932' }, '表'],
  ])('names an entry by %s', async (_, recipe, options, name) => {
    expect(await nameOf(recipe, options)).toBe(name);
  });

  it('keeps a backslash from Unix, if it can know the host', async () => {
    expect(await nameOf({ name: 'a\\b', host: 3 }, {})).toBe(reader in STREAM_READERS ? 'a/b' : 'a\\b');
  });

  it.each(['US-ASCII', new TextDecoder('utf-8', { fatal: true })])(
    'refuses a name that is not in %s',
    async (charset) => {
      expect(await nameOf({ name: CP437_NAME }, { charset })).toMatch(/^ZipException: .*is that its charset/);
    },
  );

  it.each([
    ['a split marker', after('PK\x07\x08')],
    ['the marker of an archive that was not split after all', after('PK00')],
    ['signatures before the directory', withGapBeforeDirectory(Buffer.alloc(200, 1))],
    ['a deflated folder with no data', buildZip([{ name: 'd/', data: Buffer.alloc(0) }, A, B])],
    ['an unannounced 64-bit descriptor', buildZip([withDescriptor('hello', 8, false), B])],
    ['a 32-bit descriptor after a Zip64 field', buildZip([withDescriptor('hello', 4, true), B])],
    ['a stored entry with a descriptor', buildZip([A, { ...B, descriptor: 'signed' }])],
    ['padding in an extra field', buildZip([{ ...A, extra: numbers(2, 0xab, 9) }, B])],
    ['a comment that is cut short', buildZip([A, B], { comment: 'comment' }).subarray(0, -3)],
    ['a comment that is no UTF-8', buildZip([{ ...A, comment: CP437_NAME }, B])],
    ['an empty signature in its directory', signed([A, B], 0)],
    ['a signature longer than one read of the directory', signed([A, B], 65_535)],
    ['data after Zip64 records', join(buildZip([A, B], { zip64: true }), 'more')],
  ])('reads an archive with %s', async (_, bytes) => {
    expect(await outcome(read, bytes, {}, 1)).toEqual(BOTH);
  });

  it.each([4, 8])('tells a descriptor of %d-byte sizes after an empty entry', async (width) => {
    expect(await outcome(read, buildZip([withDescriptor('', width, false), B]))).toEqual({ a: '', b: 'world' });
  });

  it('finds the end of stored data that looks like descriptors', async () => {
    const plain = `PPK\x07PK\x07\x08${'PK\x07\x08\0\0\0\0\0\0\0\0P'.repeat(3)}${TEXT}PK`;
    const bytes = buildZip([
      { name: 'a', plain, method: 0, descriptor: 'signed' },
      { ...B, plain: '', descriptor: 'signed' },
    ]);
    expect(await outcome(read, bytes, {}, 7)).toEqual({ a: plain, b: '' });
  });

  it.each([
    [{ flags: 1 }, /"a" is encrypted/],
    [{ flags: 1, plain: '', method: 0 }, /is encrypted/],
    [{ method: 12 }, /compressed with bzip2/],
    [{ method: 77 }, /compressed with method 77/],
    [{ method: 14, name: '\x1b\u202e' }, /"\\u\{1b\}\\u\{202e\}" is compressed with LZMA/],
    [{ crc: 1 }, /invalid entry CRC/],
    [{ size: 4 }, /invalid entry size/],
    [{ size: 2 ** 31, method: 0 }, /invalid entry size/],
  ])('refuses to read an entry with %j', async (recipe, message) => {
    expect(await outcome(read, buildZip([{ ...A, ...recipe }, B]))).toMatch(message);
  });

  it.each([
    [gzipSync(buildZip([A])), /Not a zip archive: it looks like gzip/],
    [Buffer.from('<!doctype html><title>Not found</title>'), /Not a zip archive/],
    [Buffer.alloc(0), /empty/],
  ])('says what input %# is', async (bytes, message) => {
    expect(await outcome(read, bytes)).toMatch(message);
  });

  it('reads no cut archive as whole, not even one that holds another', async () => {
    const inner = buildZip([B]);
    const bytes = buildZip([
      { ...A, descriptor: 'signed' },
      { name: 'inner.zip', plain: inner, method: 0 },
    ]);
    for (let length = 4; length < bytes.length; length++) {
      expect([length, await outcome(read, bytes.subarray(0, length))]).toEqual([
        length,
        expect.stringMatching(/cut short/),
      ]);
    }
  });

  it('gives the right files or an error, whichever byte is damaged', async () => {
    const bytes = buildZip([{ ...A, descriptor: 'signed' }, B]);
    for (let at = 0; at < bytes.length; at++) {
      const result = await outcome(
        read,
        changed(Buffer.from(bytes), (copy) => (copy[at] ^= at % 2 ? 0x4d : 0x4e)),
      );
      if (typeof result !== 'string') expect([at, result]).toEqual([at, BOTH]);
    }
  });

  it('meets maxOutputBytes', async () => {
    const bytes = buildZip([{ name: 'a', plain: TEXT }]);
    expect(await outcome(read, bytes, { maxOutputBytes: TEXT.length })).toEqual({ a: TEXT });
    expect((await read(bytes, { maxOutputBytes: TEXT.length - 1 })).error).toBeInstanceOf(OutputLimitException);
  });

  it.each([
    [25, 0, true],
    [40, 0, true],
    [20, 0, false],
    [25, 3, false],
  ])('lets the two names differ past ASCII, from version %d on host %d: %s', async (version, host, isRead) => {
    const bytes = buildZip([{ ...A, name: Buffer.from('caf\x82', 'latin1'), host }]);
    bytes[bytes.indexOf('PK\x01\x02') + 4] = version;
    bytes[33] = 0xe9;
    const name = reader in STREAM_READERS ? 'cafΘ' : 'café';
    expect(await outcome(read, bytes)).toEqual(isRead ? { [name]: 'hello' } : expect.stringMatching(/other name/));
    bytes[32]++;
    expect(await outcome(read, bytes)).toMatch(/other name/);
  });

  it('refuses unknown rules', async () => {
    expect((await read(buildZip([]), { rules: 'zip' })).error.message).toBe('rules must be one of jdk, unzip');
  });
});

/** The second entry is listed at `offset`. */
const listedAt = (offset) => changed(buildZip([A, B]), (bytes) => bytes.writeUInt32LE(offset, bytes.length - 22 - 5));
const lastPart = () => changed(buildZip([A, B]), (bytes) => bytes.writeUInt16LE(1, bytes.length - 18));
const selfExtractor = join(after('MZ program'), 'signature');
const launcher = join('#!/bin/sh\n', buildZip([A, B], { zip64: true }));
const longZip64Field = buildZip([{ ...A, extra: extraBlock(1, numbers(4, 0)) }, B]);

describe.each(DIRECTORY)("the directory in %s under rules: 'unzip'", (_, read) => {
  it.each([
    ['a signed self-extractor', selfExtractor],
    ['a launcher before Zip64', launcher],
    ['a Zip64 field that holds too much', longZip64Field],
    ['two archives that were joined', join(buildZip([{ name: 'first' }]), buildZip([A, B]))],
    ['a comment that holds an end record', buildZip([A, B], { comment: join(buildZip([]), '.') })],
  ])('is found in %s', async (_, bytes) => {
    expect(await outcome(read, bytes)).toEqual(BOTH);
  });

  it.each([
    ['entries at one place', listedAt(0), /overlaps/],
    ['an entry inside another', listedAt(35), /overlaps/],
    ['an entry that runs into the directory', buildZip([{ ...B, compressedSize: 6 }]), /overlaps/],
    ['the last part of a split archive', lastPart(), /split/],
    ['the first part of a split archive', join('PK\x07\x08', buildZip([A]).subarray(0, 40)), /split/],
    ['a wrong count', changed(buildZip([A, B]), (bytes) => (bytes[bytes.length - 12] = 1)), /2 entries, not 1/],
  ])('is refused for %s', async (_, bytes, message) => {
    expect(await outcome(read, bytes)).toMatch(message);
  });

  it.each([undefined, 'signed'])(
    'is refused if its CRC and sizes are zeroed, with the descriptor %s',
    async (descriptor) => {
      const bytes = buildZip([{ ...A, descriptor }]);
      const record = bytes.indexOf('PK\x01\x02');
      expect(await outcome(read, bytes.fill(0, record + 16, record + 28))).toMatch(/is empty, but not by its local/);
    },
  );

  it('is said to be encrypted, by a local header or by the Zip64 record', async () => {
    const scrambled = (bytes) => bytes.fill(7, bytes.indexOf('PK\x01\x02'), bytes.indexOf('PK\x01\x02') + 46);
    const plain = scrambled(buildZip([A], { zip64: true }));
    const locator = plain.length - 42;
    const long = join(
      plain.subarray(0, locator),
      Buffer.alloc(18),
      numbers(2, 0x6610, 256, 1, 0, 0),
      plain.subarray(locator),
    );
    long[locator - 56 + 14] = 62;
    for (const bytes of [long, scrambled(buildZip([{ ...A, flags: 0x2041 }]))]) {
      expect(await outcome(read, bytes)).toMatch(/directory is encrypted/);
      expect((await read(bytes, { rules: 'jdk' })).error.getCause().message).toMatch(/directory is encrypted/);
    }
    expect(await outcome(read, plain)).toMatch(/bad signature/);
  });

  it('has a file wherever it has data, even under a name that ends like a folder', async () => {
    const { entries } = await read(buildZip([{ ...A, name: Buffer.of(0x95, 0x5c) }]));
    expect(entries).toEqual([['ò/', Buffer.from('hello')]]);
  });

  it('may be long', async () => {
    const entries = Array.from({ length: 70 }, (_, i) => ({
      name: `${i}`.padEnd(3000, '.'),
      plain: `${i}`,
      method: 0,
    }));
    expect(Object.values(await outcome(read, buildZip(entries)))).toEqual(entries.map(({ plain }) => plain));
  });
});

describe("ZipFile under rules: 'unzip'", () => {
  const open = (entries, options = {}, archive = {}) =>
    new ZipFile(buildZip(entries, archive), { rules: 'unzip', ...options });

  it('lists an encrypted entry, and reads the others', () => {
    const zip = open([{ ...A, flags: 1 }, B]);
    expect([...zip.entries()].map((entry) => entry.isEncrypted())).toEqual([true, false]);
    expect(textOf(zip.getInputStream(zip.getEntry('b')))).toBe('world');
  });

  it('guesses at comments as at names', () => {
    const entries = [
      { ...A, comment: CP437_NAME },
      { ...B, comment: '_', extra: unicode(0x6375, '_', 'я') },
    ];
    const zip = open(entries, {}, { comment: CP437_NAME });
    expect([zip, ...zip.entries()].map((each) => each.getComment())).toEqual(['été', 'été', 'я']);
  });

  it('checks no CRC if it is told not to', () => {
    const zip = open([{ ...A, crc: 1 }], { verifyCrc: false });
    expect(textOf(zip.getInputStream(zip.getEntry('a')))).toBe('hello');
  });
});

describe.each([
  ['ZipInputStream', (bytes) => new ZipInputStream(sourceOf(bytes), { rules: 'unzip' })],
  ['AsyncZipInputStream', (bytes) => new AsyncZipInputStream(chunksOf(bytes))],
])("%s alone under rules: 'unzip'", (reader, open) => {
  it.each([{ flags: 1 }, { flags: 1, descriptor: 'signed' }, { method: 12, descriptor: 'signed', zip64: true }])(
    'lists an entry with %j, fails to read it, and goes on',
    async (recipe) => {
      const zip = open(buildZip([{ ...A, ...recipe }, B]));
      expect((await zip.getNextEntry()).getName()).toBe('a');
      await expect(async () => zip.read()).rejects.toThrow(/not supported/);
      expect((await zip.getNextEntry()).getName()).toBe('b');
      expect([`${Buffer.from(await zip.readAllBytes())}`, await zip.getNextEntry()]).toEqual(['world', null]);
    },
  );

  it('ends after the end record, and stays ended', async () => {
    const zip = open(join(buildZip([A], { comment: 'comment' }), buildZip([B])));
    const names = [await zip.getNextEntry(), await zip.getNextEntry(), await zip.getNextEntry()].map(String);
    expect([names, Buffer.from(zip.remainingInput())]).toEqual([['a', 'null', 'null'], buildZip([B])]);
  });

  it('says that the directory is encrypted', async () => {
    const zip = open(buildZip([{ ...A, flags: 0x2041 }]));
    await zip.getNextEntry();
    await expect(async () => zip.getNextEntry()).rejects.toThrow(/directory is encrypted/);
  });

  it('holds to a failure between entries', async () => {
    const zip = open(buildZip([A]).subarray(0, 50));
    await zip.getNextEntry();
    for (let i = 0; i < 3; i++) await expect(async () => zip.getNextEntry()).rejects.toThrow(/cut short/);
  });

  it.each([
    ['a damaged local header', changed(buildZip([A, B]), (bytes) => (bytes[38] = 0)), /lists 2 entries, but 1 were/],
    ['a name too long for an entry', buildZip([{ name: 'a'.repeat(65_500) }]), /bad header size/],
  ])('notices %s', async (_, bytes, message) => {
    expect(await outcome(STREAM_READERS[reader], bytes)).toMatch(message);
  });
});

describe("a refusal under rules: 'jdk'", () => {
  const { ZipFile: file, AsyncZipFile: asyncFile } = DIRECTORY_READERS;
  const { ZipInputStream: stream, AsyncZipInputStream: asyncStream } = STREAM_READERS;
  const deflate64 = buildZip([{ ...A, method: 9, data: deflateRawSync('hello') }]);
  const emptyFolder = buildZip([{ name: 'd/', data: Buffer.alloc(0) }, A]);

  it.each([
    [[file, asyncFile, stream, asyncStream], deflate64, /Deflate64: rules: 'unzip' would read it$/],
    [[file, stream], buildZip([{ name: CP437_NAME }]), /not UTF-8: rules: 'unzip' would/],
    [[file, stream], emptyFolder, /has no data: rules: 'unzip' would/],
    [[file, stream], buildZip([{ ...A, method: 12 }]), /bzip2, which is not supported$/],
    [[file], buildZip([{ ...A, flags: 1 }, B]), /encrypted.*rules: 'unzip' would read the others/],
    [[file], selfExtractor, /Other data.*rules: 'unzip' would/],
    [[file], launcher, /Other data.*rules: 'unzip' would/],
    [[file], longZip64Field, /Zip64.*rules: 'unzip' would/],
    [[file], gzipSync(buildZip([A])), /looks like gzip$/],
    [[file], lastPart().fill(0, 0, 4), /split archive/],
    [[file], Buffer.from(deflate64).fill(9, deflate64.length - 27, deflate64.length - 26), /overlaps/],
    [[stream, asyncStream], buildZip([{ ...B, descriptor: 'signed' }]), /stored.*rules: 'unzip' would/],
    [[stream], buildZip([withDescriptor('hello', 8, false)]), /descriptor.*rules: 'unzip' would/],
  ])('has a cause that says what archive %# is', async (readers, bytes, cause) => {
    for (const read of readers) expect((await read(bytes, { rules: 'jdk' })).error.getCause().message).toMatch(cause);
  });

  it.each([
    ['stored', buildZip([B]).subarray(0, 33), 'ZipException: unexpected EOF'],
    ['deflated', buildZip([A]).subarray(0, 33), 'EOFException: Unexpected end of ZLIB input stream'],
  ])('of a cut %s entry is the same in both streams', async (_, bytes, failure) => {
    for (const read of [stream, asyncStream]) expect(await outcome(read, bytes, { rules: 'jdk' })).toBe(failure);
  });

  it('is not made of stored data that the file cuts short, in either reader', async () => {
    const bytes = buildZip([{ ...B, compressedSize: 999 }]);
    for (const read of [file, asyncFile])
      expect(await outcome(read, bytes, { rules: 'jdk' })).toEqual({ b: `${bytes.subarray(31)}` });
  });

  it.each([{ verifyCrc: true }, { maxOutputBytes: 99 }])('meets overlapping entries only with %j', (guard) => {
    expect(new ZipFile(listedAt(0)).size()).toBe(2);
    expect(failureOf(() => new ZipFile(listedAt(0), guard))).toMatch(/^ZipException: .*overlaps/);
  });
});

it("a size that has wrapped at 4 GiB passes only under 'unzip'", () => {
  const check = (claimed, isUnzip) => () => checkEntrySize('size', claimed, 2 ** 32 + 5, isUnzip);
  expect(check(5, true)).not.toThrow();
  expect(check(6, true)).toThrow('expected 6 but got 4294967301 bytes');
  expect(check(5, false)).toThrow('expected 5 but got 4294967301 bytes');
});
