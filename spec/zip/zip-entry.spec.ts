import { JarEntry, ZipEntry } from 'jinflate';
import { extraBlock, numbers } from '../../tools/shared/zip-writer.js';
import { failureOf } from './support.js';

describe('ZipEntry', () => {
  it('knows only its name when new', () => {
    const entry = new ZipEntry('dir/');
    const unknown = [entry.getSize(), entry.getCompressedSize(), entry.getCrc(), entry.getMethod(), entry.getTime()];
    const absent = [entry.getExtra(), entry.getComment(), entry.getLastModifiedTime(), entry.getTimeLocal()];
    expect([new Set(unknown), new Set(absent), entry.isDirectory()]).toEqual([new Set([-1]), new Set([null]), true]);
  });

  it.each([
    ['entry name too long', () => new ZipEntry('a'.repeat(65_490))],
    ['entry comment too long', (entry) => entry.setComment('é'.repeat(65_489))],
    ['invalid extra field length', (entry) => entry.setExtra(new Uint8Array(65_489))],
    ['invalid entry size', (entry) => entry.setSize(-1)],
    ['invalid entry crc-32', (entry) => entry.setCrc(2 ** 32)],
    ['invalid compression method', (entry) => entry.setMethod(1)],
    ['time is not a valid time', (entry) => entry.setTime(NaN)],
    ['Not a date and time without a zone: 2024-01-01T00:00Z', (entry) => entry.setTimeLocal('2024-01-01T00:00Z')],
  ])('refuses a bad value with "%s"', (message, call) => {
    expect(failureOf(() => call(new ZipEntry('a')))).toBe(`IllegalArgumentException: ${message}`);
  });

  it('converts between an instant and the local clock, whichever was set last', () => {
    const entry = new ZipEntry('a');
    entry.setTime(new Date(2009, 1, 13, 23, 31, 31, 234).getTime());
    expect(entry.getTimeLocal()).toBe('2009-02-13T23:31:31.234');
    entry.setTimeLocal('1970-07-01T12:00');
    expect(entry.getLastModifiedTime()).toEqual(new Date(1970, 6, 1, 12));
    expect(entry.setLastModifiedTime(new Date(5)).getTime()).toBe(5);
  });

  it('takes times from an extra field in a signed array', () => {
    const entry = new ZipEntry('a');
    entry.setExtra(new Int8Array(extraBlock(0x5455, Buffer.of(1), numbers(4, 200))));
    expect(entry.getTime()).toBe(200_000);
  });

  it.each([ZipEntry, JarEntry])('clones to an equal entry that shares nothing', (Entry) => {
    const entry = new Entry('a').setCreationTime(new Date(7)).setLastAccessTime(new Date(8));
    entry.setSize(1);
    entry.setExtra(Uint8Array.of(2));
    const copy = entry.clone();
    entry.setSize(3);
    entry.setCreationTime(new Date(9)).getExtra()[0] = 4;
    expect(copy.constructor).toBe(Entry);
    const state = [copy.getSize(), copy.getExtra()[0], +copy.getCreationTime(), +copy.getLastAccessTime()];
    expect(state).toEqual([1, 2, 7, 8]);
  });
});
