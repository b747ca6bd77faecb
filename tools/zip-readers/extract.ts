// Has other programs extract an archive, and reports what they leave on the disk.
import { execFileSync } from 'node:child_process';
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findProgram } from '../shared/programs.js';

export interface ExtractedFile {
  /** The permissions, in octal. */
  mode: string;
  /** When it was last modified, in ISO 8601 and UTC. */
  time: string;
  /** Its bytes, in hex, or `null` for a folder. */
  data: string | null;
}

const sevenZip = findProgram('7zz', '7z');
export const EXTRACTORS = [findProgram('unzip'), sevenZip, findProgram('bsdtar'), findProgram('python3')];

/** Each runs in an empty folder, and `$1` is the archive. */
const COMMANDS = {
  unzip: 'unzip -q "$1"',
  '7-Zip': `${path.basename(sevenZip ?? '7zz')} x "$1"`,
  bsdtar: 'bsdtar -xf "$1"',
  'bsdtar from a pipe': 'cat "$1" | bsdtar -xf -',
  Python: 'python3 -S "$2/extract_zip.py" "$1"',
};

export type Extractor = keyof typeof COMMANDS;

/** What a program makes of an archive in a time zone, by path. It throws if the program fails, or is missing. */
export function extract(extractor: Extractor, archive: Uint8Array, zone: string): Record<string, ExtractedFile> {
  const scratch = mkdtempSync(path.join(tmpdir(), 'jinflate-extract-'));
  try {
    const [file, cwd] = [path.join(scratch, 'archive.zip'), path.join(scratch, 'out')];
    writeFileSync(file, archive);
    mkdirSync(cwd);
    const env = { ...process.env, TZ: zone, LC_ALL: 'C.UTF-8' };
    execFileSync('sh', ['-c', `umask 0; ${COMMANDS[extractor]}`, 'sh', file, __dirname], { cwd, env, stdio: 'pipe' });
    const names = readdirSync(cwd, { recursive: true, encoding: 'utf8' });
    return Object.fromEntries(names.map((name) => [name, describeFile(path.join(cwd, name))]));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function describeFile(file: string): ExtractedFile {
  const stats = lstatSync(file);
  return {
    mode: (stats.mode & 0o777).toString(8),
    time: stats.mtime.toISOString(),
    data: stats.isDirectory() ? null : readFileSync(file, 'hex'),
  };
}
