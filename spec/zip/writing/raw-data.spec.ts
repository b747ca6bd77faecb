import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { inflateRawSync } from 'node:zlib';
import {
  AsyncZipFile,
  EOFException,
  IllegalArgumentException,
  IOException,
  JarFile,
  readZip,
  writeZip,
  writeZipStream,
  ZipEntry,
  ZipFile,
} from 'jinflate';
import { JarFile as NodeJarFile, ZipFile as NodeZipFile } from 'jinflate/node';
import { findProgram, needing } from '../../../tools/shared/programs.js';
import { bytesOf, collect, entryWith, firstHeader, inPieces, NOISE, TEXT } from './support.js';

const [zipProgram, unzip, sevenZip, jar] = [['zip'], ['unzip'], ['7zz', '7z'], ['jar']].map((names) =>
  findProgram(...names),
);
const folder = mkdtempSync(path.join(tmpdir(), 'jinflate-raw-'));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(path.join(folder, 'in'));
for (const [name, data] of Object.entries({ text: TEXT, noise: NOISE, empty: '' })) {
  writeFileSync(path.join(folder, 'in', name), data);
}

const run = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'latin1', stdio: 'pipe' });
function madeBy(program, ...args) {
  rmSync(path.join(folder, 'made.zip'), { force: true });
  run(program, ...args, 'made.zip', 'in');
  return readFileSync(path.join(folder, 'made.zip'));
}
function saved(archive) {
  writeFileSync(path.join(folder, 'copy.zip'), archive);
  return path.join(folder, 'copy.zip');
}
const open = (archive) => new ZipFile(archive, { rules: 'unzip' });
const pairsOf = (zip, nameOf = (entry) => entry) =>
  [...zip.entries()].map((entry) => [nameOf(entry), zip.getRawData(entry)]);
/** What a central record says of its data: the version needed, flags but those for UTF-8 and a descriptor, and so on. */
function dataFields(archive) {
  const bytes = Buffer.from(archive);
  const fields = [];
  for (let at = bytes.indexOf('PK\x01\x02'); at !== -1; at = bytes.indexOf('PK\x01\x02', at + 4)) {
    const version = Math.max(bytes[at + 6], 20);
    fields.push([version, bytes.readUInt16LE(at + 8) & ~0x808, bytes[at + 10], bytes.readUInt32LE(at + 16)]);
  }
  return fields;
}

const SAMPLE = writeZip(Object.entries({ text: TEXT, noise: NOISE, empty: '' }));

describe("a copy of another tool's archive", () => {
  const byUnzip = (file) => run(unzip, '-p', '-P', 'secret', file, '*text');
  const by7z = (file) => run(sevenZip, 'x', '-so', '-psecret', '-r', file, '*text');

  needing(it, zipProgram, unzip, sevenZip).each([
    ['zip -9', zipProgram, ['-r', '-9']],
    ['zip, with Zip64', zipProgram, ['-r', '-fz']],
    ['zip, with descriptors', zipProgram, ['-r', '-fd']],
    ['zip, with bzip2', zipProgram, ['-r', '-Z', 'bzip2']],
    ['zip, with ZipCrypto', zipProgram, ['-r', '-P', 'secret']],
    ['7z, with ZipCrypto', sevenZip, ['a', '-psecret']],
    ['7z, with AES', sevenZip, ['a', '-psecret', '-mem=AES256']],
    ['7z, with LZMA', sevenZip, ['a', '-mm=LZMA']],
    ['7z, with PPMd and AES', sevenZip, ['a', '-mm=PPMd', '-psecret', '-mem=AES128']],
    ['7z, with Deflate64', sevenZip, ['a', '-mm=Deflate64']],
  ])("passes that tool's test, also under new names: %s", async (_, program, args) => {
    const original = madeBy(program, ...args);
    const copy = writeZip(pairsOf(open(original)));
    expect(dataFields(copy)).toEqual(dataFields(original));
    expect(await bytesOf(writeZipStream(pairsOf(open(original))))).toEqual(Buffer.from(copy));
    expect(await bytesOf(writeZipStream(pairsOf(await AsyncZipFile.open(original))))).toEqual(Buffer.from(copy));

    for (const archive of [copy, writeZip(pairsOf(open(original), (entry) => `new/${entry}`))]) {
      const file = saved(archive);
      run(sevenZip, 't', '-psecret', file);
      if (program === zipProgram) run(unzip, '-t', '-P', 'secret', file);
      expect((program === zipProgram ? byUnzip : by7z)(file)).toBe(TEXT);
    }
  });

  needing(
    it,
    jar,
    unzip,
  )('is read by jar, which made it', () => {
    const file = saved(writeZip(pairsOf(new JarFile(madeBy(jar, 'cf')))));
    const out = mkdtempSync(path.join(folder, 'out'));
    // From its standard input, jar checks each CRC.
    expect(spawnSync(jar, ['x'], { cwd: out, input: readFileSync(file) }).status).toBe(0);
    expect(readFileSync(path.join(out, 'in/text'), 'latin1')).toBe(TEXT);
    run(unzip, '-t', file);
  });

  needing(
    it,
    zipProgram,
    unzip,
  )('keeps the time and descriptor of ZipCrypto, and refuses another time', () => {
    const zip = open(madeBy(zipProgram, '-r', '-P', 'secret'));
    const entry = zip.getEntry('in/text');
    const copyAs = (settings) => writeZip([[entryWith('text', settings), zip.getRawData(entry)]]);
    for (const settings of [{}, { setTime: entry.getTime() }]) {
      expect(firstHeader(copyAs(settings)).hasDescriptor).toBe(true);
      expect(byUnzip(saved(copyAs(settings)))).toBe(TEXT);
    }
    expect(() => copyAs({ setTime: 1e12 })).toThrow(/must keep its time/);
  });

  needing(it, sevenZip)("leaves AES's field behind when the entry gets other data", () => {
    const entry = open(madeBy(sevenZip, 'a', '-psecret', '-mem=AES256')).getEntry('in/text');
    expect(Buffer.from(entry.getExtra()).toString('hex')).toContain('01990700');
    expect(firstHeader(writeZip([[entry, TEXT]])).extra).not.toContain('01990700');
  });
});

describe('getRawData', () => {
  it.each([
    ['ZipFile', () => new ZipFile(SAMPLE, { maxOutputBytes: 1, verifyCrc: true })],
    ['JarFile', () => new JarFile(SAMPLE)],
    ["Node's ZipFile", () => new NodeZipFile(saved(SAMPLE))],
    ["Node's JarFile", () => new NodeJarFile(saved(SAMPLE))],
    ['AsyncZipFile', () => AsyncZipFile.open(SAMPLE, { maxOutputBytes: 1 })],
  ])('of %s gives the bytes as they lie, any number of times, until it is closed', async (_, openSample) => {
    const zip = await openSample();
    const [text, noise, empty] = pairsOf(zip).map(([, raw]) => raw);
    expect(inflateRawSync(await text.readAllBytes()).toString()).toBe(TEXT);
    (await noise.readAllBytes()).fill(0);
    expect(Buffer.from(await noise.readAllBytes())).toEqual(Buffer.from(NOISE));
    expect(await empty.readAllBytes()).toHaveLength(0);
    expect(zip.getRawData(new ZipEntry('other'))).toBeNull();
    await zip.close();
    for (const raw of [text, empty]) await expect((async () => raw.readAllBytes())()).rejects.toThrow(/closed/);
  });

  it('takes the name, time and mode from the pair, and the method from the data', () => {
    const zip = open(SAMPLE);
    const entry = entryWith('é', { setTimeLocal: '2020-02-02T02:02:02', setUnixMode: 0o100755, setMethod: 0 });
    const copy = writeZip([[entry, zip.getRawData(zip.getEntry('text')), { level: 0 }]]);
    const copied = open(copy).getEntry('é');
    expect([copied.getTimeLocal(), copied.getUnixMode(), copied.getMethod()]).toEqual([
      '2020-02-02T02:02:02',
      0o100755,
      8,
    ]);
    expect(Buffer.from(readZip(copy).get('é')).toString()).toBe(TEXT);
  });

  it("is refused for a folder, and AsyncZipFile's by writeZip", async () => {
    expect(() => writeZip(pairsOf(open(SAMPLE), (entry) => `${entry}/`))).toThrow(IllegalArgumentException);
    const pairs = pairsOf(await AsyncZipFile.open(SAMPLE));
    expect(() => writeZip(pairs)).toThrow(/use writeZipStream/);
  });

  it('is copied before a generator uses the buffer again', () => {
    function* files() {
      const buffer = SAMPLE.slice();
      yield* pairsOf(open(buffer));
      buffer.fill(0);
    }
    expect(Buffer.from(readZip(writeZip(files())).get('text')).toString()).toBe(TEXT);
  });

  it('fails the archive if its source is cut short', async () => {
    const file = saved(SAMPLE);
    using zip = new NodeZipFile(file);
    truncateSync(file, 80_000);
    expect(() => writeZip(pairsOf(zip))).toThrow(EOFException);
    const { bytes, error } = await collect(writeZipStream(pairsOf(zip)));
    expect(error).toBeInstanceOf(EOFException);
    expect(() => readZip(bytes)).toThrow(IOException);
  });

  it.each([
    ['ZipFile', open],
    ['AsyncZipFile', AsyncZipFile.open],
  ])('fails the archive if its %s is closed in the middle of a copy', async (_, openArchive) => {
    const zip = await openArchive(writeZip([['zeros', new Uint8Array(500_000)]], { level: 0 }));
    const stream = writeZipStream(pairsOf(zip));
    const reader = stream.getReader();
    await reader.read();
    await reader.read();
    reader.releaseLock();
    await zip.close();
    expect((await collect(stream)).error.message).toMatch(/closed/);
  });
});

describe("a file's own level", () => {
  const stored = entryWith('stored', { setMethod: 0 });
  const sizeOf = (archive) => open(archive).entries().nextElement().getCompressedSize();

  it("overrules the archive's level and the entry's method", async () => {
    expect(firstHeader(writeZip([['a', TEXT, { level: 0 }]], { level: 9 })).method).toBe(0);
    expect(firstHeader(writeZip([['a', TEXT, { level: 1 }]], { level: 0 })).method).toBe(8);
    expect(firstHeader(writeZip([[stored, TEXT, { level: 1 }]])).method).toBe(8);
    expect(firstHeader(writeZip([[stored, TEXT, { level: null }]])).method).toBe(0);
    const streamed = (level) => bytesOf(writeZipStream([[stored, inPieces(Buffer.from(TEXT)), { level }]]));
    expect(sizeOf(await streamed(0))).toBe(TEXT.length);
    expect(sizeOf(await streamed(9))).toBeLessThan(TEXT.length / 2);
  });

  it('is checked', () => {
    expect(() => writeZip([['a', TEXT, { level: 10 }]])).toThrow(IllegalArgumentException);
  });
});
