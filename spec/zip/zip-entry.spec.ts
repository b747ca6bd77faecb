import { JarEntry, JarFile, ZipEntry, ZipFile, ZipInputStream } from 'jinflate';
import { entryFields } from '../../src/zip/package-private.js';
import { extraBlock, numbers, buildZip } from '../../tools/shared/builder/zip.js';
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
    ['Not a date and time without a zone: 2023-02-31T00:00', (entry) => entry.setTimeLocal('2023-02-31T00:00')],
    ['Not a date and time without a zone: 2023-02-01T24:00', (entry) => entry.setTimeLocal('2023-02-01T24:00')],
    ['invalid Unix mode', (entry) => entry.setUnixMode(0x10000)],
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

  // Jest's configuration sets the zone of New York, where the two differ by an hour.
  it.each([
    ['2024-01-15T12:00:00', 0x582f6000, '2024-01-15T17:00Z'],
    ['2024-07-15T12:00:00', 0x58ef6000, '2024-07-15T16:00Z'],
  ])('takes %s for a local time, both ways', (local, dosTime, instant) => {
    expect(new ZipFile(buildZip([{ name: 'a', dosTime }])).getEntry('a').getLastModifiedTime()).toEqual(
      new Date(instant),
    );
    const entry = new ZipEntry('a');
    entry.setTime(BigInt(Date.parse(instant)));
    expect([entry.getTimeLocal(), entry[entryFields].dosTime]).toEqual([local, dosTime]);
  });

  it.each([
    [3, 0o120777, 0o120777, true],
    [3, 0o100644, 0o100644, false],
    [3, 0, -1, false],
    [0, 0o120777, -1, false],
  ])('from host %d with attributes %d has a Unix mode only as unzip would', (host, mode, expected, isLink) => {
    const entry = new ZipFile(buildZip([{ name: 'a', host, mode }])).getEntry('a');
    const other = new ZipEntry('b');
    other.setUnixMode(entry.getUnixMode());
    for (const each of [entry, new ZipEntry(entry), other])
      expect([each.getUnixMode(), each.isSymbolicLink()]).toEqual([expected, isLink]);
  });

  it("clones to its subclass, with that one's properties and without its constructor", () => {
    class Tagged extends JarEntry {
      constructor(tag) {
        super(tag.toUpperCase());
        this.tag = tag;
      }
    }
    const copy = new Tagged('a').clone();
    expect([copy instanceof Tagged, copy.tag, copy.getName()]).toEqual([true, 'a', 'A']);
  });

  it.each([ZipEntry, JarEntry, ZipFile, JarFile, ZipInputStream])(
    'shares the fields of ZipConstants with %p',
    (Class) => {
      const bytes = buildZip([{ name: 'a', plain: 'hello', method: 0 }]);
      const end = bytes.length - Class.ENDHDR;
      const central = bytes.readUInt32LE(end + Class.ENDOFF);
      const words = [0, central, end, Class.LOCLEN, central + Class.CENSIZ].map((at) => bytes.readUInt32LE(at));
      expect(words).toEqual([Class.LOCSIG, Class.CENSIG, Class.ENDSIG, 5, 5]);
    },
  );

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
