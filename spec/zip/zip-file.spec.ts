import { execFileSync } from 'node:child_process';
import { deflateRawSync } from 'node:zlib';
import { IllegalStateException, ZipEntry, ZipFile } from 'jinflate';
import { extraBlock, numbers, buildZip } from '../../tools/shared/builder/zip.js';
import { failureOf, LAYOUTS, TEXT, textOf } from './support.js';

const readAll = (zip) => Array.from(zip.entries(), (entry) => textOf(zip.getInputStream(entry)));
const single = (recipe, options) => new ZipFile(buildZip([{ name: 'a', plain: 'hello', ...recipe }]), options);
const streamOf = (zip) => zip.getInputStream(zip.getEntry('a'));

describe('ZipFile', () => {
  const archive = buildZip([{ name: 'a', plain: 'hello', comment: 'naïve' }], { comment: 'été' });

  it('takes any kind of byte array, or an ArrayBuffer, and names the cure for a path', () => {
    const shifted = new Int8Array([0, ...archive]).subarray(1);
    const shared = new SharedArrayBuffer(archive.length);
    new Uint8Array(shared).set(archive);
    for (const bytes of [shifted, shared, new Uint8Array(archive).buffer]) {
      expect(readAll(new ZipFile(bytes))).toEqual(['hello']);
    }
    expect(failureOf(() => new ZipFile('a.zip'))).toMatch(/^TypeError.*jinflate\/node/);
    expect(failureOf(() => new ZipFile([1]))).toMatch(/^TypeError/);
    expect(failureOf(() => new ZipFile(null))).toMatch(/^NullPointerException/);
  });

  it.each([0, 8])('fails clearly when the bytes of an entry of method %d are detached', (method) => {
    const bytes = new Uint8Array(buildZip([{ name: 'a', plain: TEXT, method }]));
    const zip = new ZipFile(bytes);
    const begun = streamOf(zip);
    begun.read();
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    for (const use of [() => begun.readAllBytes(), () => streamOf(zip).read(), () => new ZipFile(bytes)]) {
      expect(use).toThrow(IllegalStateException);
    }
  });

  it('lets go of the bytes when it is closed, though its entries and closed streams are kept', () => {
    const program = `
      const { ZipFile } = require('jinflate');
      let bytes = new Uint8Array(require('fs').readFileSync(0));
      const buffer = new WeakRef(bytes.buffer);
      const zip = new ZipFile(bytes), entry = zip.getEntry('a'), stream = zip.getInputStream(entry);
      stream.read(), stream.close(), zip.close(), (bytes = null);
      setImmediate(() => (gc(), console.log(buffer.deref(), [zip, entry, stream].length)));`;
    const input = buildZip([{ name: 'a', plain: TEXT, extra: extraBlock(7) }]);
    expect(`${execFileSync(process.execPath, ['--expose-gc', '-e', program], { input })}`).toBe('undefined 3\n');
  });

  it('tells apart names too long for V8 to hash', () => {
    const names = ['a', 'b'].flatMap((c) => [c.padEnd(40_000, '.'), c.padStart(40_000, '.'), c.padStart(16_384, '.')]);
    const zip = new ZipFile(buildZip(names.map((name, i) => ({ name, plain: `${i}` }))));
    expect(names.map((name) => textOf(zip.getInputStream(zip.getEntry(name)))).join('')).toBe('012345');
    expect(zip.getEntry('c'.padStart(40_000, '.'))).toBeNull();
  });

  it('allocates for an entry by its place in the archive, and not by the sizes that it claims', () => {
    const entries = Array(200).fill({ name: 'a', plain: 'x', size: 2 ** 31, compressedSize: 2 ** 31 });
    const zip = new ZipFile(buildZip([...entries, { name: 'padding', plain: Buffer.alloc(1e6), method: 0 }]));
    const stream = zip.getInputStream(zip.entries().nextElement());
    const read = jest.spyOn(stream, 'readNBytes');
    expect(textOf(stream)).toBe('x');
    expect(Math.max(...read.mock.calls.map(([array]) => array.length))).toBeLessThan(20_000);
  });

  it('finds the archive and its comments between other data, as far from the end as the JDK looks', () => {
    const padded = (after) => new ZipFile(Buffer.concat([Buffer.from('#!/bin/sh\n'), archive, Buffer.alloc(after)]));
    const furthest = 65_614 - Buffer.byteLength('été');
    const zip = padded(furthest);
    expect([readAll(zip), zip.getComment(), zip.getEntry('a').getComment()]).toEqual([['hello'], 'été', 'naïve']);
    expect(failureOf(() => padded(furthest + 1))).toBe('ZipException: zip END header not found');
  });

  it('lists every entry when the 16-bit count has wrapped', () => {
    const bytes = buildZip(LAYOUTS);
    bytes.writeUInt16LE(1, bytes.length - 12);
    expect(new ZipFile(bytes).size()).toBe(LAYOUTS.length);
  });

  it.each([
    [{ flags: 1 }, 'invalid CEN header (encrypted entry)'],
    [{ method: 12 }, 'invalid CEN header (bad compression method: 12)'],
    [{ comment: Buffer.of(0xff) }, 'invalid CEN header (bad entry name or comment)'],
    [{ comment: 'c'.repeat(65_489) }, 'invalid CEN header (bad header size)'],
    [{ size: 0xffffffff }, 'Invalid CEN header (invalid zip64 extra len size)'],
    [{ extra: extraBlock(1, numbers(8, 5)) }, 'Invalid CEN header (invalid zip64 extra data field size)'],
    [{ extra: numbers(2, 0xab, 1) }, 'Invalid CEN header (invalid extra data field size for tag: 0x00ab at 0)'],
    [{ size: -1, zip64: true }, 'Invalid zip64 extra block size value'],
  ])('rejects bad directory %# as the JDK does', (recipe, message) => {
    expect(failureOf(() => single(recipe))).toBe(`ZipException: ${message}`);
  });

  it('looks up a directory without its slash, but prefers the exact name', () => {
    const zip = new ZipFile(buildZip(['d/', 'e', 'e/', 'f//'].map((name) => ({ name }))));
    expect(['d', 'e', 'e/', 'f/'].map((name) => zip.getEntry(name)?.getName())).toEqual(['d/', 'e', 'e/', undefined]);
  });

  it('gives each entry of one name its own data, and the last to a look-up', () => {
    const zip = new ZipFile(buildZip(['one', 'two'].map((plain) => ({ name: 'a', plain }))));
    expect([...zip.stream()].map((entry) => textOf(zip.getInputStream(entry)))).toEqual(['one', 'two']);
    expect(textOf(streamOf(zip))).toBe('two');
  });

  it('goes by the name of an entry from elsewhere', () => {
    const zip = single({ plain: 'mine' });
    expect(textOf(zip.getInputStream(single({}).getEntry('a')))).toBe('mine');
    expect(zip.getInputStream(new ZipEntry('b'))).toBeNull();
    expect(failureOf(() => zip.getInputStream('a'))).toMatch(/^TypeError.*getEntry/);
  });

  it.each([0, 1, TEXT.length - 1, TEXT.length + 1, 2 ** 52])('reads the real data if the size claims %d', (size) => {
    const bytes = streamOf(single({ plain: TEXT, size, zip64: true })).readAllBytes();
    expect([Buffer.from(bytes).toString(), bytes.buffer.byteLength]).toEqual([TEXT, TEXT.length]);
  });

  it('reads an entry that expands more than a claimed size is trusted', () => {
    const plain = Buffer.alloc(3_000_000, 'ab');
    expect(Buffer.compare(streamOf(single({ plain })).readAllBytes(), plain)).toBe(0);
  });

  it('allocates no more for a stored entry than the archive could hold', () => {
    const zip = single({ method: 0, compressedSize: 2 ** 52, zip64: true });
    expect(streamOf(zip).readAllBytes().buffer.byteLength).toBeLessThan(200);
  });

  it('fails on deflated data that the compressed size cuts short', () => {
    const zip = single({ data: deflateRawSync(TEXT), compressedSize: 100 });
    expect(failureOf(() => readAll(zip))).toBe('EOFException: Unexpected end of ZLIB input stream');
  });

  it('fails every read of an entry whose local header is damaged', () => {
    const stream = streamOf(new ZipFile(buildZip([{ name: 'a', method: 0, plain: 'hello' }]).fill(0, 0, 1)));
    const failure = 'ZipException: ZipFile invalid LOC header (bad signature)';
    expect([1, 2].map(() => failureOf(() => stream.read()))).toEqual([failure, failure]);
  });

  describe.each([0, 8])('with method %d', (method) => {
    it.each([
      [{ crc: 1 }, 'invalid entry CRC (expected 0x1 but got 0x3610a686)'],
      [{ size: 6 }, 'invalid entry size (expected 6 but got 5 bytes)'],
    ])('notices %j only with verifyCrc', (lie, message) => {
      expect(readAll(single({ method, ...lie }))).toEqual(['hello']);
      const zip = single({ method, ...lie }, { verifyCrc: true });
      expect(failureOf(() => streamOf(zip).readAllBytes())).toBe(`ZipException: ${message}`);
      expect(failureOf(() => streamOf(zip).skip(99))).toBe(`ZipException: ${message}`);
    });

    it('verifies an entry that is read in several ways', () => {
      const stream = streamOf(single({ method }, { verifyCrc: true }));
      expect([stream.read(), stream.skip(1), stream.available(), textOf(stream)]).toEqual([104, 1, 3, 'llo']);
    });

    it('closes its streams with itself', () => {
      const zip = single({ method });
      const stream = streamOf(zip);
      zip.close();
      expect(failureOf(() => stream.read())).toBe(
        method ? 'IOException: Stream closed' : 'ZipException: ZipFile closed',
      );
      expect(failureOf(() => zip.size())).toBe('IllegalStateException: zip file closed');
    });
  });
});
