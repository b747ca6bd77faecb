// Exit statuses and outputs for gzip data are those of gzip 1.12.
import fs from 'node:fs';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { BAD_CRC, bytes, create, GZ, jinflate, shown, systemError, TEXT, tree, useEmptyFolder } from './harness.js';

useEmptyFolder();

/** Makes standard input arrive a byte at a time. */
function trickle() {
  const { readSync } = fs;
  jest.spyOn(fs, 'readSync').mockImplementation((fd, buffer, ...rest) => {
    return typeof rest[0] === 'object'
      ? readSync(fd, buffer, { ...rest[0], length: 1 })
      : readSync(fd, buffer, ...rest);
  });
}

describe.each([
  ['whole', () => {}],
  ['a byte at a time', trickle],
])('what follows a member, read %s', (_, prepare) => {
  beforeEach(prepare);

  const TRAILING = [
    ['one zero', '\0', 0],
    ['zeros', '\0\0\0', 0],
    ['one other byte', 'x', 1],
    ['half of the magic number', '\x1f', 1],
    ['two bytes', 'x\0', 2],
    ['half of the magic number and more', '\x1fx', 2],
    ['zeros, then garbage', '\0\0\0x', 2],
    ['zeros, then a member', `\0\0\0${shown(GZ)}`, 2],
  ];

  it.each(TRAILING)('is judged as by gzip if it is %s', async (_, trailing, status) => {
    expect(await jinflate('', { stdin: bytes(GZ, trailing) })).toMatchObject({ status, stdout: TEXT });
  });

  it.each(TRAILING)('is copied with -f if it is %s', async (_, trailing) => {
    const result = await jinflate('-f', { stdin: bytes(GZ, trailing) });
    expect(result).toEqual({ status: 0, stdout: TEXT + trailing, stderr: '' });
  });

  it.each(TRAILING)('is an error with --strict if it is %s', async (_, trailing) => {
    const result = await jinflate('-f --strict', { stdin: bytes(GZ, trailing) });
    expect(result).toEqual({ status: 1, stdout: TEXT, stderr: 'jinflate: stdin: Trailing data at offset 39\n' });
  });

  it.each(['\x1f\x8b', '\x1f\x9dxx', '\x1f\x1exx'])(
    'is an error, also with -f, if it starts like %j',
    async (start) => {
      expect(await jinflate('-f', { stdin: bytes(GZ, start) })).toMatchObject({ status: 1, stdout: TEXT });
    },
  );
});

describe('decompressing to standard output', () => {
  it('joins files and standard input in their order, and keeps the files', async () => {
    create({ 'a.gz': gzipSync('1'), b: gzipSync('3') });
    expect(await jinflate('-c a - b', { stdin: gzipSync('2') })).toEqual({ status: 0, stdout: '123', stderr: '' });
    expect(Object.keys(tree())).toEqual(['a.gz', 'b']);
  });

  it('keeps the order of small and large members', async () => {
    const texts = [1, 20_000, 3, 16_384, 16_383, 2, 300_000].map((size, index) => String(index).repeat(size));
    const { stdout } = await jinflate('', { stdin: bytes(...texts.map((text) => gzipSync(text, { level: 0 }))) });
    expect(stdout === texts.join('')).toBe(true);
  });

  it('finds garbage after more zeros than one read holds', async () => {
    const padded = bytes(GZ, Buffer.alloc(400_000));
    expect((await jinflate('', { stdin: padded })).status).toBe(0);
    expect((await jinflate('', { stdin: bytes(padded, 'x') })).status).toBe(2);
  });

  it('hides a warning with -q, and keeps its status', async () => {
    expect(await jinflate('-q', { stdin: bytes(GZ, 'junk') })).toEqual({ status: 2, stdout: TEXT, stderr: '' });
  });

  it('warns of trailing zeros with -v', async () => {
    const stderr = 'jinflate: stdin: decompression OK, trailing zero bytes ignored at offset 39\n';
    expect(await jinflate('-v', { stdin: bytes(GZ, '\0\0') })).toEqual({ status: 2, stdout: TEXT, stderr });
  });

  it.each(['', 'x', '\x1f', 'plain text'])('copies the plain data %j with -f, and only then', async (stdin) => {
    expect(await jinflate('-cf', { stdin })).toEqual({ status: 0, stdout: stdin, stderr: '' });
    expect(await jinflate('-c', { stdin })).toMatchObject({ status: 1, stdout: '' });
  });

  it('refuses to read the file that it appends to', async () => {
    create({ log: 'plain' });
    const { status, stderr } = await jinflate('-cf log', { stdoutPath: 'log' });
    expect([status, stderr, tree()]).toEqual([1, 'jinflate: log is also standard output\n', { log: 'plain' }]);
  });

  it('reads a terminal only with -f', async () => {
    const setting = { stdin: GZ, terminals: ['stdin'] };
    expect(await jinflate('', setting)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('terminal') });
    expect(await jinflate('-f', setting)).toMatchObject({ status: 0, stdout: TEXT });
  });

  it('waits for descriptors that are not ready, and completes short writes', async () => {
    const { readSync, writeSync } = fs;
    let calls = 0;
    const unsteady = (call) => {
      if (calls++ % 3 < 2) throw systemError('EAGAIN');
      return call();
    };
    create({ 'a.gz': GZ });
    jest
      .spyOn(fs, 'readSync')
      .mockImplementation((...args) => (args.length === 3 ? unsteady(() => readSync(...args)) : readSync(...args)));
    jest
      .spyOn(fs, 'writeSync')
      .mockImplementation((fd, data, offset) =>
        unsteady(() => writeSync(fd, data, offset, Math.min(7, data.length - offset))),
      );
    expect(await jinflate('-c a.gz')).toEqual({ status: 0, stdout: TEXT, stderr: '' });
    expect(calls).toBeGreaterThan(30);
  });

  (fs.existsSync('/dev/full') ? it : it.skip)('stops at the first file when standard output is full', async () => {
    create({ 'a.gz': GZ });
    const result = await jinflate('-c a.gz a.gz', { stdoutPath: '/dev/full' });
    expect(result).toMatchObject({ status: 1, stderr: 'jinflate: stdout: No space left on device\n' });
  });
});

describe('an error in the data', () => {
  it.each([
    ['Corrupt GZIP trailer at offset 31', BAD_CRC],
    ['Corrupt GZIP trailer at offset 74', bytes(GZ, GZ.subarray(0, -1), '\x01')],
    ['Unexpected end of file at offset 0', bytes()],
    ['Unexpected end of ZLIB input stream at offset 25', GZ.subarray(0, 25)],
    ['invalid block type at offset 20', bytes(GZ.subarray(0, 19), '\x07', GZ)],
    ['Unsupported compression method at offset 39', bytes(GZ, '\x1f\x8b\x07')],
    ['Reserved header flags are set (0x48) at offset 0', Buffer.from(GZ).fill(0x48, 3, 4)],
    ['Not in GZIP format at offset 0 (the data looks like zlib)', deflateSync(TEXT)],
    ['Not in GZIP format at offset 0 (the data looks like base64 text)', GZ.toString('base64')],
    ['Not in GZIP format at offset 0 (the data looks like compress)', '\x1f\x9d\x90h'],
  ])('is reported with its file as "%s"', async (message, content) => {
    create({ 'a.gz': content });
    expect(await jinflate('-t a.gz')).toEqual({ status: 1, stdout: '', stderr: `jinflate: a.gz: ${message}\n` });
  });
});

describe('--format', () => {
  it.each([
    ['gzip', GZ],
    ['deflate', deflateSync(TEXT)],
    ['deflate-raw', deflateRawSync(TEXT)],
  ])('decodes %s when it is named or detected, and warns of what follows it', async (format, stdin) => {
    expect(await jinflate(`--format ${format}`, { stdin })).toEqual({ status: 0, stdout: TEXT, stderr: '' });
    trickle();
    expect(await jinflate('--format auto', { stdin })).toEqual({ status: 0, stdout: TEXT, stderr: '' });
    expect(await jinflate('--format auto', { stdin: bytes(stdin, 'junk') })).toMatchObject({ status: 2, stdout: TEXT });
  });

  it('does not take JSON for a raw stream with trailing garbage', async () => {
    const result = await jinflate('--format auto', { stdin: bytes('{\n  "error": "not found"\n}') });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('looks like text') });
  });
});

describe('--max-output', () => {
  it.each([
    ['several members', '', bytes(GZ, GZ)],
    ['plain data', '-f', TEXT + TEXT],
    ['a member and plain data', '-f', bytes(GZ, TEXT)],
  ])('allows exactly that many bytes of %s', async (_, flags, stdin) => {
    expect(await jinflate(`${flags} --max-output 144`, { stdin })).toMatchObject({ status: 0, stdout: TEXT + TEXT });
    expect(await jinflate(`${flags} --max-output 143`, { stdin })).toEqual({
      status: 1,
      stdout: TEXT + TEXT.slice(0, -1),
      stderr: expect.stringContaining('limit of 143 bytes'),
    });
  });
});
