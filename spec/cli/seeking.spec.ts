import fs from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { GzipIndex } from '../../src/index.js';
import { bgzf, gziOf } from '../seek/support.js';
import { BAD_CRC, bytes, create, GZ, jinflate, shown, TEXT, tree, useEmptyFolder } from './harness.js';

useEmptyFolder();

const SILENT_SUCCESS = { status: 0, stdout: '', stderr: '' };
const printed = (text) => ({ ...SILENT_SUCCESS, stdout: text });
const failure = (text) => ({ status: 1, stdout: '', stderr: expect.stringContaining(text) });

/** Three members, each of a little over 1 MiB. */
const PARTS = ['first ', 'second ', 'third '].map((word) => Buffer.alloc(1_100_000, word));
const DATA = shown(Buffer.concat(PARTS));
const FILE = Buffer.concat(PARTS.map((part) => gzipSync(part)));

describe('--index', () => {
  it('writes FILE.jzi with the mode of the file, which it keeps, whatever its suffix or links', async () => {
    create({ 'reads.bam': FILE });
    fs.chmodSync('reads.bam', 0o640);
    fs.symlinkSync('reads.bam', 'link');
    expect(await jinflate('--index link')).toEqual(SILENT_SUCCESS);
    expect((await jinflate('--index -v reads.bam')).stderr).toBe('reads.bam:\t 3 points -- created reads.bam.jzi\n');
    expect(fs.readdirSync('.')).toEqual(['link', 'link.jzi', 'reads.bam', 'reads.bam.jzi']);
    expect(GzipIndex.fromBytes(fs.readFileSync('reads.bam.jzi')).positions).toEqual([0, 1_100_000, 2_200_000]);
    expect(fs.statSync('reads.bam.jzi').mode & 0o777).toBe(0o640);
  });

  it('overwrites an index only with -f, and with -r takes only compressed files', async () => {
    create({ 'd/a.gz': GZ, 'd/a.gz.jzi': 'old', 'd/notes': 'plain' });
    expect(await jinflate('--index d/a.gz')).toMatchObject({ status: 2, stderr: expect.stringContaining('exists') });
    expect(await jinflate('--index -rf d')).toEqual(SILENT_SUCCESS);
    expect(Object.keys(tree())).toEqual(['d/a.gz', 'd/a.gz.jzi', 'd/notes']);
    expect(GzipIndex.fromBytes(fs.readFileSync('d/a.gz.jzi')).size).toBe(TEXT.length);
  });

  it('writes to standard output for standard input or with -c, but not to a terminal', async () => {
    create({ 'a.gz': GZ });
    const { stdout } = await jinflate('--index', { stdin: GZ });
    expect(GzipIndex.fromBytes(bytes(stdout)).compressedSize).toBe(GZ.length);
    expect(await jinflate('--index -c a.gz')).toEqual(printed(stdout));
    expect(await jinflate('--index -c a.gz', { terminals: ['stdout'] })).toEqual(failure('terminal'));
  });

  it.each([
    ['', BAD_CRC, 'Corrupt GZIP trailer at offset 31'],
    ['', GZ.subarray(0, 25), 'at offset 25'],
    ['--strict', bytes(GZ, '\0'), 'offset 39'],
    ['--format auto', deflateSync(TEXT), 'only gzip data can be indexed'],
  ])('makes no index of a bad file (%#)', async (flags, content, message) => {
    create({ 'a.gz': content });
    expect(await jinflate(`--index ${flags} a.gz`)).toEqual(failure(message));
    expect(tree()).toEqual({ 'a.gz': shown(content) });
  });

  it('stops at zeros between members with a warning, so that --range gives the same with it and without', async () => {
    create({ 'a.gz': bytes(GZ, '\0\0', GZ, Buffer.alloc(300_000)) });
    expect(await jinflate('--range 60:100 a.gz')).toMatchObject({ status: 2, stdout: TEXT.slice(60) });
    expect(await jinflate('--index a.gz')).toMatchObject({ status: 2, stderr: expect.stringContaining('garbage') });
    expect(await jinflate('--range 60:100 a.gz')).toEqual(printed(TEXT.slice(60)));
  });
});

describe('--range', () => {
  it.each([
    ['alone', () => {}],
    ['by FILE.jzi', () => jinflate('--index a.gz')],
  ])('prints the same bytes %s', async (_, prepare) => {
    create({ 'a.gz': FILE });
    await prepare();
    for (const [start, length] of [
      [0, 10],
      [1_099_990, 20],
      [5, 2_300_000],
      [3_299_995, 100],
      [4e6, 1],
      [7, 0],
    ]) {
      const { status, stdout } = await jinflate(`--range ${start}:${length} a.gz`);
      expect([status, stdout === DATA.slice(start, start + length)]).toEqual([0, true]);
    }
    expect(await jinflate('--range 3M:1 --max-output 1M a.gz')).toEqual(failure('limit of 1048576 bytes'));
  });

  it('reads only its part by an index, and without one up to the end of its member', async () => {
    create({ 'a.gz': FILE });
    await jinflate('--index a.gz');
    const damaged = Buffer.from(FILE).fill(0xff, FILE.length - 100);
    expect(await jinflate('--range 1100000:6', { stdin: damaged })).toEqual(printed('second'));
    create({ 'a.gz': damaged.fill(0xff, 0, 100) });
    expect(await jinflate('--range 1100000:6 a.gz')).toEqual(printed('second'));
    expect(await jinflate('--range 0:5', { stdin: BAD_CRC })).toMatchObject({ status: 1, stdout: 'hello' });
  });

  it('reads zlib data too', async () => {
    expect(await jinflate('--range 6:5 --format deflate', { stdin: deflateSync(TEXT) })).toEqual(printed('hello'));
  });

  it.each([
    ['the file has changed', { "it's.gz": Buffer.from(GZ).fill(0x4f, 21, 22) }, 'changed since it was indexed'],
    ['the file has grown', { "it's.gz": bytes(GZ, GZ) }, 'the file has 78 bytes'],
    ['the index is damaged', { "it's.gz.jzi": '\x89JZI' }, 'The gzip index is damaged'],
  ])('prints nothing, and says how to rebuild the index, if %s', async (_, files, message) => {
    create({ "it's.gz": GZ });
    await jinflate("--index it's.gz");
    create(files);
    const result = await jinflate("--range 0:5 it's.gz");
    expect(result).toEqual(failure(message));
    expect(result.stderr).toContain("; rebuild it with: jinflate --index -f 'it'\\''s.gz'\n");
  });

  it('does not take a directory for an index', async () => {
    create({ 'a.gz': GZ, 'a.gz.jzi/x': '' });
    expect(await jinflate('--range 0:5 a.gz')).toEqual(failure('a.gz.jzi is not a regular file'));
  });
});

describe('BGZF', () => {
  const { file, pairs } = bgzf(Buffer.from(TEXT), 20);

  it('is read by its .gzi, unless it has a .jzi', async () => {
    create({ 'a.gz': Buffer.from(file).fill(0, 0, 20), 'a.gz.gzi': gziOf(pairs), 'b.gz': file, 'b.gz.gzi': 'bad' });
    expect(await jinflate('--range 36:11 a.gz')).toEqual(printed('hello hello'));
    expect(await jinflate('--range 36:11 b.gz')).toEqual(failure('b.gz.gzi: Not a gzip index'));
    expect(await jinflate('--index b.gz')).toEqual(SILENT_SUCCESS);
    expect(await jinflate('--range 36:11 b.gz')).toEqual(printed('hello hello'));
  });

  it('is told by its subfield, wherever that stands in the extra field', async () => {
    const withExtra = (extra) => bytes('\x1f\x8b\x08\x04\0\0\0\0\0\x03\x0c\0', extra, gzipSync(TEXT).subarray(10));
    expect((await jinflate('--index', { stdin: withExtra('AB\x02\0..BC\x02\0..') })).stderr).toContain('end marker');
    expect((await jinflate('--index', { stdin: withExtra('AB\x08\0..BC\x02\0..') })).stderr).toBe('');
  });

  it('that is cut between two blocks gets a warning, and status 0 as from bgzip', async () => {
    create({ 'a.gz': file.subarray(0, pairs[1][0]), 'a.gz.gzi': gziOf(pairs.slice(0, 1)) });
    const stderr = 'jinflate: a.gz: the BGZF end marker is missing: the file may be cut short\n';
    expect(await jinflate('--range 0:5 a.gz')).toEqual({ status: 0, stdout: 'hello', stderr });
    expect(await jinflate('--index a.gz')).toEqual({ status: 0, stdout: '', stderr });
  });
});
