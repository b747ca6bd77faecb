import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  BAD_CRC,
  bytes,
  create,
  GZ,
  jinflate,
  named,
  shown,
  systemError,
  TEXT,
  tree,
  useEmptyFolder,
} from './harness.js';

useEmptyFolder();

const EXISTS = { status: 2, stdout: '', stderr: 'jinflate: a already exists; not overwritten\n' };

/** Does `action` just before the first call of a function of `node:fs`. */
function before(name, action) {
  const original = fs[name];
  jest.spyOn(fs, name).mockImplementationOnce((...args) => {
    action(...args);
    return original(...args);
  });
}

function failing(code) {
  return () => {
    throw systemError(code);
  };
}

describe('a file that fails', () => {
  it.each([
    ['a bad CRC', BAD_CRC, ''],
    ['a cut', GZ.subarray(0, -1), ''],
    ['plain data', bytes('plain'), ''],
    ['a damaged second header', bytes(GZ, '\x1f\x8b\x07'), ''],
    ['a second member made by compress', bytes(GZ, '\x1f\x9d\x90h'), ''],
    ['trailing zeros in strict mode', bytes(GZ, '\0'), '--strict'],
    ['too much output', GZ, '--max-output 71'],
    ['a stored name that is too long', named('n'.repeat(300)), '-N'],
  ])('for %s changes nothing, even with -f', async (_, content, flags) => {
    create({ 'a.gz': content, a: 'old' });
    expect((await jinflate(`-f ${flags} a.gz`)).status).toBe(1);
    expect(tree()).toEqual({ 'a.gz': shown(content), a: 'old' });
  });

  it.each(['writeSync', 'fsyncSync', 'linkSync'])('in %s for a full disk stays, and the next is done', async (name) => {
    create({ 'a.gz': GZ, 'b.gz': GZ });
    const { openSync } = fs;
    const breakOnce = jest.fn().mockImplementationOnce(() => before(name, failing('ENOSPC')));
    jest.spyOn(fs, 'openSync').mockImplementation((path, flags, mode) => {
      if (flags === 'wx') breakOnce();
      return openSync(path, flags, mode);
    });
    expect(await jinflate('a.gz b.gz')).toMatchObject({ status: 1, stderr: 'jinflate: a: No space left on device\n' });
    expect(tree()).toEqual({ 'a.gz': shown(GZ), b: TEXT });
  });
});

describe('output of several megabytes', () => {
  const data = Buffer.alloc(3_500_000, 'seven. ');
  beforeEach(() => create({ 'a.gz': gzipSync(data) }));

  it('is whole although the writes in the background take little, or nothing', async () => {
    const { write } = fs;
    jest
      .spyOn(fs, 'write')
      .mockImplementationOnce((fd, batch, done) => write(fd, batch.subarray(0, 1000), done))
      .mockImplementationOnce((fd, batch, done) => done(systemError('EAGAIN')));
    expect((await jinflate('a.gz')).status).toBe(0);
    expect(Buffer.compare(fs.readFileSync('a'), data)).toBe(0);
  });

  it('is dropped if one of those writes fails', async () => {
    jest.spyOn(fs, 'write').mockImplementationOnce((fd, batch, done) => done(systemError('ENOSPC')));
    expect(await jinflate('a.gz')).toMatchObject({ status: 1, stderr: 'jinflate: a: No space left on device\n' });
    expect(fs.readdirSync('.')).toEqual(['a.gz']);
  });
});

describe('any output file', () => {
  it.each([
    ['-zf', 'a', 'a.gz'],
    ['--index -f', 'a.gz', 'a.gz.jzi'],
  ])('of %s that meets a full disk changes nothing', async (flags, input, output) => {
    create({ [input]: GZ, [output]: 'old' });
    const { openSync } = fs;
    jest.spyOn(fs, 'openSync').mockImplementation((path, flags, mode) => {
      if (flags === 'wx') before('writeSync', failing('ENOSPC'));
      return openSync(path, flags, mode);
    });
    const stderr = `jinflate: ${output}: No space left on device\n`;
    expect(await jinflate(`${flags} ${input}`)).toMatchObject({ status: 1, stderr });
    expect(tree()).toEqual({ [input]: shown(GZ), [output]: 'old' });
  });
});

describe('a pipe', () => {
  it.each(['openSync', 'readSync'])('is tried again when a signal interrupts %s', async (name) => {
    create({ 'a.gz': GZ });
    const { lstatSync } = fs;
    jest.spyOn(fs, 'lstatSync').mockImplementationOnce((...args) => {
      before(name, failing('EINTR'));
      return lstatSync(...args);
    });
    expect(await jinflate('a.gz')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(tree()).toEqual({ a: TEXT });
  });

  it('may end with the error EOF, as on Windows', async () => {
    const { readSync } = fs;
    jest.spyOn(fs, 'readSync').mockImplementation((fd, ...rest) => readSync(fd, ...rest) || failing('EOF')());
    expect(await jinflate('', { stdin: GZ })).toEqual({ status: 0, stdout: TEXT, stderr: '' });
  });
});

describe('a reader that goes away', () => {
  it.each(['EPIPE', 'ECONNRESET'])('ends the command without a word, if the write fails with %s', async (code) => {
    create({ 'a.gz': GZ });
    before('writeSync', failing(code));
    expect(await jinflate('-c a.gz a.gz')).toEqual({ status: 'SIGPIPE', stdout: '', stderr: '' });
  });
});

describe('an output name that is taken', () => {
  beforeEach(() => create({ 'a.gz': GZ }));

  it('is overwritten only with -f, and -q does not hide that', async () => {
    create({ a: 'old' });
    expect(await jinflate('-q a.gz')).toEqual(EXISTS);
    expect(tree()).toEqual({ 'a.gz': shown(GZ), a: 'old' });
    expect((await jinflate('-f a.gz')).status).toBe(0);
    expect(tree()).toEqual({ a: TEXT });
  });

  it('by a link is never written through', async () => {
    fs.symlinkSync('elsewhere', 'a');
    expect(await jinflate('a.gz')).toEqual(EXISTS);
    expect((await jinflate('-f a.gz')).status).toBe(0);
    expect(tree()).toEqual({ a: TEXT });
  });

  it('by a directory is an error with -f', async () => {
    create({ 'a/b': 'old' });
    expect((await jinflate('-f a.gz')).status).toBe(1);
    expect(tree()).toEqual({ 'a.gz': shown(GZ), 'a/b': 'old' });
  });

  it('at the last moment is not overwritten', async () => {
    before('linkSync', () => create({ a: 'new' }));
    expect(await jinflate('a.gz')).toEqual(EXISTS);
    expect(tree()).toEqual({ 'a.gz': shown(GZ), a: 'new' });
  });

  it('during the work is not overwritten on a file system without hard links', async () => {
    create({ 'b.gz': GZ });
    jest.spyOn(fs, 'linkSync').mockImplementation(failing('EPERM'));
    before('fsyncSync', () => create({ a: 'new' }));
    expect(await jinflate('a.gz b.gz')).toEqual(EXISTS);
    expect(tree()).toEqual({ 'a.gz': shown(GZ), a: 'new', b: TEXT });
  });

  it.each([
    ['self.gz', 'self.gz'],
    ['link.gz', 'link.gz'],
    ['link.gz', 'self.gz'],
  ])('by the input, read as %s, is not overwritten with -Nf for the stored name %s', async (input, stored) => {
    create({ 'self.gz': named(stored) });
    fs.symlinkSync('self.gz', 'link.gz');
    const untouched = tree();
    expect((await jinflate(`-Nf ${input}`)).status).toBe(1);
    expect(tree()).toEqual(untouched);
  });
});

describe('replacing a file', () => {
  beforeEach(() => create({ 'a.gz': GZ }));

  it('syncs the data before it has its name, and the folder before the input goes', async () => {
    const syncs = [];
    jest.spyOn(fs, 'fsyncSync').mockImplementation((fd) => syncs.push([fs.fstatSync(fd).isDirectory(), tree()]));
    await jinflate('a.gz');
    const [[temporary]] = Object.entries(syncs[0][1]).filter(([name]) => name.startsWith('.jinflate-'));
    expect(syncs).toEqual([
      [false, { 'a.gz': shown(GZ), [temporary]: TEXT }],
      [true, { 'a.gz': shown(GZ), a: TEXT }],
    ]);
  });

  it('lets no one else read the output until it is whole', async () => {
    let mode;
    before('futimesSync', (fd) => (mode = fs.fstatSync(fd).mode));
    await jinflate('a.gz');
    expect(mode & 0o777).toBe(0o600);
  });

  it('works where owners and modes cannot be set', async () => {
    jest.spyOn(fs, 'fchownSync').mockImplementation(failing('EPERM'));
    jest.spyOn(fs, 'fchmodSync').mockImplementation(failing('ENOSYS'));
    expect((await jinflate('a.gz')).status).toBe(0);
    expect(tree()).toEqual({ a: TEXT });
  });

  it('keeps an input that has grown since it was read', async () => {
    before('fsyncSync', () => fs.appendFileSync('a.gz', GZ));
    const stderr = 'jinflate: a.gz changed while it was read; not removed\n';
    expect(await jinflate('a.gz')).toMatchObject({ status: 2, stderr });
    expect(tree()).toEqual({ 'a.gz': shown(bytes(GZ, GZ)), a: TEXT });
  });

  it("keeps a new file that has taken the input's name", async () => {
    before('fsyncSync', () => {
      fs.renameSync('a.gz', 'rotated.gz');
      create({ 'a.gz': BAD_CRC });
    });
    expect((await jinflate('a.gz')).status).toBe(2);
    expect(tree()).toEqual({ 'a.gz': shown(BAD_CRC), 'rotated.gz': shown(GZ), a: TEXT });
  });
});

describe('several small files', () => {
  const NAMES = ['d/a', 'd/b', 'd/c', 'd/e/f'];
  beforeEach(() => {
    create(Object.fromEntries(NAMES.map((name) => [`${name}.gz`, GZ])));
    jest.spyOn(performance, 'now').mockReturnValue(0); // On a slow machine, a batch would grow too old.
  });

  it('are all synced before any has its name, and each folder once before any input goes', async () => {
    const events = [];
    const note = (event) => events.push(event);
    jest.spyOn(fs, 'fsync').mockImplementation((_, done) => setTimeout(() => done(null, note('file')), 5));
    jest.spyOn(fs, 'fsyncSync').mockImplementation((fd) => note(fs.fstatSync(fd).isDirectory() ? 'folder' : 'file'));
    before('linkSync', () => note('first name'));
    before('statSync', () => note('first removal'));
    expect((await jinflate('-r d')).status).toBe(0);
    expect(events).toEqual([...NAMES.map(() => 'file'), 'first name', 'folder', 'folder', 'first removal']);
    expect(tree()).toEqual(Object.fromEntries(NAMES.map((name) => [name, TEXT])));
  });

  it('lose only the output whose sync fails, and keep its input', async () => {
    jest.spyOn(fs, 'fsync').mockImplementationOnce((_, done) => done(systemError('EIO')));
    expect(await jinflate('d/a.gz d/b.gz')).toMatchObject({ status: 1, stderr: 'jinflate: d/b: Input/output error\n' });
    expect(Object.keys(tree())).toEqual(['d/a', 'd/b.gz', 'd/c.gz', 'd/e/f.gz']);
  });

  it("all keep their inputs if their folder's sync fails", async () => {
    jest.spyOn(fs, 'fsyncSync').mockImplementation((fd) => fs.fstatSync(fd).isDirectory() && failing('EIO')());
    expect((await jinflate('-r d')).status).toBe(1);
    expect(Object.keys(tree())).toEqual(expect.arrayContaining(NAMES.map((name) => `${name}.gz`)));
  });

  it('are reported in their order', async () => {
    create({ 'd/b.gz': BAD_CRC });
    const { stderr } = await jinflate('-v d/a.gz d/b.gz d/c.gz d/none.gz d/e/f.gz');
    expect(stderr.match(/d\/\S+\.gz/g)).toEqual(['d/a.gz', 'd/b.gz', 'd/c.gz', 'd/none.gz', 'd/e/f.gz']);
  });

  it('see what the files before them have made', async () => {
    create({ 'x.gz.gz': gzipSync(GZ) });
    expect((await jinflate('x.gz.gz x.gz')).status).toBe(0);
    expect((await jinflate('-r d/a.gz d')).status).toBe(0);
    expect((await jinflate('-zr d/a d')).status).toBe(0);
    expect(Object.keys(tree())).toEqual([...NAMES.map((name) => `${name}.gz`), 'x']);
  });
});

describe('on Windows', () => {
  const platform = Object.getOwnPropertyDescriptor(process, 'platform');
  beforeEach(() => Object.defineProperty(process, 'platform', { value: 'win32' }));
  afterEach(() => Object.defineProperty(process, 'platform', platform));

  it('a file is known although stat gives another device than fstat', async () => {
    create({ 'a.gz': GZ, 'self.gz': named('self.gz') });
    const { fstatSync } = fs;
    jest.spyOn(fs, 'fstatSync').mockImplementation((...args) => Object.assign(fstatSync(...args), { dev: -1n }));
    expect((await jinflate('a.gz')).status).toBe(0);
    expect((await jinflate('-Nf self.gz')).status).toBe(1);
    expect(tree()).toEqual({ a: TEXT, 'self.gz': shown(named('self.gz')) });
  });

  it('a standard stream may be a console, on which fstat fails', async () => {
    jest.spyOn(fs, 'fstatSync').mockImplementation(failing('EISDIR'));
    expect(await jinflate('', { stdin: GZ })).toEqual({ status: 0, stdout: TEXT, stderr: '' });
  });
});
