import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

let folder: string | undefined;

/** Writes a file that is removed when the bench exits, and returns its path. */
export function temporaryFile(name: string, data: Uint8Array): string {
  if (!folder) {
    const created = (folder = mkdtempSync(path.join(tmpdir(), 'jinflate-bench-')));
    process.on('exit', () => rmSync(created, { recursive: true }));
  }
  const file = path.join(folder, name);
  writeFileSync(file, data);
  return file;
}

/** Runs a program, and returns what it printed. Throws if it fails. */
export function run(command: string, args: string[], stdout: 'pipe' | 'ignore' = 'pipe'): Buffer {
  const result = spawnSync(command, args, { stdio: ['ignore', stdout, 'inherit'], maxBuffer: Infinity });
  if (result.status !== 0) throw result.error ?? new Error(`${command} ${args.join(' ')} failed`);
  return result.stdout;
}

/** Runs one of the scripts in `children/` in a new process, and returns the numbers that it printed. */
export function runChild(script: string, args: string[], nodeFlags: string[] = []): number[] {
  const file = path.join(__dirname, 'children', `${script}.js`);
  return run(process.execPath, [...nodeFlags, file, ...args])
    .toString()
    .trim()
    .split(' ')
    .map(Number);
}

/** From the system's own count, since `maxRSS` can start at the size of the parent process. */
export function peakResident(): number {
  if (process.platform !== 'linux') return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}
