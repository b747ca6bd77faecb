import { readZip, writeZip, ZipEntry, ZipFile, ZipInputStream } from 'jinflate';
import { buildZip, extraBlock, numbers } from '../../tools/shared/builder/zip.js';
import { sourceOf } from './support.js';

const [IN_1960, IN_2001, IN_2024, IN_2040] = [1960, 2001, 2024, 2040].map((year) => Date.UTC(year, 5));
const IN_1601 = Date.UTC(1601, 0);
const dosTimeIn = (year) => (((year - 1980) << 25) | (6 << 21) | (1 << 16)) >>> 0;
const unixBlock = (time) => extraBlock(0x5455, Buffer.of(1), numbers(4, time / 1000));
const oldBlock = (tag) => extraBlock(tag, numbers(4, IN_2024 / 1000, IN_2001 / 1000));
const ntfsBlock = extraBlock(10, numbers(2, 0, 0, 1, 24), numbers(8, BigInt(IN_2024 - IN_1601) * 10_000n, 0, 0));
const BY_DOS_TIME = new Date(2010, 5).getTime();

describe.each([
  ['ZipFile', (bytes, rules) => new ZipFile(bytes, { rules }).getEntry('a')],
  ['ZipInputStream', (bytes, rules) => new ZipInputStream(sourceOf(bytes), { rules }).getNextEntry()],
  ['readZip', (bytes, rules, entry) => (readZip(bytes, { rules, filter: (each) => (entry = each) }), entry)],
])('the times of an entry of %s', (_, read) => {
  it.each([
    ["7-Zip's zeros", ntfsBlock, 2024, [IN_2024], [IN_2024, IN_1601, IN_1601]],
    ['seconds after 2038', unixBlock(IN_2040), 2040, [IN_2040], [IN_2040 - 2 ** 32 * 1000]],
    ['seconds before 1970', unixBlock(IN_1960), 1980, [IN_1960], [IN_1960]],
    ["Info-ZIP's old block", oldBlock(0x5855), 2010, [IN_2001, IN_2024], [BY_DOS_TIME]],
    ["PKWARE's Unix block", oldBlock(0x000d), 2010, [IN_2001, IN_2024], [BY_DOS_TIME]],
    ['an old block that is too short', extraBlock(0x5855, numbers(4, 1)), 2010, [BY_DOS_TIME], [BY_DOS_TIME]],
    ['a new block and an old', Buffer.concat([unixBlock(0), oldBlock(0x5855)]), 2010, [0, IN_2024], [0]],
  ])('follow the rules for %s', (_, extra, year, unzip, jdk) => {
    const timesUnder = (rules) => {
      const entry = read(buildZip([{ name: 'a', extra, dosTime: dosTimeIn(year) }]), rules);
      const dates = [entry.getLastModifiedTime(), entry.getLastAccessTime(), entry.getCreationTime()];
      return dates.filter(Boolean).map(Number);
    };
    expect([timesUnder('unzip'), timesUnder('jdk')]).toEqual([unzip, jdk]);
  });
});

describe('setTime', () => {
  it.each([Number.MAX_SAFE_INTEGER, 2n ** 63n - 1n, -(2n ** 63n), 8.64e15])('takes the long %p', (time) => {
    const entry = new ZipEntry('a');
    entry.setTime(time);
    expect(entry.getTime()).toBe(Number(time));
    expect(Math.abs(entry.getLastModifiedTime())).toBe(8.64e15);
    expect(entry.getTimeLocal()).toMatch(/^(\+275760|-271821)-/);
    expect([...readZip(writeZip([[entry, 'data']])).keys()]).toEqual(['a']);
  });

  it.each([NaN, Infinity, 2 ** 64])('refuses %p', (time) => {
    expect(() => new ZipEntry('a').setTime(time)).toThrow('time is not a valid time');
  });
});
