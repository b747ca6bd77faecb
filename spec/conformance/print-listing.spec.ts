import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { main } from '../../src/conformance/main.js';
import { VECTOR_FOLDER } from '../../tools/shared/vectors.js';
import { BIN, run, runJson, scratch } from './harness.js';

const file = path.join(scratch, 'hello.zz');
writeFileSync(file, zlib.deflateSync('hello'));

describe('--explain', () => {
  it.each([
    [['gzip/members-two'], 0, 'Valid gzip data'],
    [['raw/block-type-3'], 1, 'Invalid raw data'],
    [['zlib/dictionary-whole'], 0, 'Valid zlib data'],
    [['gzip/members-two', '--format', 'deflate'], 1, 'Invalid zlib data'],
    [[file, '--format', 'deflate'], 0, 'Valid zlib data'],
  ])('lists %j, and exits %i', async (args, status, lastLine) => {
    const result = await run(['--explain', ...args]);
    expect(result).toEqual({ status, stdout: expect.stringMatching(`\n${lastLine}.*\n$`), stderr: '' });
  });

  it('takes a file for gzip, and says what to do if it is not', async () => {
    expect(await run(['--explain', file])).toMatchObject({ status: 1, stderr: expect.stringContaining('--format') });
  });

  it('prints JSON', async () => {
    const listing = await runJson(['--explain', file, '--format', 'deflate']);
    expect(listing).toMatchObject({ valid: true, outputSize: 5 });
    expect(listing.fields.at(-1).name).toBe('ADLER32');
  });

  it('reads standard input', () => {
    expect(spawnSync(BIN, ['--explain', '-'], { input: zlib.gzipSync('hello') }).status).toBe(0);
  });

  it('writes a long listing in parts, and stops when its reader has left', async () => {
    let writes = 0;
    const stdout = { write: (_, done) => done(++writes < 2 ? null : { code: 'EPIPE' }) };
    const status = await main(['--explain', 'gzip/written-long-text'], VECTOR_FOLDER, { stdout, stderr: stdout });
    expect([status, writes]).toEqual([2, 2]);
  });

  it.each([
    [['no\x1bthing'], 'no\\x1bthing is neither a file nor the id of a vector'],
    [[scratch], 'Is a directory'],
    [[], 'argument missing'],
    [[file, file], '--explain takes one file'],
    [[file, '--adapter'], '--explain takes one file'],
    [[file, '--', 'gzip'], '--explain takes one file'],
  ])('exits 2 with a reason on %j', async (args, reason) => {
    expect(await run(['--explain', ...args])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(reason),
    });
  });
});
