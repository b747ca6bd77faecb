import { open } from 'node:fs/promises';
import { allocate } from '../io/bytes.js';
import { FileNotFoundException, IOException } from '../io/exceptions.js';
import { throwIfAborted } from '../io/abort.js';
import { clipRange, type RangeSource } from '../io/range/range-source.js';
import { BY_POSITION, wrongKindError } from './file-system.js';
import { readAt } from './read-at.js';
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
  const file = await open(path, BY_POSITION).catch((error: NodeJS.ErrnoException) => {
    throw error.errno === undefined ? error : new FileNotFoundException(`${path} (${reasonOf(error)})`, error);
  });
  const stats = await file.stat();
  if (!stats.isFile()) {
    await file.close();
    throw wrongKindError(path, stats);
  }
  return {
    size: stats.size,
    async read(position, length, signal) {
      throwIfAborted(signal);
      const bytes = allocate(clipRange(stats.size, position, length));
      const count = await readAt(file, bytes, position).catch((error) => {
        throw new IOException(reasonOf(error), error);
      });
      return bytes.subarray(0, count);
    },
    close: () => file.close(),
  };
}
