import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { main } from '../../src/conformance/main.js';
import { VECTOR_FOLDER } from '../../tools/shared/vectors.js';

export const ROOT = path.join(__dirname, '../..');
export const BIN = path.join(ROOT, 'dist/bin/jinflate-conformance.js');
export const scratch = mkdtempSync(path.join(tmpdir(), 'jinflate-conformance-'));
afterAll(() => rmSync(scratch, { recursive: true }));

export const shell = (script) => ['--', 'sh', '-c', script];

/** Runs the runner in this process. */
export async function run(args, { isTTY = false, folder = VECTOR_FOLDER } = {}) {
  const written = { stdout: '', stderr: '' };
  const collect = (name) => (text, done?) => {
    written[name] += text;
    done?.();
  };
  const terminal = { stdout: { write: collect('stdout') }, stderr: { write: collect('stderr'), isTTY } };
  return { status: await main(args, folder, terminal), ...written };
}

export async function runJson(args) {
  return JSON.parse((await run(['--json', ...args])).stdout);
}

/** Shell commands that leave a child asleep, and note its process id. */
export function sleeper(name, redirection = '') {
  const pidFile = path.join(scratch, `${name}.pid`);
  return { pidFile, script: `sleep 50 ${redirection} & echo $! >'${pidFile}.new'; mv '${pidFile}.new' '${pidFile}';` };
}

/** A process that was killed may take a moment to go. */
export async function hasEnded(pidFile) {
  const pid = Number(readFileSync(pidFile, 'utf8'));
  for (let tries = 0; tries < 100 && isRunning(pid); tries++) await delay(20);
  return !isRunning(pid);
}

/** In a container, nothing may collect an orphan, which then stays as a zombie. */
function isRunning(pid) {
  try {
    return process.platform === 'linux'
      ? !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
      : process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The arguments that run faulty-adapter.mjs. */
export function adapter(...args) {
  return ['--adapter', '--', process.execPath, path.join(__dirname, 'faulty-adapter.mjs'), ...args];
}
