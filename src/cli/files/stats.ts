// What the command knows of a file, and the ways in which libuv on Windows gets that wrong.
import { type BigIntStats, fstatSync } from 'node:fs';

type Numbers = 'dev' | 'ino' | 'mode' | 'nlink' | 'uid' | 'gid' | 'size' | 'atimeNs' | 'mtimeNs';
type Kinds = 'isFile' | 'isDirectory' | 'isCharacterDevice' | 'isFIFO' | 'isSocket';
export type FileStats = Pick<BigIntStats, Numbers | Kinds>;

const no = (): boolean => false;
const CONSOLE: FileStats = {
  ...{ dev: 0n, ino: 0n, mode: 0n, nlink: 1n, uid: 0n, gid: 0n, size: 0n, atimeNs: 0n, mtimeNs: 0n },
  ...{ isFile: no, isDirectory: no, isCharacterDevice: () => true, isFIFO: no, isSocket: no },
};

/** Of standard input, output or error. Before libuv 1.45, `fstat` fails on a Windows console. */
export function statsOfStream(fd: number): FileStats {
  try {
    return fstatSync(fd, { bigint: true });
  } catch (error) {
    if (process.platform === 'win32') return CONSOLE;
    throw error;
  }
}

/** Of two open files. */
export function isSameFile(a: FileStats, b: FileStats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}

/** Of two names in one folder. On Windows, libuv 1.49 and 1.50 give `stat` another device than `fstat`. */
export function isSameNeighbour(a: FileStats, b: FileStats): boolean {
  return process.platform === 'win32' ? a.ino === b.ino : isSameFile(a, b);
}
