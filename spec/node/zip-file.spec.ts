import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ZipFile as PortableZipFile } from 'jinflate';
import { ZipFile } from 'jinflate/node';
import { Random } from '../../tools/shared/random.js';
import { numbers, buildZip } from '../../tools/shared/builder/zip.js';
import { temporaryFolder } from '../examples/run-example.js';
import { failureOf, LAYOUTS, TEXT, textOf } from '../zip/support.js';

const path = join(temporaryFolder(), 'archive.zip');
const noise = new Random(1).bytes(300_000);
const large = [0, 8].map((method) => ({ name: `noise${method}`, plain: noise, method }));
const archive = buildZip([...large, ...LAYOUTS, { name: Buffer.of(0x82), plain: 'small' }]);
const sum = (spy) => spy.mock.results.reduce((total, { value }) => total + value, 0);

beforeEach(() => fs.writeFileSync(path, archive));
afterEach(() => jest.restoreAllMocks());

describe('ZipFile of jinflate/node', () => {
  it.each([
    ['a path', () => new ZipFile(path, 'cp437'), path],
    ['a URL', () => new ZipFile(pathToFileURL(path), ZipFile.OPEN_READ, 'cp437', { verifyCrc: true }), path],
    ['bytes', () => new ZipFile(archive, { charset: 'cp437' }), ''],
  ])('is a portable ZipFile that opens %s', (_, open, name) => {
    const zip = open();
    expect([zip instanceof PortableZipFile, zip.getName()]).toEqual([true, name]);
    expect(LAYOUTS.map(({ name }) => textOf(zip.getInputStream(zip.getEntry(name))))).toEqual(LAYOUTS.map(() => TEXT));
    zip.close();
  });

  it('reads only the directory and the entry asked for', () => {
    const read = jest.spyOn(fs, 'readSync');
    const zip = new ZipFile(path, 'cp437');
    expect(textOf(zip.getInputStream(zip.getEntry('é')))).toBe('small');
    expect(sum(read)).toBeGreaterThan(0);
    expect(sum(read)).toBeLessThan(2000);
    zip.close();
  });

  it('keeps apart entries that are read in turn', () => {
    const zip = new ZipFile(path, 'cp437');
    const streams = [...large, ...large].map(({ name }) => zip.getInputStream(zip.getEntry(name)));
    for (let at = 0; at < noise.length; at += 7001) {
      for (const stream of streams) expect(noise.subarray(at, at + 7001).equals(stream.readNBytes(7001))).toBe(true);
    }
    zip.close();
  });

  it('reads an entry that lies past 4 GiB', () => {
    const bytes = buildZip([{ name: 'far', plain: TEXT }]);
    const fd = fs.openSync(path, 'w');
    fs.writeSync(fd, bytes, 0, bytes.length, 2 ** 32 + 5); // The hole before it takes no space.
    fs.closeSync(fd);
    const zip = new ZipFile(path);
    expect(textOf(zip.getInputStream(zip.getEntry('far')))).toBe(TEXT);
    zip.close();
  });

  it('does not load what a wrong directory length points to', () => {
    fs.writeFileSync(path, Buffer.concat([noise, numbers(4, 0x06054b50, 0, 0, noise.length, 0), numbers(2, 0)]));
    const read = jest.spyOn(fs, 'readSync');
    expect(failureOf(() => new ZipFile(path))).toBe('ZipException: invalid CEN header (bad signature)');
    expect(sum(read)).toBeLessThan(140_000);
  });

  it('fails rather than hangs when the file shrinks', () => {
    const zip = new ZipFile(path, 'cp437', { verifyCrc: true });
    const streams = large.map(({ name }) => zip.getInputStream(zip.getEntry(name)));
    fs.truncateSync(path, 1000);
    expect(failureOf(() => streams[0].readAllBytes())).toMatch(/^ZipException: invalid entry size/);
    expect(failureOf(() => streams[1].readAllBytes())).toBe('EOFException: ');
    zip.close();
  });

  it('closes its descriptor once, also when it cannot be constructed', () => {
    const close = jest.spyOn(fs, 'closeSync');
    const zip = new ZipFile(path, 'cp437');
    zip.close();
    zip.close();
    expect(failureOf(() => new ZipFile(path))).toMatch(/^ZipException/);
    expect(failureOf(() => new ZipFile(path, 'klingon'))).toMatch(/^UnsupportedEncodingException/);
    expect(close).toHaveBeenCalledTimes(3);
  });

  it('deletes the file for OPEN_DELETE, but only if it is an archive that it can read', () => {
    const mode = ZipFile.OPEN_READ | ZipFile.OPEN_DELETE;
    expect(failureOf(() => new ZipFile(path, ZipFile.OPEN_DELETE))).toBe('IllegalArgumentException: Illegal mode: 0x4');
    expect(failureOf(() => new ZipFile(path, mode))).toMatch(/^ZipException/);
    const zip = new ZipFile(path, mode, 'cp437');
    expect(textOf(zip.getInputStream(zip.getEntry('é')))).toBe('small');
    expect(failureOf(() => new ZipFile(path))).toMatch(/^FileNotFoundException/);
    zip.close();
  });

  it.each([
    [[undefined, 'cp437', { maxOutputBytes: 1 }]],
    [[undefined, undefined, { charset: 'cp437', maxOutputBytes: 1 }]],
    [[undefined, { charset: 'cp437', maxOutputBytes: 1 }]],
  ])('heeds the charset and the options in %j', (rest) => {
    const zip = new ZipFile(path, ...rest);
    expect(failureOf(() => textOf(zip.getInputStream(zip.getEntry('é'))))).toMatch(/^OutputLimitException/);
    zip.close();
  });
});
