// Reads of a file by position. They leave the descriptor's own position alone, so several readers can share it.
import { readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { whenReady } from './system-calls.js';
import { MAX_TRANSFER_LENGTH } from './file-system.js';

type Read = [bytes: Uint8Array, offset: number, length: number, position: number];

/** Yields the arguments of each system call, is sent its count, and returns how many bytes came before the file's end. */
function* readsOf(bytes: Uint8Array, position: number): Generator<Read, number, number> {
  let filled = 0;
  for (let count = -1; count !== 0 && filled < bytes.length; filled += count) {
    count = yield [bytes, filled, Math.min(bytes.length - filled, MAX_TRANSFER_LENGTH), position + filled];
  }
  return filled;
}

/** Fills `bytes`, or as much of it as the file can, and returns that length. */
export function readAtSync(fd: number, bytes: Uint8Array, position: number): number {
  const reads = readsOf(bytes, position);
  for (let step = reads.next(); ;) {
    const { done, value } = step;
    if (done) return value;
    step = reads.next(whenReady(() => readSync(fd, ...value)));
  }
}

/** As {@link readAtSync}. */
export async function readAt(file: FileHandle, bytes: Uint8Array, position: number): Promise<number> {
  const reads = readsOf(bytes, position);
  let step = reads.next();
  while (!step.done) step = reads.next((await file.read(...step.value)).bytesRead);
  return step.value;
}
