// Node gives a child sockets for its standard streams, and Linux cannot open a socket by name. A program that opens
// /dev/stdin or /dev/stdout therefore needs a file or a real pipe. Where those can't be had, the sockets serve.
import { execFileSync } from 'node:child_process';
import { constants, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** The descriptors of a pipe's two ends. */
export interface Pipe {
  reader: number;
  writer: number;
}

/** Node has no call that makes a pipe, and starting mkfifo(1) costs as much as a run, so it makes many at once. */
const PIPES_AT_ONCE = 32;
const sparePipes: Pipe[] = [];

export function makeTemporaryFolder(): string {
  return mkdtempSync(path.join(tmpdir(), 'jinflate-conformance-'));
}

/** Descriptors that `open` returns stay valid, though their files are gone. */
function inTemporaryFolder<T>(open: (folder: string) => T): T | undefined {
  if (process.platform !== 'linux') return undefined;
  let folder;
  try {
    folder = makeTemporaryFolder();
    return open(folder);
  } catch {
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true });
  }
}

function openFifos(folder: string): Pipe[] {
  const files = Array.from({ length: PIPES_AT_ONCE }, (_, index) => path.join(folder, String(index)));
  execFileSync('mkfifo', files, { stdio: 'ignore' });
  return files.map((file) => ({
    // A blocking open would wait for a writer. Node clears the flag on the streams that it gives to a child.
    reader: openSync(file, constants.O_RDONLY | constants.O_NONBLOCK),
    writer: openSync(file, constants.O_WRONLY),
  }));
}

export function openPipe(): Pipe | undefined {
  if (sparePipes.length === 0) sparePipes.push(...(inTemporaryFolder(openFifos) ?? []));
  return sparePipes.pop();
}

/** A descriptor from which `bytes` can be read. A FIFO would not do: to open one after its writer has closed blocks. */
export function openInput(bytes: Uint8Array): number | undefined {
  return inTemporaryFolder((folder) => {
    const file = path.join(folder, 'input');
    writeFileSync(file, bytes);
    return openSync(file, 'r');
  });
}
