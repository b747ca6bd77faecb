import { vectorsOf } from '../../../tools/shared/vectors.js';
import { run, runJson, shell } from '../harness.js';

const PANIC = `echo "thread 'main' panicked at main.rs:1:1:" >&2; echo overflow >&2; exit 101`;
const CUTS = ['--only', 'gzip/header-cut-at-x'];

describe('the report', () => {
  it('gives one entry to the failures of one topic and symptom, with the smallest vector first', async () => {
    const chosen = vectorsOf('gzip').filter(({ id }) => id.includes('written-level'));
    const [smallest] = chosen.sort((a, b) => a.bytes.length - b.bytes.length);
    const { stdout } = await run([
      '--only',
      'written-level',
      '--only',
      'members-two',
      '--only',
      'method-7',
      '--',
      'true',
    ]);
    expect(stdout.match(/^FAIL.*/gm)).toEqual([
      'FAIL gzip/header-method-7',
      'FAIL gzip/members-two',
      `FAIL ${smallest.id}, and 8 more like it (ordinary files)`,
    ]);
    expect(stdout).toMatch(/\n {2}also: (gzip\S+\s+){6}and 2 more\n/);
  });

  it('names the fault that a decoder passed over', async () => {
    const { stdout } = await run(['--only', 'method-7', '--', 'true']);
    expect(stdout).toContain('must fail, but exited with status 0\n  the fault: CM at byte 2.0');
  });

  it('marks the open choices that accept lost data', async () => {
    const args = ['--only', 'trailing-header-cut-at-os', '--only', 'trailing-newline', ...shell('echo first member')];
    const { status, stdout } = await run(args);
    expect(stdout).toContain('accepted 1:\n  gzip/trailing-newline\n');
    expect(stdout).toContain('accepted 1 WITH LOST DATA:\n  gzip/trailing-header-cut-at-os\n');
    expect(status).toBe(0);
  });

  it('says that a program which always panics refuses everything, and that its crashes count as refusals', async () => {
    const { status, stdout } = await run([...CUTS, ...shell(PANIC)]);
    expect(stdout.match(/^Note: .*/gm)).toEqual([
      expect.stringContaining('refused everything'),
      expect.stringMatching(/can't be told from a refusal without --error-status.*status 101/),
      expect.stringContaining("thread 'main' panicked at main.rs:1:1: overflow"),
    ]);
    expect(status).toBe(0);
  });

  it('has no notes on a decoder whose refusals are plain', async () => {
    const report = await runJson(['--error-status', '1', ...CUTS, '--only', 'trailing-text', '--', 'gzip', '-dc']);
    expect(report).toMatchObject({ failed: 0, notes: [] });
  });
});

describe('--error-status', () => {
  it.each(['header-cut-at-x', 'trailing-text', 'members-two'])('takes another status on %s for a crash', async (id) => {
    const { status, stdout } = await run(['--error-status', '1', '--only', `gzip/${id}`, ...shell(PANIC)]);
    expect(stdout).toContain('crashed: exited with status 101, and a refusal has status 1');
    expect([status, stdout]).toEqual([1, expect.stringContaining('\n0 passed')]);
    expect(stdout).not.toContain('Note:');
  });

  it('still says so if a panic has the status of a refusal', async () => {
    const { failed, notes } = await runJson(['--error-status', '101', ...CUTS, ...shell(PANIC)]);
    expect([failed, notes.at(-1)]).toEqual([0, expect.stringContaining("can't be told from crashes")]);
  });
});
