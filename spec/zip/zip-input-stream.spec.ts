import { deflateRawSync, gzipSync } from 'node:zlib';
import { GZIPInputStream, InflaterInputStream, ZipEntry, ZipInputStream } from 'jinflate';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { ScriptedSource } from '../../tools/jdk-traces/scripted-source.js';
import { failureOf, LAYOUTS, sourceOf, TEXT, textOf } from './support.js';

function readAll(source) {
  const zip = new ZipInputStream(source);
  const texts = [];
  while (zip.getNextEntry()) texts.push(textOf(zip));
  return texts;
}

describe('ZipInputStream', () => {
  it.each([1, 7, 511])('reads the same from a source that gives %d bytes at a time', (period) => {
    expect(readAll(new ScriptedSource(buildZip(LAYOUTS), period, true))).toEqual(LAYOUTS.map(() => TEXT));
  });

  it.each([
    [{ flags: 1 }, 'encrypted ZIP entry not supported'],
    [{ method: 12 }, 'invalid compression method'],
    [{ method: 0, descriptor: 'signed' }, 'only DEFLATED entries can have EXT descriptor'],
    [{ size: 4 }, 'invalid entry size (expected 4 but got 5 bytes)'],
    [{ compressedSize: 9, descriptor: 'bare' }, 'invalid entry compressed size (expected 9 but got 7 bytes)'],
    [{ crc: 1 }, 'invalid entry CRC (expected 0x1 but got 0x3610a686)'],
    [{ crc: 1, method: 0 }, 'invalid entry CRC (expected 0x1 but got 0x3610a686)'],
    [{ size: 2 ** 50, method: 0, zip64: true }, 'unexpected EOF'],
  ])('rejects an entry with %j as the JDK does', (recipe, message) => {
    const bytes = buildZip([{ name: 'a', plain: 'hello', ...recipe }]);
    expect(failureOf(() => readAll(sourceOf(bytes)))).toBe(`ZipException: ${message}`);
  });

  it('checks an entry that is skipped, and holds to its verdict', () => {
    const zip = new ZipInputStream(sourceOf(buildZip([{ name: 'a', crc: 1, descriptor: 'signed' }, ...LAYOUTS])));
    zip.getNextEntry();
    const failures = [1, 2, 3].map(() => failureOf(() => zip.getNextEntry()));
    expect(new Set(failures)).toEqual(new Set(['ZipException: invalid entry CRC (expected 0x1 but got 0x0)']));
  });

  it('passes on an EOFException that the source throws between entries', () => {
    const cut = new GZIPInputStream(sourceOf(gzipSync(buildZip(LAYOUTS)).subarray(0, 12)));
    expect(failureOf(() => readAll(cut))).toBe('EOFException: Unexpected end of ZLIB input stream');
  });

  it.each(LAYOUTS)('loses no byte of what follows a last entry of layout $name', (recipe) => {
    const bytes = buildZip([recipe], { comment: TEXT });
    const source = sourceOf(bytes);
    const zip = new ZipInputStream(source);
    while (zip.getNextEntry());
    const rest = Buffer.concat([zip.remainingInput(), source.readAllBytes()]);
    expect(rest.equals(bytes.subarray(bytes.indexOf('PK\x01\x02')))).toBe(true);
  });

  it('is an InflaterInputStream that counts by the entry and does its own framing', () => {
    const zip = new ZipInputStream(sourceOf(buildZip(LAYOUTS)));
    const counts = LAYOUTS.map(() => (zip.getNextEntry(), zip.skip(100), zip.getTotalOut()));
    expect(counts).toEqual(LAYOUTS.map(() => 100));
    expect(zip).toBeInstanceOf(InflaterInputStream);
    expect(failureOf(() => zip.resetInflater())).toMatch(/^IllegalStateException/);
  });

  it.each(['jdk', 'unzip'])("shows a subclass each entry's progress in its inf, under %p", (rules) => {
    class Watched extends ZipInputStream {
      get progress() {
        return [this.inf.getBytesRead(), this.inf.getTotalOut(), this.inf.finished(), this.inf.needsInput()];
      }
    }
    const plain = Buffer.from(Array.from({ length: 5000 }, (_, i) => i * i).join());
    const recipes = [{}, { descriptor: 'signed' }, { method: 0 }].map((more, i) => ({ name: `${i}`, plain, ...more }));
    const zip = new Watched(sourceOf(buildZip(recipes)), { rules });
    for (let i = 0; i < 2; i++) {
      zip.getNextEntry();
      expect(zip.progress).toEqual([0, 0, false, true]);
      zip.readNBytes(100);
      expect(zip.progress).toEqual([expect.any(Number), 100, false, false]);
      expect(zip.progress[0]).toBeGreaterThan(0);
      zip.readAllBytes();
      expect(zip.progress).toEqual([deflateRawSync(plain).length, plain.length, true, true]);
    }
    zip.getNextEntry();
    zip.readAllBytes();
    expect(zip.progress).toEqual([0, 0, false, true]);
  });

  it('fills in the entry that a subclass creates', () => {
    class MyEntry extends ZipEntry {}
    class MyStream extends ZipInputStream {
      createZipEntry(name) {
        return new MyEntry(`my/${name}`);
      }
    }
    const entry = new MyStream(sourceOf(buildZip([{ name: 'a', plain: 'abc' }]))).getNextEntry();
    expect([entry instanceof MyEntry, entry.getName(), entry.getSize()]).toEqual([true, 'my/a', 3]);
  });
});
