import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs a program of examples/ in a process of its own, as `npx tsx` does. */
export function runExample(name, ...args) {
  return pipeToExample('', name, ...args);
}

/** The same, with `input` as its standard input. */
export function pipeToExample(input, name, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', 'tsx', `examples/${name}`, ...args], {
    cwd: join(__dirname, '../..'),
    input,
  });
  return { status, stdout, stderr: stderr.toString(), lines: stdout.toString().split('\n').slice(0, -1) };
}

/** A folder that is removed after the spec file has run. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'jinflate-example-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
