// Node gives a child sockets for its standard streams, and Linux cannot open a socket by name. A program that opens
// /dev/stdin or /dev/stdout therefore needs a file or a real pipe. Where those can't be had, the sockets serve.
import { execFileSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** The descriptors of a pipe's two ends. */
interface Pipe {
  reader: number;
  writer: number;
}

/** Node has no call that makes a pipe, and starting mkfifo(1) costs as much as a run, so it makes many at once. */
const PIPES_AT_ONCE = 32;
const sparePipes: Pipe[] = [];

export function makeTemporaryFolder(): string {
  return mkdtempSync(path.join(tmpdir(), 'jinflate-conformance-'));
}

/** Gives `open` the names for some files. The descriptors that it returns stay valid, though the files are gone. */
function withTemporaryFiles<T>(count: number, open: (files: string[]) => T): T | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const folder = makeTemporaryFolder();
    const files = Array.from({ length: count }, (_, index) => path.join(folder, String(index)));
    try {
      return open(files);
    } finally {
      // By name, since there may be no descriptor left with which to list the folder.
      for (const file of files) rmSync(file, { force: true });
      rmdirSync(folder);
    }
  } catch {
    return undefined;
  }
}

function openFifos(files: string[]): Pipe[] {
  execFileSync('mkfifo', files, { stdio: 'ignore' });
  const ends: number[] = [];
  try {
    for (const file of files) {
      // A blocking open would wait for a writer. Node clears the flag on the streams that it gives to a child.
      ends.push(openSync(file, constants.O_RDONLY | constants.O_NONBLOCK));
      ends.push(openSync(file, constants.O_WRONLY));
    }
  } catch (error) {
    closeAll(ends);
    throw error;
  }
  return files.map((_, index) => ({ reader: ends[2 * index], writer: ends[2 * index + 1] }));
}

export function closeAll(descriptors: (number | undefined)[]): void {
  for (const fd of descriptors) if (fd !== undefined) closeSync(fd);
}

export function openPipe(): Pipe | undefined {
  if (sparePipes.length === 0) sparePipes.push(...(withTemporaryFiles(PIPES_AT_ONCE, openFifos) ?? []));
  return sparePipes.pop();
}

/** A descriptor from which `bytes` can be read. A FIFO would not do: to open one after its writer has closed blocks. */
export function openInput(bytes: Uint8Array): number | undefined {
  return withTemporaryFiles(1, ([file]) => {
    writeFileSync(file, bytes);
    return openSync(file, 'r');
  });
}
