// The tables for files of one member are what gzip 1.12 printed.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { printable } from '../../src/cli/byte-string.js';
import { Listing } from '../../src/cli/operations/list.js';
import { formatRatio } from '../../src/cli/operations/ratio.js';
import { ProgressBar } from '../../src/cli/progress-bar.js';
import { BAD_CRC, bytes, create, GZ, jinflate, named, STORED_TIME, TEXT, useEmptyFolder } from './harness.js';

useEmptyFolder();

const lines = (...texts) => texts.map((text) => `${text}\n`).join('');
const HEADING = '         compressed        uncompressed  ratio uncompressed_name';

describe('-l', () => {
  beforeEach(() => {
    create({ 'a.gz': GZ, 'b.tgz': GZ, 'e.gz': gzipSync('') });
    const time = new Date(2021, 0, 1, 1, 1, 1);
    for (const name of ['a.gz', 'b.tgz']) fs.utimesSync(name, time, time);
  });

  it.each(['x', '\0'])('does not count trailing %j, of which there is more than one read', async (filler) => {
    create({ 'a.gz': bytes(GZ, filler.repeat(300_000)) });
    expect((await jinflate('-lq a.gz')).stdout).toBe(lines('                 39                  72  83.3% a'));
  });

  it.each([
    ['-lN a.gz', lines(HEADING, '                 39                  72  83.3% orig.txt')],
    ['-l', lines(HEADING, '                 39                  72  83.3% stdout')],
    [
      '-l a.gz b.tgz e.gz',
      lines(
        HEADING,
        '                 39                  72  83.3% a',
        '                 39                  72  83.3% b.tar',
        '                 20                   0   0.0% e',
        '                 98                 144  44.4% (totals)',
      ),
    ],
    [
      '-lv a.gz b.tgz',
      lines(
        `method  crc     date  time  ${HEADING}`,
        'defla 93a57ebe Jan  1 01:01                  39                  72  83.3% a',
        'defla 93a57ebe Jan  1 01:01                  39                  72  83.3% b.tar',
        '                                             78                 144  64.6% (totals)',
      ),
    ],
    [
      '-lq a.gz b.tgz',
      lines('                 39                  72  83.3% a', '                 39                  72  83.3% b.tar'),
    ],
  ])('prints the table of gzip %s', async (line, stdout) => {
    expect(await jinflate(line, { stdin: GZ })).toEqual({ status: 0, stdout, stderr: '' });
  });

  it('gives the size and CRC of all the members together', async () => {
    const stdin = bytes(gzipSync(TEXT.slice(0, 50)), gzipSync(TEXT.slice(50)));
    expect((await jinflate('-lv', { stdin })).stdout).toMatch(
      new RegExp(`^defla 93a57ebe .* ${stdin.length} +72 `, 'm'),
    );
  });

  it('prints sizes past 4 GiB in full', () => {
    const row = { compressedSize: 2 ** 32, framingSize: 0, size: 5 * 2 ** 32, name: 'a', modified: new Date(), crc: 0 };
    expect(new Listing('quiet').add(row)).toBe('         4294967296         21474836480  80.0% a\n');
  });

  it('leaves out a damaged file, and goes on', async () => {
    create({ 'bad.gz': BAD_CRC });
    const stdout = lines('                 39                  72  83.3% a');
    expect(await jinflate('-lq bad.gz a.gz')).toMatchObject({ status: 1, stdout });
  });

  it.each([
    [15, '  6.2%'],
    [13, ' 18.8%'],
    [17, ' -6.2%'],
  ])("rounds the ratio of %d bytes for 16 as C's printf does", (compressedSize, text) => {
    expect(formatRatio({ compressedSize, framingSize: 0, size: 16 })).toBe(text);
  });
});

describe('--members', () => {
  it('prints a line of JSON for each member before the damage', async () => {
    const second = bytes('\x1f\x8b\x08\x14\0\0\0\0\0\xff\x02\0\xab\xcdnote\0\x03', Buffer.alloc(9));
    create({ 'a.gz': bytes(GZ, second, BAD_CRC) });
    const { status, stdout } = await jinflate('--members a.gz');
    const mtime = STORED_TIME.getTime() / 1000;
    expect(status).toBe(1);
    expect(stdout.match(/.+\n/g).map((line) => JSON.parse(line))).toEqual([
      {
        file: 'a.gz',
        offset: 0,
        compressedSize: 39,
        size: 72,
        crc: '93a57ebe',
        header: { name: 'orig.txt', fileName: 'orig.txt', comment: null, extra: null, mtime, os: 3, flags: 8 },
      },
      {
        file: 'a.gz',
        offset: 39,
        compressedSize: second.length,
        size: 0,
        crc: '00000000',
        header: { name: null, fileName: null, comment: 'note', extra: 'abcd', mtime: 0, os: 255, flags: 0x14 },
      },
    ]);
  });

  it('escapes a stored name without losing any of it', async () => {
    const name = '\x1b[2J\x7f\x9b\xe9';
    const { stdout } = await jinflate('--members', { stdin: named(name) });
    expect(stdout).toMatch(/^[ -~]+\n$/);
    expect(JSON.parse(stdout).header.name).toBe(name);
  });

  it.each([
    ['r\xc3\xa9sum\xc3\xa9', 'résumé'],
    ['r\xe9sum\xe9', 'résumé'],
  ])('gives the stored name %j as the fileName %j', async (name, fileName) => {
    const { stdout } = await jinflate('--members', { stdin: named(name) });
    expect(JSON.parse(stdout).header).toMatchObject({ name, fileName });
  });

  it('refuses a format that has none', async () => {
    const stderr = 'jinflate: stdin: only gzip data has members\n';
    expect(await jinflate('--members --format deflate-raw', { stdin: '\x03\0' })).toMatchObject({ status: 1, stderr });
  });
});

describe('a name in a message', () => {
  it.each([
    ['caf\xc3\xa9 \xe6\x97\xa5 \xf0\x9f\x98\x80', 'café 日 😀'],
    ['\x1b[2J\r\n\x7f', '\\x1b[2J\\x0d\\x0a\\x7f'],
    ['\xc2\x9b \x9b', '\\xc2\\x9b \\x9b'],
    ['caf\xe9 \xed\xa0\x80', 'caf\\xe9 \\xed\\xa0\\x80'],
    ['\xe2\x80\xaetxt', '\\xe2\\x80\\xaetxt'],
  ])('with the bytes %j is shown as %j', (name, text) => {
    expect(printable(name)).toBe(text);
  });

  it.each(['-l', '-tv', '-kv', '-t --max-output 1'])('has no control characters with %s', async (flags) => {
    create({ '\x1b.gz': GZ });
    const { stdout, stderr } = await jinflate(`${flags} \x1b.gz`);
    expect(stdout + stderr).toContain('\\x1b');
    expect(stdout + stderr).not.toContain('\x1b');
  });
});

describe('the progress bar', () => {
  const ERASE = '\x1b[K';
  const name = `${'long'.repeat(20)}.gz`;

  /** Runs the command on a file of several reads, with a clock that moves `step` ms each time it is read. */
  async function stderrOf(flags, terminals, step = 200) {
    create({ [name]: bytes(gzipSync(Buffer.alloc(1 << 20), { level: 0 }), 'junk') });
    let now = 0;
    jest.spyOn(performance, 'now').mockImplementation(() => (now += step));
    return (await jinflate(`${flags} ${name}`, { terminals })).stderr;
  }

  it.each(['-k', '-t', '-c', '--index'])(
    'grows within one line, and is gone before a message, with %s',
    async (flags) => {
      const [, ...frames] = (await stderrOf(flags, ['stderr'])).split('\r');
      expect(frames.pop().replace(ERASE, '!')).toMatch(/^!jinflate: long.* garbage/);
      const bars = frames.map((frame) => frame.replace(ERASE, ''));
      for (const bar of bars) expect(bar).toMatch(/^(?=.{59}$)\[#*-*\] +\d+% {2}[\d.]+ [KM]iB, [\d.]+ KiB\/s {2}long/);
      const percents = bars.map((bar) => Number(/(\d+)%/.exec(bar)[1]));
      expect(percents).toEqual([...percents].sort((a, b) => a - b));
      expect([percents[0] < 30, percents.at(-1)]).toEqual([true, 100]);
    },
  );

  it('is cut short for a wide name, and has no gauge if the size is unknown', async () => {
    let now = 0;
    jest.spyOn(performance, 'now').mockImplementation(() => (now += 600));
    const lines = [];
    const bar = new ProgressBar({ columns: () => 24, print: (text) => lines.push(text) }, '\xe6\x97\xa5'.repeat(9), 0);
    await bar.update(600);
    expect(lines).toEqual([`\r600 B, 1000 B/s  日日日${ERASE}`]);
  });

  it.each([
    ['standard error is not a terminal', '-t', [], 200],
    ['-q is given', '-tq', ['stderr'], 200],
    ['the data goes to the terminal', '-c', ['stdout', 'stderr'], 200],
    ['the work is short', '-t', ['stderr'], 1],
  ])('is not drawn if %s', async (_, flags, terminals, step) => {
    expect(await stderrOf(flags, terminals, step)).not.toContain('\r');
  });
});
