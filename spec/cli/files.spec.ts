// Which files are taken, and what their outputs are called, is as in gzip 1.12 unless a spec says otherwise.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import {
  BAD_CRC,
  bytes,
  create,
  GZ,
  jinflate,
  named,
  shown,
  STORED_TIME,
  TEXT,
  tree,
  useEmptyFolder,
} from './harness.js';

useEmptyFolder();

const SILENT_SUCCESS = { status: 0, stdout: '', stderr: '' };
const warning = (message) => ({ status: 2, stdout: '', stderr: `jinflate: ${message}\n` });

describe('suffixes', () => {
  it.each([
    ...['a.gz', 'a.GZ', 'a.z', 'a.Z', 'a-gz', 'a-z', 'a_z'].map((name) => [name, name, 'a']),
    ...['a.tgz', 'a.TGZ', 'a.taz'].map((name) => [name, name, 'a.tar']),
    ...['a.gz', 'a.z', 'a-z', 'a.Z'].map((name) => ['a', name, 'a']),
    ['a.gz.gz', 'a.gz.gz', 'a.gz'],
    ['-- -a.gz', '-a.gz', '-a'],
    ['-S .x a.X', 'a.X', 'a'],
    ['-S .x a', 'a.x', 'a'],
    ['-S .x a.gz', 'a.gz', 'a'],
    ['-S gz a.tgz', 'a.tgz', 'a.tar'],
  ])('"%s" replaces %s with %s', async (line, input, output) => {
    create({ [input]: GZ });
    expect(await jinflate(line)).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ [output]: TEXT });
  });

  it.each(['a.foo', '.gz', 'folder/.gz'])('passes over %s with a warning, or in silence with -q', async (name) => {
    create({ [name]: GZ });
    expect(await jinflate(name)).toEqual(warning(`${name}: unknown suffix -- ignored`));
    expect(await jinflate(`-q ${name}`)).toEqual(SILENT_SUCCESS);
    expect(await jinflate(`-t ${name}`)).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ [name]: shown(GZ) });
  });

  it.each(['a', 'a.gz'])('asks for a.gz when %s is missing', async (name) => {
    create({ 'a.gz.gz': GZ });
    expect(await jinflate(name)).toMatchObject({ status: 1, stderr: 'jinflate: a.gz: No such file or directory\n' });
  });

  it('folds the case of ASCII letters only', async () => {
    // In ISO-8859-1, c2 and e2 are the two cases of one letter.
    create({ 'a.\xe2\xa9': GZ, 'b.\xc2\xa9X': GZ });
    expect((await jinflate('-S .\xc2\xa9 a.\xe2\xa9')).status).toBe(2);
    expect(await jinflate('-S .\xc2\xa9x b.\xc2\xa9X')).toEqual(SILENT_SUCCESS);
    expect(Object.keys(tree())).toEqual(['a.\xe2\xa9', 'b']);
  });

  it('knows .zz only when another format than gzip is allowed', async () => {
    create({ 'a.zz': deflateSync(TEXT) });
    expect((await jinflate('a.zz')).status).toBe(2);
    expect(await jinflate('--format auto a.zz')).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ a: TEXT });
  });

  it('takes a name that is as long as a name can be', async () => {
    const name = 'n'.repeat(252);
    create({ [`${name}.gz`]: GZ });
    expect(await jinflate(`${name}.gz`)).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ [name]: TEXT });
  });
});

describe('files that are not plain', () => {
  beforeEach(() => create({ 'a.gz': GZ }));

  it('reads through a symbolic link, and replaces the link only with -f', async () => {
    fs.symlinkSync('a.gz', 'link.gz');
    expect((await jinflate('link.gz')).status).toBe(1);
    expect((await jinflate('-c link.gz')).stdout).toBe(TEXT);
    expect(await jinflate('-f link.gz')).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ 'a.gz': shown(GZ), link: TEXT });
  });

  it('refuses a symbolic link on a system without O_NOFOLLOW', async () => {
    const { openSync } = fs;
    jest.spyOn(fs, 'openSync').mockImplementation((path, flags, mode) => {
      return openSync(path, typeof flags === 'number' ? flags & ~fs.constants.O_NOFOLLOW : flags, mode);
    });
    fs.symlinkSync('a.gz', 'link.gz');
    expect((await jinflate('link.gz')).stderr).toBe('jinflate: link.gz is a symbolic link; -f follows it\n');
  });

  it('names a loop of links in a parent folder for what it is', async () => {
    fs.symlinkSync('loop', 'loop');
    expect((await jinflate('loop/a.gz')).stderr).toBe('jinflate: loop/a.gz: Too many levels of symbolic links\n');
  });

  it('replaces a file with another hard link only with -f', async () => {
    fs.linkSync('a.gz', 'link.gz');
    expect(await jinflate('link.gz')).toEqual(warning('link.gz has 1 other link -- ignored'));
    expect(await jinflate('-f link.gz')).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ 'a.gz': shown(GZ), link: TEXT });
  });

  it.each([
    ['set-user-ID', 0o4644, 2],
    ['set-group-ID', 0o2644, 2],
    ['sticky', 0o1644, 0],
  ])('passes over a %s file', async (kind, mode, statusIfForced) => {
    fs.chmodSync('a.gz', mode);
    expect(await jinflate('a.gz')).toMatchObject({ status: 2, stderr: expect.stringContaining(kind) });
    expect((await jinflate('-f a.gz')).status).toBe(statusIfForced);
  });

  it('passes over a named pipe without waiting for a writer', async () => {
    execFileSync('mkfifo', ['pipe.gz']);
    expect(await jinflate('-f pipe.gz')).toEqual(warning('pipe.gz is not a directory or a regular file -- ignored'));
    expect(await jinflate('-rc .')).toMatchObject({ status: 2, stdout: TEXT });
  });
});

describe('directories', () => {
  beforeEach(() => create({ 'd/a.gz': GZ, 'd/e/b.tgz': GZ, 'd/notes': 'plain' }));

  it('are passed over without -r', async () => {
    expect(await jinflate('d')).toEqual(warning('d is a directory -- ignored'));
  });

  it('are walked with -r, which says nothing of other files', async () => {
    expect(await jinflate('-r d/')).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ 'd/a': TEXT, 'd/e/b.tar': TEXT, 'd/notes': 'plain' });
  });

  it('are tested in the order of their names, with a warning for other files, with -rtv', async () => {
    const stderr = 'd/a.gz:\t OK\nd/e/b.tgz:\t OK\njinflate: d/notes: unknown suffix -- ignored\n';
    expect(await jinflate('-rtv d')).toEqual({ status: 2, stdout: '', stderr });
  });

  it('are not entered again through a link that leads back', async () => {
    fs.symlinkSync('..', 'd/e/up');
    const stderr = 'jinflate: d/e/up leads back to a directory that holds it\n';
    expect(await jinflate('-rcf d')).toEqual({ status: 1, stdout: `${TEXT}${TEXT}plain`, stderr });
  });
});

describe('the output file', () => {
  it("has the input's mode and times, and the input stays with -k", async () => {
    create({ 'a.gz': GZ });
    fs.chmodSync('a.gz', 0o461);
    fs.utimesSync('a.gz', '1000.5', '1600000000.1234565');
    expect(await jinflate('-k a.gz')).toEqual(SILENT_SUCCESS);
    const { mode, atimeNs, mtimeNs } = fs.statSync('a', { bigint: true });
    expect([mode & 0o7777n, atimeNs / 1000n, mtimeNs / 1000n].join()).toBe(
      [0o461, 1000_500000, 1600000000_123456].join(),
    );
    expect(tree()).toEqual({ 'a.gz': shown(GZ), a: TEXT });
  });

  it.each(['.5', '.123456', '.000001', '.999999', '.1234569'])(
    'gets a time of %s s as nearly as a double holds it',
    async (fraction) => {
      create({ 'a.gz': GZ });
      execFileSync('touch', ['-d', `2020-09-13T12:26:40${fraction}Z`, 'a.gz']);
      const futimes = jest.spyOn(fs, 'futimesSync');
      const { mtimeNs } = fs.statSync('a.gz', { bigint: true });
      await jinflate('a.gz');
      expect(String(fs.statSync('a', { bigint: true }).mtimeNs / 1000n)).toBe(String(mtimeNs / 1000n));
      // Newer Nodes store all of this number, and older ones its whole microseconds.
      const stored = Number(futimes.mock.calls[0][2]) - 1_600_000_000;
      expect(Math.abs(stored - Number(fraction))).toBeLessThan(fraction === '.5' ? 1e-12 : 2 ** -22);
    },
  );

  it('keeps a time before 1970', async () => {
    create({ 'a.gz': GZ });
    fs.utimesSync('a.gz', '-86400', '-86400');
    await jinflate('a.gz');
    expect(String(fs.statSync('a', { bigint: true }).mtimeNs)).toBe('-86400000000000');
  });

  (process.getuid() === 0 ? it : it.skip)("has the input's owner and group, for root", async () => {
    create({ 'a.gz': GZ });
    fs.chownSync('a.gz', 5, 6);
    await jinflate('a.gz');
    expect(fs.statSync('a')).toMatchObject({ uid: 5, gid: 6 });
  });

  it('is reported with -v', async () => {
    create({ 'a.gz': GZ, 'b.gz': GZ });
    expect((await jinflate('-v a.gz')).stderr).toBe('a.gz:\t 83.3% -- replaced with a\n');
    expect((await jinflate('-vk b.gz')).stderr).toBe('b.gz:\t 83.3% -- created b\n');
  });

  it('replaces an input with trailing garbage, with a warning', async () => {
    create({ 'a.gz': bytes(GZ, 'junk') });
    expect(await jinflate('a.gz')).toEqual(warning('a.gz: decompression OK, trailing garbage ignored at offset 39'));
    expect(tree()).toEqual({ a: TEXT });
  });

  it('is made for each good file among bad ones, and an error outranks a warning', async () => {
    create({ 'a.gz': BAD_CRC, 'b.gz': GZ, 'c.foo': GZ, 'd.gz': GZ });
    const { status, stderr } = await jinflate('a.gz b.gz missing.gz c.foo d.gz');
    expect([status, stderr.match(/(?<=^jinflate: )[^:]+/gm)]).toEqual([1, ['a.gz', 'missing.gz', 'c.foo']]);
    expect(tree()).toEqual({ 'a.gz': shown(BAD_CRC), b: TEXT, 'c.foo': shown(GZ), d: TEXT });
  });
});

describe('-N', () => {
  it('restores the stored name and time', async () => {
    create({ 'd/a.gz': GZ });
    expect(await jinflate('-N d/a.gz')).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ 'd/orig.txt': TEXT });
    expect(fs.statSync('d/orig.txt').mtimeMs).toBe(STORED_TIME.getTime());
  });

  it.each([
    ['-M', 'a', STORED_TIME.getTime()],
    ['-Nm', 'orig.txt', 5_000_000],
  ])('is split by %s into the name and the time', async (flags, name, time) => {
    create({ 'a.gz': GZ });
    fs.utimesSync('a.gz', 5000, 5000);
    await jinflate(`${flags} a.gz`);
    expect(fs.statSync(name).mtimeMs).toBe(time);
  });

  it("keeps the input's time if none is stored", async () => {
    create({ 'a.gz': named('b') });
    fs.utimesSync('a.gz', 5000, 5000);
    await jinflate('-N a.gz');
    expect(fs.statSync('b').mtimeMs).toBe(5_000_000);
  });

  // gzip fails on the empty names, and keeps backslashes and control characters.
  it.each([
    ['../../up', 'up'],
    ['/tmp/absolute', 'absolute'],
    ['..\\..\\up', 'up'],
    ['x\n/../y', 'y'],
    ['..', 'a'],
    ['x/.', 'a'],
    ['x/', 'a'],
    ['', 'a'],
    ['\x1b[2J\n\x7f\xc2\x9b', '_[2J___'],
    ['caf\xc3\xa9', 'caf\xc3\xa9'],
  ])('turns the stored name %j into %j, beside the input', async (stored, name) => {
    create({ 'd/e/a.gz': named(stored) });
    expect(await jinflate('-N d/e/a.gz')).toEqual(SILENT_SUCCESS);
    expect(tree()).toEqual({ [`d/e/${name}`]: TEXT });
  });
});
