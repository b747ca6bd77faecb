import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { findProgram, needing } from '../../tools/shared/programs.js';
import { VECTOR_FOLDER, vectorSet } from '../../tools/shared/vectors.js';
import { BIN, hasEnded, ROOT, run, runJson, scratch, shell, sleeper } from './harness.js';

const nodeZlib = (call) => ['--', process.execPath, '-e', `process.stdout.write(zlib.${call}(fs.readFileSync(0)))`];
const BOTH_MEMBERS = 'echo first member; echo second member';
const onLinux = needing(it, process.platform === 'linux' ? findProgram('gzip') : undefined);

describe('jinflate-conformance', () => {
  it.each([
    ['gzip', 'gunzipSync'],
    ['deflate', 'inflateSync'],
    ['deflate-raw', 'inflateRawSync'],
  ])('feeds the %s vectors to standard input, and exits 0 when all pass', async (format, call) => {
    const only = format === 'deflate' ? 'adler-long' : 'window-longest-match';
    const result = await run(['--format', format, '--only', only, ...nodeZlib(call)]);
    expect(result).toEqual({ status: 0, stdout: '1 passed, 0 failed\n', stderr: '' });
  });

  it('lists a failure with what it tests and the first wrong offset, and exits 1', async () => {
    const { status, stdout } = await run(['--only', 'members-two', ...shell('echo first member; echo oops >&2')]);
    expect(status).toBe(1);
    expect(stdout.split('\n')).toEqual([
      'FAIL gzip/members-two',
      '  Two members (RFC 1952 §2.2: accept)',
      '  wrong output (13 bytes; the right one has 27); first wrong offset 13',
      '  that byte comes from: literal at byte 43.3 (bit 347): "s"',
      '  it said: oops',
      '',
      `The vectors are in ${VECTOR_FOLDER}`,
      '0 passed, 1 failed',
      '',
    ]);
  });

  it('reports what the decoder chose where the RFCs leave it open', async () => {
    const { stdout } = await run(['--only', 'gzip/trailing-text', ...shell('echo first member; exit 2')]);
    expect(stdout).toContain('the decoder warned of 2:\n  gzip/trailing-text gzip/trailing-text-then-member\n');
  });

  it('gives in JSON a result for each vector in order, when the command reads none of its input', async () => {
    const report = JSON.parse((await run(['--json', '--format', 'deflate', '--jobs', '4', '--', 'false'])).stdout);
    const runnable = vectorSet.manifest.vectors.filter(({ format, dictionary }) => format === 'zlib' && !dictionary);
    const valid = runnable.filter(({ rfc }) => rfc.verdict === 'accept');
    expect(report.results.map(({ id }) => id)).toEqual(runnable.map(({ id }) => id));
    expect(report).toMatchObject({ failed: valid.length, passed: runnable.length - valid.length });
    expect(report.skipped).toContain('zlib/dictionary-whole');
  });

  it('survives a command that closes its input while a large vector is being written', async () => {
    const { stdout } = await run(['--only', 'window-after-long-stored', ...shell('exec <&-; sleep 0.05; exit 1')]);
    expect(stdout).toContain('must succeed, but exited with status 1');
  });

  it.each([
    ['crashes', 'kill -KILL $$', 'was killed by SIGKILL'],
    ['writes without end', 'yes', 'wrote more than 16 MiB'],
  ])('fails a command that %s, even on a vector that must fail', async (_, script, problem) => {
    const { status, stdout } = await run(['--only', 'block-type-3-last', ...shell(script)]);
    expect(stdout).toContain(`\n  ${problem}\n`);
    expect(status).toBe(1);
  });

  it('fails a command that hangs, and stops its children too', async () => {
    const { script, pidFile } = sleeper('timeout');
    const { stdout } = await run(['--timeout', '0.5', '--only', 'members-two', ...shell(`${script} wait`)]);
    expect(stdout).toContain('did not finish in 0.5 s');
    expect(await hasEnded(pidFile)).toBe(true);
  });

  onLinux.each(['gzip -dc </dev/stdin', 'gzip -dc >/dev/stdout 2>/dev/stderr', 'cat /dev/stdin | gzip -dc'])(
    'passes a decoder that opens its streams by name: %s',
    async (script) => {
      const report = await runJson(['--only', 'members-two', '--only', 'window-after-long-stored', ...shell(script)]);
      expect(report).toMatchObject({ passed: 2, failed: 0 });
    },
  );

  it.each([
    ['error', 'exec 3>&1 >/dev/null;', '>&3'],
    ['output', '', ''],
  ])('passes a decoder whose child still holds its standard %s, and stops the child', async (name, before, target) => {
    const { script, pidFile } = sleeper(name, '3>&-');
    const { stdout } = await run([
      '--only',
      'members-two',
      ...shell(`${before} ${script} (${BOTH_MEMBERS}) ${target}`),
    ]);
    expect(stdout).toBe('1 passed, 0 failed\n');
    expect(await hasEnded(pidFile)).toBe(true);
  });

  it('takes the output that a child writes just after the command has exited', async () => {
    const { status } = await run(['--only', 'members-two', ...shell(`(sleep 0.05; ${BOTH_MEMBERS}) &`)]);
    expect(status).toBe(0);
  });

  it("keeps what would steer a terminal in a decoder's message out of the text and the JSON", async () => {
    const args = ['--only', 'members-two', ...shell("printf 'a\x1b[2Jb\u009bc\u202ed' >&2")];
    expect((await run(args)).stdout).toContain('it said: a\\x1b[2Jb\\x9bc\\u202ed\n');
    const { stdout } = await run(['--json', ...args]);
    expect(stdout).not.toMatch(/[\u009b\u202e]/);
    expect(JSON.parse(stdout).results[0].message).toBe('a\x1b[2Jb\u009bc\u202ed');
  });

  it('shows the line of a long stack trace that names the error', async () => {
    const program = 'console.error("noise\\n".repeat(5000)); throw new RangeError("out of bounds")';
    const { stdout } = await run(['--only', 'members-two', '--', process.execPath, '-e', program]);
    expect(stdout).toContain('it said: RangeError: out of bounds\n');
  });

  it('runs the vectors of every --only', async () => {
    const { results } = await runJson(['--only', 'members-two', '--only', 'bgzf-joined', '--', 'false']);
    expect(results.map(({ id }) => id)).toEqual(['gzip/members-two', 'gzip/bgzf-joined']);
  });

  it('shows progress on a terminal, and erases it', async () => {
    const { stderr } = await run(['--only', 'bgzf', '--', 'false'], { isTTY: true });
    expect(stderr.split('\r\x1b[K')).toEqual(['', '1/3 run, 1 failed', '2/3 run, 2 failed', '3/3 run, 3 failed', '']);
  });

  it.each([
    [[], 'put the command after --'],
    [['gzip', '-dc'], 'put the command after --'],
    [['--profile', 'zlib', '--', 'true'], '--profile takes one of rfc, gzip, jdk, strict, not "zlib"'],
    [['--format', 'zlib', '--', 'true'], '--format takes one of gzip, deflate, deflate-raw'],
    [['--profile', 'gzip', '--format', 'deflate', '--', 'true'], 'only for --format gzip'],
    [['--timeout', 'soon', '--', 'true'], '--timeout takes'],
    [['--jobs', '0', '--', 'true'], '--jobs takes'],
    [['--error-status', '0', '--', 'true'], '--error-status takes'],
    [['--error-status', '256', '--', 'true'], '--error-status takes'],
    [['--error-status', '1', '--adapter', '--', 'true'], '--error-status is for commands'],
    [['--encode', '--profile', 'jdk', '--', 'true'], '--profile is for decoders'],
    [['--update-known', '--', 'true'], '--update-known needs --known'],
    [['--known', path.join(scratch, 'absent'), '--', 'true'], 'absent: No such file or directory'],
    [['--format', 'deflate', '--only', 'dictionary-whole', '--', 'true'], 'no deflate vector that can be run'],
    [['--adapter', '--', path.join(scratch, 'absent')], 'absent: not found'],
    [['--only', 'raw/stored', '--', 'true'], 'add --format deflate-raw'],
    [['--fast', '--', 'true'], "Unknown option '--fast'"],
    [['--only', 'no such thing', '--', 'true'], 'has "no such thing" in its id'],
    [['--', path.join(scratch, 'absent')], 'absent: not found'],
  ])('exits 2 with a reason on %j', async (args, reason) => {
    expect(await run(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(reason) });
  });

  it('refuses a manifest of another version', async () => {
    writeFileSync(path.join(scratch, 'manifest.json'), '{"version":2}');
    expect((await run(['--', 'true'], { folder: scratch })).stderr).toContain('the manifest has version 2');
  });

  it('documents every option that --help lists', async () => {
    const options = (await run(['--help'])).stdout.match(/--[a-z-]+/g);
    const page = readFileSync(path.join(ROOT, 'docs/conformance.md'), 'utf8');
    expect(options).toContain('--profile');
    expect(options.filter((option) => !page.includes(option))).toEqual([]);
  });
});

describe('the built jinflate-conformance', () => {
  it('finds its vectors from any folder, and sets its exit status', () => {
    const { status, stdout } = spawnSync(BIN, ['--only', 'bgzf', '--', 'true'], { cwd: scratch, encoding: 'utf8' });
    expect(stdout).toMatch(/\n1 passed, 2 failed\n$/);
    expect(status).toBe(1);
  });

  it.each([
    ['SIGINT', []],
    ['SIGQUIT', []],
    ['SIGTERM', ['--adapter']],
  ])('dies of %s, and takes the program with it %j', async (signal, mode) => {
    const { script, pidFile } = sleeper(signal);
    const runner = spawn(BIN, [...mode, '--only', 'members-two', ...shell(`${script} wait`)], { cwd: scratch });
    const exit = once(runner, 'exit');
    while (!existsSync(pidFile) && runner.exitCode === null) await delay(5);
    runner.kill(signal);
    expect(await exit).toEqual([null, signal]);
    expect(await hasEnded(pidFile)).toBe(true);
  });

  it('dies of an interrupt that comes just as its only job ends', async () => {
    const runner = spawn(BIN, ['--jobs', '1', '--only', 'bgzf', ...shell('kill -INT $PPID')]);
    expect(await once(runner, 'exit')).toEqual([null, 'SIGINT']);
  });

  onLinux('says in one line that its output is full', () => {
    const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
    expect(spawnSync(BIN, ['--only', 'bgzf', '--', 'true'], { stdio, encoding: 'utf8' })).toMatchObject({
      status: 2,
      stderr: 'jinflate-conformance: cannot write the report: No space left on device\n',
    });
  });

  onLinux('says in one line that it has no descriptors left for so many jobs', () => {
    const args = ['-c', 'ulimit -n 40; exec "$@"', 'sh', BIN, '--jobs', '50', '--only', 'header-flags', '--', 'true'];
    expect(spawnSync('sh', args, { encoding: 'utf8' })).toMatchObject({
      status: 2,
      stderr: 'jinflate-conformance: cannot run true: Too many open files\n',
    });
  });

  it('runs without a temporary folder', () => {
    const env = { ...process.env, TMPDIR: path.join(scratch, 'absent') };
    expect(spawnSync(BIN, ['--only', 'members-two', ...nodeZlib('gunzipSync')], { env }).status).toBe(0);
  });

  it('lets a program require the manifest', () => {
    const program = "require('jinflate/conformance-vectors/manifest.json').vectors.length";
    const { stdout } = spawnSync(process.execPath, ['-p', program], { cwd: ROOT, encoding: 'utf8' });
    expect(Number(stdout)).toBe(vectorSet.manifest.vectors.length);
  });
});
