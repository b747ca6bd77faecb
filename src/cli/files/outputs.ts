import { statSync, unlinkSync } from 'node:fs';
import { type ByteString, toBuffer } from '../byte-string.js';
import type { Writer } from '../descriptors.js';
import type { Input } from './inputs.js';
import { isSameNeighbour } from './stats.js';
import type { Options } from '../options.js';
import { Failure, onFile, OutputExists, Refusal } from '../problems.js';
import { type FileMetadata, lstatIfExists, AtomicFile } from './atomic-file.js';

/** The name and metadata that an input's output is to have. */
export interface Target {
  path: ByteString;
  metadata: FileMetadata;
}

/** Has `write` make an input's output file. If that fails, nothing has changed. */
export async function writeOutputFile<T>(
  input: Input,
  { path, metadata }: Target,
  { force }: Options,
  commit: (file: AtomicFile) => Promise<void>,
  write: (writer: Writer) => Promise<T>,
): Promise<T> {
  const existing = lstatIfExists(path);
  if (existing) {
    if (!force) throw new OutputExists(path);
    if (existing.isDirectory()) throw new Failure(`${path} is a directory; not overwritten`);
    // The input is the file that was opened, and also the link that it may have been opened through.
    if ([input.stats, lstatIfExists(input.name)].some((stats) => stats && isSameNeighbour(stats, existing))) {
      throw new Failure(`${input.name}: its output, ${path}, would overwrite it`);
    }
  }
  const file = new AtomicFile(path, force);
  try {
    const result = await write(file.writer);
    await file.seal(metadata);
    await commit(file);
    return result;
  } finally {
    await file.writer.idle();
    file.dispose();
  }
}

/** Removes the input, unless it is no longer what was read: a log may have grown, or been rotated. */
export function removeInput({ name, stats }: Input): void {
  try {
    const now = onFile(name, () => statSync(toBuffer(name), { bigint: true }));
    if (!isSameNeighbour(now, stats) || now.size !== stats.size || now.mtimeNs !== stats.mtimeNs) {
      throw new Failure(`${name} changed while it was read`);
    }
    onFile(name, () => unlinkSync(toBuffer(name)));
  } catch (error) {
    // The output is whole, so this is only a warning, as in gzip.
    throw error instanceof Failure ? new Refusal(`${error.message}; not removed`) : error;
  }
}
