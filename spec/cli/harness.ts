// Runs the command in this process, in a fresh folder, with files for its standard streams.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { run } from '../../src/cli/main.js';

export const TEXT = `${'hello '.repeat(11)}hello\n`;
/** What gzip 1.12 made of TEXT in a file `orig.txt` from 2020-02-03 04:05:06 UTC. */
export const GZ = Buffer.from('1f8b0808f29b375e00036f7269672e74787400cb48cdc9c957c8a094e40200be7ea59348000000', 'hex');
export const STORED_TIME = new Date('2020-02-03T04:05:06Z');
export const BAD_CRC = Buffer.from(GZ).fill(0, GZ.length - 8, GZ.length - 4);

export const LICENSE = path.join(__dirname, '../../LICENSE');

let root;

/** Gives each test of the calling file an empty working directory. */
export function useEmptyFolder() {
  const home = process.cwd();
  beforeEach(() => {
    root = fs.mkdtempSync(path.join(os.tmpdir(), 'jinflate-'));
    fs.mkdirSync(path.join(root, 'work'));
    process.chdir(path.join(root, 'work'));
  });
  afterEach(() => {
    jest.restoreAllMocks();
    process.chdir(home);
    fs.rmSync(root, { recursive: true });
  });
}

/** Strings are taken as ISO-8859-1, here and in the names below. */
export function bytes(...parts) {
  return Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
}

/** A member that holds TEXT, with this stored name and no time. */
export function named(name) {
  return bytes('\x1f\x8b\x08\x08\0\0\0\0\0\x03', name, '\0', gzipSync(TEXT).subarray(10));
}

export function create(files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(bytes(path.dirname(name)), { recursive: true });
    fs.writeFileSync(bytes(name), bytes(content));
  }
}

/** Every file under the working directory, hidden ones too: its text, or a link's target. */
export function tree(folder = '') {
  const files = {};
  for (const entry of fs.readdirSync(bytes(folder || '.'), 'latin1')) {
    const name = folder + entry;
    const stats = fs.lstatSync(bytes(name));
    if (stats.isDirectory()) Object.assign(files, tree(`${name}/`));
    else if (stats.isSymbolicLink()) files[name] = `-> ${fs.readlinkSync(bytes(name))}`;
    else files[name] = stats.isFile() ? fs.readFileSync(bytes(name), 'latin1') : 'special';
  }
  return files;
}

/** How `tree` shows these bytes. */
export function shown(content) {
  return content.toString('latin1');
}

/** `terminals` lists the standard streams that are to pass for terminals. */
export async function jinflate(commandLine, { stdin = '', terminals = [], stdoutPath = '' } = {}) {
  const paths = { stdin: `${root}/stdin`, stdout: stdoutPath || `${root}/stdout`, stderr: `${root}/stderr` };
  fs.writeFileSync(paths.stdin, bytes(stdin));
  const fds = {
    stdin: fs.openSync(paths.stdin, 'r'),
    stdout: fs.openSync(paths.stdout, 'a'),
    stderr: fs.openSync(paths.stderr, 'a'),
  };
  const terminalColumns = (fd) => (terminals.some((name) => fds[name] === fd) ? 60 : undefined);
  const args = typeof commandLine === 'string' ? commandLine.split(' ').filter(Boolean) : commandLine;
  try {
    const status = await run(args, { ...fds, version: '1.2.3', licensePath: LICENSE, terminalColumns });
    const stdout = stdoutPath ? '' : fs.readFileSync(paths.stdout, 'latin1');
    return { status, stdout, stderr: fs.readFileSync(paths.stderr, 'utf8') };
  } finally {
    Object.values(fds).forEach((fd) => fs.closeSync(fd));
    // Emptying a file makes some file systems flush it, which is much slower than making a new one.
    for (const name of Object.keys(paths)) fs.rmSync(`${root}/${name}`, { force: true });
  }
}

/** An error as `node:fs` throws it. */
export function systemError(code) {
  return Object.assign(new Error(code), { code, errno: -os.constants.errno[code] });
}
