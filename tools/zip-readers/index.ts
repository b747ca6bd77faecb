// Has other programs read the archives that jinflate writes. For each archive and reader, the programs in this folder
// print a line for each entry (its name in hex, its size and its CRC), then "refused" if reading failed, then a dot.
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { findJava25 } from '../shared/jdk.js';
import { findProgram } from '../shared/programs.js';

export interface ListedFile {
  name: string;
  size: number;
  crc: number;
}

/** What each reader makes of an archive. Two only test it, and three list what they read. */
export type Verdicts = Record<'unzip' | '7z', 'accepted' | 'refused'> &
  Record<'Python' | 'ZipFile' | 'ZipInputStream', ListedFile[] | 'refused'>;

function tryToFindJava(): string | undefined {
  try {
    return findJava25();
  } catch {
    return undefined;
  }
}

const [unzip, sevenZip, python, java] = [
  findProgram('unzip'),
  findProgram('7zz', '7z'),
  findProgram('python3'),
  tryToFindJava(),
];
export const READERS = [unzip, sevenZip, python, java];

function test(program: string | undefined, ...args: string[]): 'accepted' | 'refused' {
  const { error, status, stdout } = spawnSync(program as string, args, { encoding: 'utf8', maxBuffer: Infinity });
  if (error) throw error;
  return status === 0 && !/warning/i.test(stdout) ? 'accepted' : 'refused';
}

/** For a short run, in which the optimizing compiler and a parallel collector cost more than they save. */
const JAVA_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

function listings(
  program: string | undefined,
  script: string,
  files: string[],
  flags: string[] = [],
): (ListedFile[] | 'refused')[] {
  const args = [...flags, path.join(__dirname, script), ...files];
  const sections = execFileSync(program as string, args, { encoding: 'utf8', maxBuffer: Infinity }).split('.\n');
  return sections.map((section) => {
    if (section.includes('refused')) return 'refused';
    return [...section.matchAll(/^(\w*) (\d+) (\d+)$/gm)].map(([, name, size, crc]) => ({
      name: Buffer.from(name, 'hex').toString(),
      size: Number(size),
      crc: Number(crc),
    }));
  });
}

export function readByOthers(files: string[]): Verdicts[] {
  const byPython = listings(python, 'list_zip.py', files);
  const byJava = listings(java, 'ListZip.java', files, JAVA_FLAGS);
  return files.map((file, i) => ({
    unzip: test(unzip, '-tqq', file),
    '7z': test(sevenZip, 't', file),
    Python: byPython[i],
    ZipFile: byJava[2 * i],
    ZipInputStream: byJava[2 * i + 1],
  }));
}

/** The verdicts on a sound archive of these files. */
export function acceptedAs(files: ListedFile[]): Verdicts {
  return { unzip: 'accepted', '7z': 'accepted', Python: files, ZipFile: files, ZipInputStream: files };
}
