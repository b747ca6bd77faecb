import { readZip } from 'jinflate/lite';
import { buildZip, extraBlock, numbers } from '../../tools/shared/builder/zip.js';

const FILES = [
  { name: 'a.txt', plain: 'alpha '.repeat(20) },
  { name: 'dir/café 😀', plain: 'beta', method: 0 },
  { name: 'empty', plain: '', method: 0 },
];
const EXPECTED = FILES.map(({ name, plain }) => [name, plain]);
const archive = buildZip(FILES);

const listed = (bytes, options?) => [...readZip(bytes, options)].map(([name, data]) => [name, `${Buffer.from(data)}`]);
const withEach = (recipe, options?) =>
  buildZip(
    FILES.map((file) => ({ ...file, ...recipe })),
    options,
  );

/** A copy with `patch` at `offset` in the directory's first record. */
function withRecord(bytes, offset, patch) {
  const copy = Buffer.from(bytes);
  copy.set(patch, copy.indexOf('PK\x01\x02') + offset);
  return copy;
}

describe("jinflate/lite's readZip", () => {
  it.each([
    ['a plain archive', archive],
    ['an ArrayBuffer', new Uint8Array(archive).buffer],
    ['Zip64', withEach({ zip64: true }, { zip64: true })],
    ['signed descriptors', withEach({ descriptor: 'signed' })],
    ['bare descriptors', withEach({ descriptor: 'bare' })],
    ['extra fields and comments', withEach({ extra: extraBlock(0xcafe, Buffer.of(1)), comment: 'hello' })],
    ['a comment that holds an end record', buildZip(FILES, { comment: 'PK\x05\x06'.padEnd(40, '\0') })],
    ['padding after the end', Buffer.concat([archive, Buffer.alloc(10_000)])],
    ['a launcher that the offsets leave out', Buffer.concat([Buffer.from('#!/bin/sh\n'), archive])],
    ['a launcher that they count', Buffer.concat([Buffer.alloc(9), buildZip(FILES, { start: 9 })])],
    ['the last of two archives', Buffer.concat([buildZip([{ name: 'first' }]), archive])],
    ['a folder from Windows', buildZip([{ name: 'dir\\' }, ...FILES])],
    ['a deflated folder with no data', buildZip([{ name: 'dir/', data: Buffer.alloc(0) }, ...FILES])],
  ])('reads %s', (_, bytes) => {
    expect(listed(bytes)).toEqual(EXPECTED);
  });

  it('reads an archive with no entries', () => {
    expect(listed(buildZip([]))).toEqual([]);
  });

  it("keeps a name's backslashes and byte order mark, and data whose name ends with a slash", () => {
    const names = ['a\\b', '\ufeffc', 'd/', '100%41'];
    expect(listed(buildZip(names.map((name) => ({ name, plain: 'x' }))))).toEqual(names.map((name) => [name, 'x']));
  });

  it('copies stored data, even out of a Buffer', () => {
    expect(readZip(archive).get(FILES[1].name).buffer.byteLength).toBe(4);
  });

  it('tells the filter of each file, and decodes only those that it chooses', () => {
    const seen = [];
    const filter = (entry) => seen.push([entry.getName(), entry.getSize()]) === 2;
    const bytes = buildZip([{ name: 'dir/' }, { name: 'bzip2', plain: 'abc', method: 12 }, FILES[0]]);
    expect(listed(bytes, { filter })).toEqual([EXPECTED[0]]);
    expect(seen).toEqual([
      ['bzip2', 3],
      ['a.txt', 120],
    ]);
  });

  it('lets the filter make calls of its own, even ones that fail', () => {
    const filter = () => {
      expect(listed(archive)).toEqual(EXPECTED);
      expect(() => readZip(withEach({ size: 1 }))).toThrow('output too long');
      return true;
    };
    expect(listed(archive, { filter })).toEqual(EXPECTED);
  });

  it('holds all files together to the limit', () => {
    expect(listed(archive, { maxOutputBytes: 124 })).toEqual(EXPECTED);
    expect(() => readZip(archive, { maxOutputBytes: 123 })).toThrow('output too long');
  });

  const stored = buildZip([{ name: 'inner.zip', plain: archive, method: 0 }]);
  const twins = buildZip([FILES[0], FILES[0]]);
  it.each([
    ['no bytes', Buffer.alloc(0), 'invalid zip'],
    ['a wrong CRC', withEach({ crc: 1 }), 'invalid checksum'],
    ['less data than it claims', withEach({ size: 1e9 }), 'invalid checksum'],
    ['more data than it claims', withEach({ size: 1 }), 'output too long'],
    ['encryption', withEach({ flags: 1 }), 'encrypted'],
    ['Deflate64', withEach({ method: 9 }), 'unknown method'],
    ['a name in cp437', buildZip([{ name: Buffer.of(0x82) }]), 'name is not UTF-8'],
    ['a name that is too long for a Map', buildZip([{ name: 'a'.repeat(16384) }]), 'invalid zip'],
    ['a name that occurs twice', twins, 'duplicate name'],
    ['entries that share their data', withRecord(twins, 42, numbers(4, twins.indexOf('PK\x03\x04', 1))), 'invalid zip'],
    ['a name that its local header does not have', withRecord(archive, 46, Buffer.from('b')), 'invalid zip'],
    ['a record whose sizes are wiped', withRecord(archive, 16, Buffer.alloc(12)), 'invalid zip'],
    ['the same with a descriptor', withRecord(withEach({ descriptor: 'signed' }), 16, Buffer.alloc(12)), 'invalid zip'],
    ['a size in a Zip64 block that is not there', withRecord(archive, 24, numbers(4, -1)), 'invalid zip'],
    ['a second Zip64 block that is too short', withEach({ zip64: true, extra: extraBlock(1) }), 'invalid zip'],
    ['an archive that is cut after one inside it', stored.subarray(0, stored.lastIndexOf('PK\x01\x02')), 'invalid zip'],
  ])('refuses %s', (_, bytes, message) => {
    expect(() => readZip(bytes)).toThrow(new Error(message));
  });

  it.each([[{ charset: 'Cp850' }], [{ filter: /a/ }], [() => true]])('refuses %p for options', (options) => {
    expect(() => readZip(archive, options)).toThrow(expect.objectContaining({ name: 'TypeError' }));
  });
});
