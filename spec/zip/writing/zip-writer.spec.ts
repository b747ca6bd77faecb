import { ZipEntry } from 'jinflate';
import { UTF_8 } from '../../../src/io/text/utf8.js';
import { entryFields } from '../../../src/zip/package-private.js';
import { jdkDialect } from '../../../src/zip/writing/jdk-dialect.js';
import { ZipWriter } from '../../../src/zip/writing/zip-writer.js';
import { entryWith } from './support.js';

const hex = (records) => Buffer.concat(records).toString('hex');
const entryOf = (name, setMethod, setSize, setCrc) =>
  entryWith(name, { setTimeLocal: '2020-01-01T00:00', setMethod, setSize, setCrc });

describe('ZipWriter', () => {
  // What JDK 25 writes for an entry of so many zeros and then an empty one, without the data.
  it.each([
    [
      0,
      0xfffffffe,
      0xfffffffe,
      0xf6a7026,
      '504b03040a00000800000000215026706a0ffefffffffeffffff0100000061' +
        '504b03040a0000080000000021500000000000000000000000000100000062' +
        '504b01020a000a00000800000000215026706a0ffefffffffeffffff01000000000000000000000000000000000061' +
        '504b01022d002d00000800000000215000000000000000000000000001000c0000000000000000000000ffffffff62010008001d00000001000000' +
        '504b06062c000000000000002d002d000000000000000000020000000000000002000000000000006a000000000000003c00000001000000' +
        '504b060700000000a60000000100000001000000' +
        '504b050600000000020002006a000000ffffffff0000',
    ],
    [
      0,
      0xffffffff,
      0xffffffff,
      0x0,
      '504b03042d00000800000000215000000000ffffffffffffffff010014006101001000ffffffff00000000ffffffff00000000' +
        '504b03040a0000080000000021500000000000000000000000000100000062' +
        '504b01022d002d00000800000000215000000000ffffffffffffffff0100140000000000000000000000000000006101001000ffffffff00000000ffffffff00000000' +
        '504b01022d002d00000800000000215000000000000000000000000001000c0000000000000000000000ffffffff62010008003200000001000000' +
        '504b06062c000000000000002d002d000000000000000000020000000000000002000000000000007e000000000000005100000001000000' +
        '504b060700000000cf0000000100000001000000' +
        '504b050600000000020002007e000000ffffffff0000',
    ],
    [
      8,
      0xffffffff,
      0x11dfa1d,
      0x0,
      '504b0304140008080800000021500000000000000000000000000100000061' +
        '504b0708000000001dfa1d0100000000ffffffff00000000' +
        '504b03040a0000080000000021500000000000000000000000000100000062' +
        '504b01022d002d000808080000002150000000001dfa1d01ffffffff01000c0000000000000000000000000000006101000800ffffffff00000000' +
        '504b01020a000a000008000000002150000000000000000000000000010000000000000000000000000054fa1d0162' +
        '504b050600000000020002006a00000073fa1d010000',
    ],
  ])('writes the records of the JDK for method %i and %i bytes', (method, size, compressedSize, crc, expected) => {
    const writer = new ZipWriter(jdkDialect(UTF_8));
    const large = [writer.startEntry(entryOf('a', method, size, crc)), writer.endEntry(size, compressedSize, crc)];
    const empty = [writer.startEntry(entryOf('b', 0, 0, 0)), writer.endEntry(0, 0, 0)];
    expect(hex([...large, ...empty, ...writer.finish()])).toBe(expected);
  });

  it('uses Zip64 from 65,535 entries on', () => {
    const writer = new ZipWriter(jdkDialect(UTF_8));
    const template = entryOf('', 0, 0, 0)[entryFields];
    const endAfter = (names) => {
      for (const name of names) {
        writer.startEntry(Object.assign(new ZipEntry(name), { [entryFields]: template }));
        writer.endEntry(0, 0, 0);
      }
      return hex([...writer.finish()].slice(-1));
    };
    expect(endAfter(Array.from({ length: 65_534 }, (_, i) => `${i}`))).toMatch(/^504b050600000000fefffeff/);
    expect(endAfter(['last'])).toMatch(/^504b06062c0{14}2d002d00.*504b0607.*504b050600000000ffffffff/);
  });
});
