import { type FileHandle, open } from 'node:fs/promises';
import { allocate } from '../io/bytes.js';
import { FileNotFoundException, IOException } from '../io/exceptions.js';
import { clipRange, type RangeSource } from '../io/range/range-source.js';
import { MAX_TRANSFER_LENGTH } from './file-system.js';
import { reasonOf } from './system-calls.js';

/**
 * A {@link RangeSource} for a file. It holds a descriptor until it is closed.
 * @throws FileNotFoundException if the file cannot be opened, or cannot be read by position.
 */
export async function fileSource(path: string | URL): Promise<
  RangeSource & {
    /** Closes the descriptor. */
    close(): Promise<void>;
  }
> {
  const file = await open(path).catch((error: NodeJS.ErrnoException) => {
    throw error.errno === undefined ? error : new FileNotFoundException(`${path} (${reasonOf(error)})`, error);
  });
  const stats = await file.stat();
  if (!stats.isFile()) {
    await file.close();
    throw new FileNotFoundException(`${path} (${stats.isDirectory() ? 'Is a directory' : 'Not a regular file'})`);
  }
  return {
    size: stats.size,
    async read(position, length, signal) {
      signal?.throwIfAborted();
      return fill(allocate(clipRange(stats.size, position, length)), file, position);
    },
    close: () => file.close(),
  };
}

/** Returns the part of `bytes` that the file could fill. */
async function fill(bytes: Uint8Array, file: FileHandle, position: number): Promise<Uint8Array> {
  let filled = 0;
  while (filled < bytes.length) {
    const wanted = Math.min(bytes.length - filled, MAX_TRANSFER_LENGTH);
    const { bytesRead } = await file.read(bytes, filled, wanted, position + filled).catch((error) => {
      throw new IOException(reasonOf(error), error);
    });
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return bytes.subarray(0, filled);
}
