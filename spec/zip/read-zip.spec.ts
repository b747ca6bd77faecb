import { OutputLimitException, readZip, ZipException } from 'jinflate';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { failureOf, TEXT } from './support.js';

const file = (name, plain = name) => ({ name, plain });

describe('readZip', () => {
  it("gives the files in the archive's order, each in a buffer of its own, and no folder", () => {
    const zeros = Buffer.alloc(500_000);
    const files = readZip(
      buildZip([file('z', TEXT), file('d/', ''), file('__proto__', zeros), { ...file('1'), method: 0 }]),
    );
    expect([...files.keys()]).toEqual(['z', '__proto__', '1']);
    expect([...files.values()].map((bytes) => bytes.buffer.byteLength)).toEqual([TEXT.length, zeros.length, 1]);
    expect(zeros.equals(files.get('__proto__'))).toBe(true);
  });

  it('takes any form of bytes, and null for the options', () => {
    const { buffer } = new Uint8Array(buildZip([file('a')]));
    expect([buffer, new DataView(buffer)].map(readZip).map((files) => files.size)).toEqual([1, 1]);
    expect(readZip(buffer, null)).toEqual(readZip(buffer, { filter: null, charset: null, maxOutputBytes: null }));
    expect(failureOf(() => readZip('a.zip'))).toMatch(/^TypeError: Expected bytes/);
    expect(failureOf(() => readZip(buffer, () => true))).toMatch(/^TypeError.*\{ filter \}/);
  });

  it('shows the filter each file, and leaves alone those that it rejects', () => {
    const bytes = buildZip([{ ...file('bad'), crc: 1 }, file('d/', ''), { ...file('locked'), flags: 1 }, file('good')]);
    const filter = jest.fn((entry) => entry.getSize() === 4);
    expect([...readZip(bytes, { filter }).keys()]).toEqual(['good']);
    expect(filter.mock.calls.map(String)).toEqual(['bad', 'locked', 'good']);
  });

  it('limits the sum of the files', () => {
    const bytes = buildZip([file('abc'), file('de'), file('empty', '')]);
    expect(readZip(bytes, { maxOutputBytes: 5 }).size).toBe(3);
    expect(() => readZip(bytes, { maxOutputBytes: 4 })).toThrow(OutputLimitException);
    expect(() => readZip(bytes, { maxOutputLength: 4 })).toThrow(OutputLimitException);
  });

  it('stops at the size that an entry claims, so that a filter can trust it', () => {
    expect(failureOf(() => readZip(buildZip([{ ...file('bomb', Buffer.alloc(1e6)), size: 10 }])))).toBe(
      'ZipException: invalid entry size (expected 10 but got more bytes) in "bomb"',
    );
  });

  it("names the file that is damaged, and gives the error zlib's code", () => {
    const message = 'invalid entry CRC (expected 0x1 but got 0xe8b7be43) in "a"';
    expect(() => readZip(buildZip([{ ...file('a'), crc: 1 }]))).toThrow(
      expect.objectContaining({ message, code: 'Z_DATA_ERROR' }),
    );
  });

  it('refuses a name that occurs twice, also once its backslashes are gone', () => {
    expect(failureOf(() => readZip(buildZip([file('a/b'), file('a\\b')])))).toMatch(
      /^ZipException.*"a\/b" occurs twice/,
    );
  });

  it('refuses more long names than a Map holds in linear time', () => {
    const entries = Array.from({ length: 101 }, (_, i) => ({ name: `${i}`.padEnd(16_384, '.'), method: 0 }));
    expect(readZip(buildZip(entries.slice(1))).size).toBe(100);
    expect(() => readZip(buildZip(entries))).toThrow(ZipException);
  });
});
