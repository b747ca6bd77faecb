import { gzipSync } from 'node:zlib';
import { GZIPInputStream, OutputLimitException, ZipFile, ZipInputStream } from 'jinflate';
import { extraBlock, numbers, buildZip } from '../../tools/shared/builder/zip.js';
import { failureOf, LAYOUTS, sourceOf, TEXT, textOf } from './support.js';

function* byDirectory(bytes, ...args) {
  const zip = new ZipFile(bytes, ...args);
  for (const entry of zip.entries()) yield [entry, zip.getInputStream(entry)];
}

/** The source is a decoder, so it scribbles on the tail of any array that it is given. */
function* byLocalHeaders(bytes, ...args) {
  const zip = new ZipInputStream(new GZIPInputStream(sourceOf(gzipSync(bytes)), { tail: 'poison' }), ...args);
  for (let entry; (entry = zip.getNextEntry());) yield [entry, zip];
}

describe.each([
  ['ZipFile', byDirectory],
  ['ZipInputStream', byLocalHeaders],
])('%s', (_, open) => {
  const first = (recipe, ...args) => open(buildZip([{ name: 'a', ...recipe }]), ...args).next().value;

  it.each([false, true])('reads every layout of entry when the Zip64 end record is %s', (zip64) => {
    const read = Array.from(open(buildZip(LAYOUTS, { zip64 })), ([e, data]) => [`${e}`, textOf(data), e.getSize()]);
    expect(read).toEqual(LAYOUTS.map(({ name }) => [name, TEXT, TEXT.length]));
  });

  it('decodes a name in the given charset unless it is flagged as UTF-8', () => {
    const name = Buffer.of(0x82, 0x74, 0x82);
    expect(first({ name }, 'cp437')[0].getName()).toBe('été');
    expect(first({ name }, { charset: 'IBM437' })[0].getName()).toBe('été');
    expect(first({ name: 'été', flags: 0x800 }, 'cp437')[0].getName()).toBe('été');
    expect(failureOf(() => first({ name }))).toMatch(/^ZipException: .*bad entry name/);
  });

  it('rejects bad options before it reads', () => {
    expect(failureOf(() => first({}, 'klingon'))).toBe('UnsupportedEncodingException: klingon');
    expect(failureOf(() => first({}, null))).toMatch(/^NullPointerException/);
    expect(failureOf(() => first({}, { tail: 'keep' }))).toMatch(/^IllegalArgumentException: tail/);
    expect(failureOf(() => first({}, { maxOutputBytes: -1 }))).toMatch(/^IllegalArgumentException: maxOutputBytes/);
  });

  it('takes a DOS time as local, and carries over fields that are out of range', () => {
    expect(first({ dosTime: 0x585d6a21 })[0].getTime()).toBe(new Date(2024, 1, 29, 13, 17, 2).getTime());
    expect(first({ dosTime: 0x585d6a21 })[0].getTimeLocal()).toBe('2024-02-29T13:17:02');
    expect(first({ dosTime: 0 })[0].getTimeLocal()).toBe('1979-11-30T00:00:00');
  });

  it.each([
    ['Unix', extraBlock(0x5455, Buffer.of(5), numbers(4, 1700000000, -5)), [1700000000000, undefined, -5000]],
    [
      'NTFS',
      extraBlock(10, numbers(2, 0, 0, 1, 24), numbers(8, 133500000001234567n, -(2n ** 63n), 5)),
      [1705526400123, undefined, -11644473600000],
    ],
  ])('prefers the times of a %s block', (_, extra, times) => {
    const [entry] = first({ extra });
    const dates = [entry.getLastModifiedTime(), entry.getLastAccessTime(), entry.getCreationTime()];
    expect(dates.map((date) => date?.getTime())).toEqual(times);
  });

  describe.each([0, 8])('with method %d', (method) => {
    const recipe = { name: 'a', plain: TEXT, method };

    it('allows each entry exactly maxOutputBytes', () => {
      const entries = open(buildZip([recipe, recipe]), { maxOutputBytes: TEXT.length });
      expect(Array.from(entries, ([, data]) => textOf(data))).toEqual([TEXT, TEXT]);
    });

    it('delivers up to maxOutputBytes, and then fails for good', () => {
      const [, data] = first(recipe, { maxOutputBytes: TEXT.length - 1 });
      expect(data.readNBytes(TEXT.length - 1)).toHaveLength(TEXT.length - 1);
      expect(() => data.read()).toThrow(OutputLimitException);
      expect(() => data.readAllBytes()).toThrow(OutputLimitException);
      expect(() => first(recipe, { maxOutputBytes: 9 })[1].skip(10)).toThrow(OutputLimitException);
    });

    it.each([
      ['preserve', (byte) => byte === 7],
      ['poison', (byte) => byte !== 7],
    ])('keeps the promise of tail: %s on every read', (tail, holds) => {
      const [, data] = first(recipe, { tail });
      const b = Buffer.alloc(TEXT.length + 500, 7);
      let text = '';
      for (let count; (count = data.read(b, 1, b.length - 2)) !== -1; b.fill(7)) {
        text += b.subarray(1, 1 + count);
        expect([b[0], b.subarray(1 + count, -1).every(holds), b.at(-1)]).toEqual([7, true, 7]);
      }
      expect([text, b.every((byte) => byte === 7)]).toEqual([TEXT, true]);
    });
  });
});
