import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { FileInputStream, FileOutputStream, fileSource, JarFile, ZipFile } from 'jinflate/node';
import { failureOf, textOf } from '../io/sources.js';

// The results and messages were observed on JDK 25.
const folder = fs.mkdtempSync(join(tmpdir(), 'jinflate-files-'));
const path = join(folder, 'file');
beforeEach(() => fs.writeFileSync(path, 'abcdef'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

describe('FileInputStream', () => {
  it('reads into a signed view, and counts what is available', () => {
    const stream = new FileInputStream(pathToFileURL(path));
    const view = new Int8Array(new ArrayBuffer(9), 2, 4);
    expect([stream.read(), stream.read(view, 1, 2), stream.available()]).toEqual([97, 2, 3]);
    expect([...view]).toEqual([0, 98, 99, 0]);
    expect([textOf(stream.readAllBytes()), stream.read(), stream.read(view, 0, 0)]).toEqual(['def', -1, 0]);
    stream.close();
  });

  it('skips backwards and past the end, but not before the start', () => {
    const stream = new FileInputStream(path);
    expect(failureOf(() => stream.skip(-1))).toBe('IOException: Invalid argument');
    expect([stream.skip(4), stream.skip(-2), stream.read()]).toEqual([4, -2, 99]);
    expect([stream.skip(2 ** 33), stream.available(), stream.read()]).toEqual([2 ** 33, 0, -1]);
    stream.close();
  });

  it('reads a descriptor from where it stands, and closes it', () => {
    const fd = fs.openSync(path, 'r');
    fs.readSync(fd, Buffer.alloc(2));
    const stream = new FileInputStream(fd);
    expect([stream.getFD(), stream.skip(1), textOf(stream.readAllBytes()), stream.available()]).toEqual([
      fd,
      1,
      'def',
      0,
    ]);
    stream.close();
    expect(() => fs.fstatSync(fd)).toThrow('EBADF');
  });

  it('never touches a file that has been given its old descriptor', () => {
    const first = new FileInputStream(path);
    first.close();
    const second = new FileInputStream(path);
    first.close();
    expect([failureOf(() => first.read()), second.read()]).toEqual(['IOException: Stream Closed', 97]);
    second.close();
  });

  (process.platform === 'win32' ? it.skip : it)('waits for a pipe that is non-blocking', async () => {
    const pipe = join(folder, 'pipe');
    await once(spawn('mkfifo', [pipe]), 'exit');
    const stream = new FileInputStream(fs.openSync(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK));
    const writeEnd = fs.openSync(pipe, 'w');
    const writer = spawn('sh', ['-c', 'sleep 0.1; printf late'], { stdio: ['ignore', writeEnd, 'ignore'] });
    fs.closeSync(writeEnd);
    expect([stream.available(), stream.skip(1), textOf(stream.readAllBytes())]).toEqual([0, 1, 'ate']);
    stream.close();
    await once(writer, 'exit');
  });

  it.each([
    [join(folder, 'none'), 'No such file or directory'],
    [folder, 'Is a directory'],
    [join(path, 'x'), 'Not a directory'],
  ])('says why it cannot open path %#', (name, reason) => {
    expect(failureOf(() => new FileInputStream(name))).toBe(`FileNotFoundException: ${name} (${reason})`);
  });

  it('refuses what is no path', () => {
    expect(failureOf(() => new FileInputStream('a\0b'))).toBe('FileNotFoundException: Invalid file path');
    expect(failureOf(() => new FileInputStream(null))).toBe('NullPointerException: ');
    expect(failureOf(() => new FileInputStream(new Uint8Array(1)))).toMatch(/^TypeError/);
    expect(failureOf(() => new FileInputStream(-1))).toMatch(/^IllegalArgumentException/);
  });
});

describe('FileOutputStream', () => {
  it.each([
    [false, 'xy'],
    [true, 'abcdefxy'],
  ])('with append %p leaves %p', (append, expected) => {
    const out = new FileOutputStream(path, append);
    out.write(0x178);
    out.write(Int8Array.of(0, 121, 0), 1, 1);
    out.close();
    expect(fs.readFileSync(path, 'latin1')).toBe(expected);
    expect(failureOf(() => out.write(1))).toBe('IOException: Stream Closed');
    expect(failureOf(() => out.write(new Uint8Array(0), 1, 1))).toBe('IndexOutOfBoundsException: ');
  });

  it("reports a failed write as an IOException, with Node's error as its cause", () => {
    const out = new FileOutputStream(fs.openSync(path, 'r'));
    expect(() => out.write(1)).toThrow(
      expect.objectContaining({
        name: 'IOException',
        message: 'Bad file descriptor',
        cause: expect.objectContaining({ code: 'EBADF' }),
      }),
    );
    out.close();
  });

  it('cannot open a folder', () => {
    expect(failureOf(() => new FileOutputStream(folder))).toBe(`FileNotFoundException: ${folder} (Is a directory)`);
  });
});

(process.platform === 'win32' ? it.skip : it)('refuses to read a named pipe by position, without waiting', async () => {
  const pipe = join(folder, 'unwritten');
  await once(spawn('mkfifo', [pipe]), 'exit');
  const message = `${pipe} (Not a regular file)`;
  await expect(fileSource(pipe)).rejects.toMatchObject({ name: 'FileNotFoundException', message });
  for (const File of [ZipFile, JarFile])
    expect(failureOf(() => new File(pipe))).toBe(`FileNotFoundException: ${message}`);
});
