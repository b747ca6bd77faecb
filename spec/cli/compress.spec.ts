import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { deflateRaw, optimal } from 'jinflate';
import { noise, prose } from '../../tools/shared/builder/data.js';
import { findProgram, needing } from '../../tools/shared/programs.js';
import { bytes, create, jinflate, shown, TEXT, tree, useEmptyFolder } from './harness.js';

useEmptyFolder();

function createFiles() {
  const plain = ['a', 'taken', 'd/b', 'd/e/c.TGZ', 'old.gz', 'a.x', 'twin', 'epoch', 'future', 'setuid'];
  create({ ...Object.fromEntries(plain.map((name) => [name, TEXT])), empty: '', 'taken.gz': 'old' });
  for (const name of Object.keys(tree())) fs.utimesSync(name, 5000, 5000);
  fs.utimesSync('epoch', 0, 0);
  fs.utimesSync('future', 2 ** 32, 2 ** 32);
  fs.chmodSync('a', 0o640);
  fs.chmodSync('setuid', 0o4755);
  fs.symlinkSync('a', 'link');
  fs.lutimesSync('link', 7000, 7000);
  fs.linkSync('twin', 'other twin');
}

/** Gzip data as its header and what it holds, since the two programs' DEFLATE data differ. */
function described(content) {
  if (!content.startsWith('\x1f\x8b')) return content;
  const headerLength = content.charCodeAt(3) & 8 ? content.indexOf('\0', 10) : 10;
  return [content.slice(0, headerLength), shown(gunzipSync(bytes(content)))];
}

/** Runs a program among fresh files, and describes all that it has done. */
async function outcomeOf(folder, program) {
  fs.mkdirSync(folder);
  process.chdir(folder);
  createFiles();
  const { status, stdout, stderr } = await program();
  const files = Object.entries(tree()).map(([name, content]) => {
    const { mode, mtimeMs } = fs.lstatSync(name);
    return [name, described(content), mode, mtimeMs];
  });
  process.chdir('..');
  const lines = stderr
    .split('\n')
    .map((line) => line.replace(/^(gzip|jinflate): .*/, 'a message').replace(/ *-?[\d.]+%/, '%'));
  return { status, stdout: described(stdout), stderr: lines.sort(), files };
}

needing(describe, findProgram('gzip'))('-z, beside gzip itself,', () => {
  it.each([
    ...['', '-1', '-2', '-8', '-9', '--fast', '--best', '-9 -6', '-n', '-N', '-m', '-nM', '-Mn'].map(
      (flags) => `${flags} a`,
    ),
    ...['-k', '-c', '-cn', '-v', '-kv', '-cv', '-S .x', '-fS .x', '-t', '--synchronous', '-b 12'].map(
      (flags) => `${flags} a`,
    ),
    ...['', '-q', '-f', '-c'].flatMap((flags) =>
      ['old.gz', 'link', 'twin', 'setuid', 'd'].map((name) => `${flags} ${name}`),
    ),
    ...['taken', '-f taken', '-S .x a.x', '-r d', '-rv d', '-rf d', '-rc d/e', 'd/b', '-v empty', 'old', 'missing a'],
    ...['epoch', '-q future', '-n epoch', '-c a empty'],
  ])('does the same for "%s"', async (line) => {
    const args = line.split(' ').filter(Boolean);
    const expected = await outcomeOf('gzip', () => spawnSync('gzip', args, { encoding: 'latin1', input: '' }));
    const actual = await outcomeOf('jinflate', () => jinflate(['-z', ...args]));
    // gzip puts an empty line before this one message.
    if (line === '-t a') expected.stderr.shift();
    expect(actual).toEqual(expected);
  });
});

describe('-z', () => {
  it('stores no name for standard input, and a time only if that is a file', async () => {
    const { status, stdout, stderr } = await jinflate('-zv', { stdin: TEXT });
    const member = bytes(stdout);
    expect([status, String(gunzipSync(member)), member[3]]).toEqual([0, TEXT, 0]);
    expect(Math.abs(member.readUInt32LE(4) - Date.now() / 1000)).toBeLessThan(100);
    expect(stderr).toBe(` ${(100 - (100 * (member.length - 18)) / TEXT.length).toFixed(1)}%\n`);
    expect(bytes((await jinflate('-zc /dev/null')).stdout).readUInt32LE(4)).toBe(0);
  });

  it('stores the bytes of a name as they are', async () => {
    create({ 'd/caf\xe9 \xc3\xa9': TEXT });
    const { stdout } = await jinflate(['-zc', 'd/caf\xe9 \xc3\xa9']);
    expect(stdout.slice(10, 18)).toBe('caf\xe9 \xc3\xa9\0');
  });

  it('takes data of many reads and writes, and packs it better at a higher level', async () => {
    const data = Buffer.concat([prose(200_000), noise(1_100_000)]);
    create({ fast: data, best: data });
    await jinflate('-z1 fast');
    await jinflate('-z9 best');
    const [fast, best] = ['fast.gz', 'best.gz'].map((name) => fs.readFileSync(name));
    expect([Buffer.compare(gunzipSync(fast), data), Buffer.compare(gunzipSync(best), data)]).toEqual([0, 0]);
    expect(best.length).toBeLessThan(fast.length);
  });

  it.each([
    ['--optimal', 2],
    ['--optimal=20', 20],
    ['-1 --opt=1', 1],
  ])('writes what the library does at %s, which takes no value from the next word', async (flags, passes) => {
    const data = prose(3000);
    create({ 7: data });
    const member = bytes((await jinflate(`-zcn ${flags} 7`)).stdout);
    expect(gunzipSync(member)).toEqual(Buffer.from(data));
    expect(member.subarray(10, -8)).toEqual(Buffer.from(deflateRaw(data, { level: optimal(passes) })));
    expect(member[8]).toBe(2);
  });

  it.each(['', '0', '1001', '2x'])('changes nothing for --optimal=%s', async (passes) => {
    create({ a: TEXT });
    const stderr = expect.stringContaining(`invalid number of passes '${passes}': give 1 to 1000`);
    expect(await jinflate(`-z --optimal=${passes} a`)).toMatchObject({ status: 1, stderr });
    expect(tree()).toEqual({ a: TEXT });
  });

  it.each([
    ['deflate', 'a.zz', inflateSync],
    ['deflate-raw', 'a.deflate', inflateRawSync],
  ])('writes the format %s to %s, which it reads again', async (format, name, decode) => {
    create({ a: TEXT });
    await jinflate(`-z --format ${format} a`);
    expect(String(decode(fs.readFileSync(name)))).toBe(TEXT);
    await jinflate(`--format ${format} ${name}`);
    expect(tree()).toEqual({ a: TEXT });
  });

  it('reads a terminal, and writes to one only with -f', async () => {
    const refusal = { status: 1, stdout: '', stderr: expect.stringContaining('not written to a terminal') };
    expect(await jinflate('-z', { terminals: ['stdout'] })).toEqual(refusal);
    expect((await jinflate('-zf', { terminals: ['stdout'] })).status).toBe(0);
    expect((await jinflate('-z', { terminals: ['stdin'] })).status).toBe(0);
  });

  it.each([
    ['an output that passes --max-output', '--max-output 20', 'a', 'limit of 20 bytes'],
    ['a name that leaves no room for the suffix', '', 'n'.repeat(255), 'File name too long'],
  ])('changes nothing for %s', async (_, flags, name, message) => {
    create({ [name]: TEXT });
    expect(await jinflate(`-z ${flags} ${name}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
    expect(tree()).toEqual({ [name]: TEXT });
  });

  it('does not read its own output', async () => {
    create({ a: TEXT });
    expect((await jinflate('-zc a', { stdoutPath: 'a' })).stderr).toBe('jinflate: a is also standard output\n');
  });
});
