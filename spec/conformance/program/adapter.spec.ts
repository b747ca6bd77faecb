import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { adapter, hasEnded, run, runJson, scratch, shell, sleeper } from '../harness.js';

describe('--adapter', () => {
  it('has one process run each vector whole and in pieces, with its dictionary, for one result', async () => {
    const log = path.join(scratch, 'requests');
    const report = await runJson(['--format', 'deflate', '--only', 'dictionary-', ...adapter('none', log)]);
    const requests = readFileSync(log, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(' '));
    const countOf = (steps) => requests.filter(([, ...own]) => own.join(' ') === steps).length;
    expect(report).toMatchObject({ failed: 0, skipped: [], requests: requests.length, skippedRequests: 0 });
    expect(report.results.map(({ id }) => id)).toContain('zlib/dictionary-whole');
    expect(['0 0', '1 0', '0 1'].map(countOf)).toEqual(Array(3).fill(report.results.length));
    expect(new Set(requests.map(([pid]) => pid)).size).toBe(1);
  });

  it('takes a reply that is larger than a pipe holds', async () => {
    expect(await runJson(['--only', 'large-output', ...adapter('skips')])).toMatchObject({ passed: 1, failed: 0 });
  });

  it('says so if an adapter breaks down on every vector, even when those failures become known', async () => {
    const known = ['--known', path.join(scratch, 'broken.txt'), '--update-known'];
    const { stdout } = await run(['--adapter', '--only', 'members-two', ...known, ...shell('exit 2')]);
    expect(stdout).toContain('Note: It broke down on every vector');
  });

  it('fails a vector that goes wrong only in pieces, and names the steps and the symbol', async () => {
    const { status, stdout } = await run(['--only', 'members-two', ...adapter('single-bytes')]);
    expect(stdout).toMatch(
      /offset 13\n {2}that byte comes from: literal .*"s"\n {2}in pieces: input step 0, output step 1\n/,
    );
    expect(status).toBe(1);
  });

  it.each([
    ['deflate', 'none', 0],
    ['deflate', 'uses-all', 1],
    ['deflate-raw', 'uses-all', 1],
    ['gzip', 'uses-all', 0],
  ])('judges the bytes used of %s data by an adapter with the fault %s: status %i', async (format, fault, expected) => {
    const only = format === 'gzip' ? 'trailing-zeros' : 'trailing-byte';
    const { status, stdout } = await run(['--format', format, '--only', only, ...adapter(fault)]);
    expect([status, stdout.includes('wrong count of input used')]).toEqual([expected, expected === 1]);
  });

  it('follows a refusal with a valid vector, and says so if that is why it failed', async () => {
    const only = ['--only', 'members-two', '--only', 'gzip/header-method-7'];
    const { stdout } = await run([...only, ...adapter('keeps-error')]);
    expect(stdout).toContain('  only after an error: it had just refused gzip/header-method-7\n  it said: stale state');
  });

  it('counts skipped requests, and lists the vectors that had no others', async () => {
    const args = ['--format', 'deflate', '--only', 'dictionary-whole', '--only', 'adler-long', ...adapter('skips')];
    const { status, stdout } = await run(args);
    const [, skipped, all] = /skipped (\d+) of (\d+) requests, and with them 1 of the vectors\n1 passed/.exec(stdout);
    expect([status, all - skipped]).toEqual([0, 1]);
  });

  it('does not pass an adapter that skips everything', async () => {
    const { status, stderr } = await run(['--format', 'deflate', '--only', 'dictionary-whole', ...adapter('skips')]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('nothing was tested')]);
  });

  it.each([
    ['exits', 'echo oops >&2; exit 3', 'exited with status 3 before its reply was complete'],
    ['crashes', 'kill -KILL $$', 'was killed by SIGKILL before its reply was complete'],
    ['stops short', "printf 'ok 9 -1\\nabc'; exit", 'exited with status 0 before its reply was complete'],
    ['hangs', 'wait', 'did not answer in 1 s'],
    ['talks', 'echo Hello; wait', 'answered with no "ok SIZE USED", "error" or "skip": "Hello"'],
    ['miscounts', 'echo ok -1 0; wait', 'answered with no "ok SIZE USED", "error" or "skip": "ok -1 0"'],
    ['floods', 'cat /dev/zero', 'answered with a line that does not end'],
    ['floods with replies', 'yes error', 'wrote more than its reply'],
    ['promises a flood', 'echo ok 99999999999 0; yes', 'announced more than 16 MiB'],
  ])(
    'fails the request on which an adapter %s, stops its children, and starts it again',
    async (name, act, problem) => {
      const { script, pidFile } = sleeper(name, '>/dev/null');
      const [, , ...healthy] = adapter();
      const once = `[ -e '${pidFile}' ] && exec '${healthy.join("' '")}'; ${script} ${act}`;
      const timeout = name === 'hangs' ? '1' : '30';
      const only = ['--only', 'gzip/header-method-7', ...(name === 'hangs' ? [] : ['--only', 'members-two'])];
      const { results } = await runJson(['--adapter', '--timeout', timeout, ...only, ...shell(once)]);
      expect(results[0]).toMatchObject({ passed: false, status: null, problem: `the adapter ${problem}` });
      expect(results[0].message).toBe(name === 'exits' ? 'oops' : '');
      expect(results.slice(1).filter(({ passed }) => !passed)).toEqual([]);
      expect(await hasEnded(pidFile)).toBe(true);
    },
  );

  it('takes replies that end in CR LF, and lets the adapter finish when its input ends', async () => {
    const finished = path.join(scratch, 'finished');
    const script = `while read -r request; do printf 'error\\r\\n'; done; sleep 0.05; touch '${finished}'`;
    const { stdout } = await run(['--adapter', '--only', 'gzip/empty-file', ...shell(script)]);
    expect(stdout).toMatch(/It refused everything[^]*\n1 passed, 0 failed/);
    expect(existsSync(finished)).toBe(true);
  });
});
