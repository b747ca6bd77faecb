import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { KnownFailures } from '../../../src/conformance/report/known.js';
import { run, scratch } from '../harness.js';

const file = path.join(scratch, 'known.txt');

/** `true` passes gzip/bgzf-end-marker, whose output is empty, and fails gzip/bgzf and gzip/bgzf-joined. */
function runWith(text, ...args) {
  if (text !== undefined) writeFileSync(file, text);
  return run(['--known', file, '--only', 'bgzf', ...args, '--', 'true']);
}

describe('--known', () => {
  it.each([
    ['both ids', 'gzip/bgzf\ngzip/bgzf-joined'],
    ['comments, a BOM and CR LF', '\ufeff# gzip/bgzf-end*\r\n\r\n gzip/bgzf # why\r\n*joined\r\n'],
    ['UTF-16', Buffer.from('\ufeffgzip/bgzf*\r\n', 'utf16le')],
    ['a pattern of which only some fail', 'gzip/bgzf*'],
    ['lines for vectors that did not run', 'gzip/bgzf*\nraw/cut-*\ngzip/members-two\ngzip/*end*'],
  ])('passes a run whose failures are listed, with %s', async (_, text) => {
    const { status, stdout } = await runWith(text);
    expect([status, stdout]).toEqual([0, 'Known failures: 2. New failures: 0\n1 passed, 2 failed\n']);
  });

  it('fails on another failure, and describes only that', async () => {
    const { status, stdout } = await runWith('gzip/bgzf\n');
    expect([status, stdout.match(/^FAIL.*/gm)]).toEqual([1, ['FAIL gzip/bgzf-joined']]);
  });

  it('fails on a line whose vectors all passed', async () => {
    const { status, stdout } = await runWith('gzip/bgzf*\ngzip/bgzf-end*\n');
    expect([status, stdout]).toEqual([1, expect.stringContaining('FAIL gzip/bgzf-end*\n  listed as a known failure')]);
  });

  it.each([
    ['a.c', 'abc', false],
    ['a*c', 'a/b/c', true],
    ['ab*bc', 'abc', false],
    ['*b*b*', 'abc', false],
    ['**a*c', 'abc', true],
    ['b', 'abc', false],
  ])('matches %s with %s: %s', (pattern, id, expected) => {
    expect(new KnownFailures(pattern, []).includes(id)).toBe(expected);
  });
});

describe('--update-known', () => {
  it('drops stale lines, adds new failures, and keeps comments and the lines of other runs', async () => {
    const { status } = await runWith('# why\r\ngzip/bgzf-end*\r\n*joined # too\r\nraw/cut-*', '--update-known');
    expect(readFileSync(file, 'utf8')).toBe('# why\r\n*joined # too\r\nraw/cut-*\r\ngzip/bgzf\r\n');
    expect([status, (await runWith(undefined)).status]).toEqual([0, 0]);
  });

  it('makes the file, unless the run could not be made', async () => {
    const fresh = path.join(scratch, 'fresh.txt');
    const update = (command) => run(['--known', fresh, '--update-known', '--only', 'members-two', '--', command]);
    expect([(await update(path.join(scratch, 'absent'))).status, existsSync(fresh)]).toEqual([2, false]);
    await update('true');
    expect(readFileSync(fresh, 'utf8')).toMatch(/^#.*\ngzip\/members-two\n$/);
  });
});
