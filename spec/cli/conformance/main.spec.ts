import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { main } from '../../../src/cli/conformance/main.js';
import { VECTOR_FOLDER, vectorSet } from '../../../tools/shared/vectors.js';

const BIN = path.join(__dirname, '../../../dist/bin/jinflate-conformance.js');
const scratch = mkdtempSync(path.join(tmpdir(), 'jinflate-conformance-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const shell = (script) => ['--', 'sh', '-c', script];
const nodeZlib = (call) => ['--', process.execPath, '-e', `process.stdout.write(zlib.${call}(fs.readFileSync(0)))`];

async function run(args, { isTTY = false, folder = VECTOR_FOLDER } = {}) {
  const written = { stdout: '', stderr: '' };
  const stdout = { write: (text) => (written.stdout += text) };
  const stderr = { write: (text) => (written.stderr += text), isTTY };
  return { status: await main(args, folder, { stdout, stderr }), ...written };
}

/** A script whose child, if it is left alive for half a second, writes `survived`. */
function scriptWithChild(name) {
  const [started, survived] = ['started', 'survived'].map((event) => path.join(scratch, `${name}-${event}`));
  return { started, survived, script: `(sleep 0.5; touch '${survived}') & touch '${started}'; wait` };
}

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
    const { script, survived } = scriptWithChild('timeout');
    const { stdout } = await run(['--timeout', '0.1', '--only', 'block-type-3-last', ...shell(script)]);
    expect(stdout).toContain('did not finish in 0.1 s');
    await delay(600);
    expect(existsSync(survived)).toBe(false);
  });

  it("keeps the control characters of a decoder's message off the terminal", async () => {
    const { stdout } = await run(['--only', 'members-two', ...shell("printf 'a\\033[2Jb' >&2")]);
    expect(stdout).toContain('it said: a\\x1b[2Jb\n');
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
    const options = (await run(['--help'])).stdout.match(/--[a-z]+/g);
    const page = readFileSync(path.join(__dirname, '../../../docs/conformance.md'), 'utf8');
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

  it('stops the command when it is interrupted', async () => {
    const { script, started, survived } = scriptWithChild('interrupt');
    const runner = spawn(BIN, ['--only', 'members-two', ...shell(script)]);
    const exit = once(runner, 'exit');
    while (!existsSync(started) && runner.exitCode === null) await delay(5);
    runner.kill('SIGINT');
    expect(await exit).toEqual([null, 'SIGINT']);
    await delay(600);
    expect(existsSync(survived)).toBe(false);
  });
});
