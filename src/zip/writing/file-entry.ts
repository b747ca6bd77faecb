// The entry that writeZip and writeZipStream make for a file.
import { IllegalArgumentException } from '../../io/exceptions.js';
import { entryFields } from '../package-private.js';
import { blocksOf, Tag } from '../records/extra-field.js';
import { Method } from '../records/layout.js';
import { ZipEntry } from '../zip-entry.js';
import { settleTimes } from './entry-times.js';
import { withoutBlocks } from './extra-field.js';

/** A new entry for a pair. The caller's entry is left as it is. */
export function entryOf(file: readonly [string | ZipEntry, unknown]): ZipEntry {
  if (!Array.isArray(file)) throw new TypeError('Expected a pair: [name or ZipEntry, data]');
  const entry = new ZipEntry(file[0]);
  const extra = entry.getExtra();
  if (extra) entry.setExtra(blocksToKeep(extra));
  entry.setUnixMode(entry.getUnixMode());
  settleTimes(entry[entryFields]);
  return entry;
}

/**
 * The entry has read the times in its extra field, and may have been given others since. Its name and comment are
 * written as UTF-8, and need no second form. A last block that is cut short would make the JDK refuse the archive.
 */
function blocksToKeep(extra: Uint8Array): Uint8Array {
  const lastWhole = blocksOf(extra)
    .filter(({ end }) => end <= extra.length)
    .pop();
  const tags = [Tag.NtfsTimes, Tag.UnixTimes, Tag.UnicodePath, Tag.UnicodeComment];
  return withoutBlocks(extra.subarray(0, lastWhole?.end ?? 0), tags);
}

/** The level for an entry's data, in an archive of this level. */
export function levelOf(entry: ZipEntry, level: number): number {
  return entry.getMethod() === Method.Stored ? 0 : level;
}

/** Readers pass over a folder's data, so it would be lost. */
export function checkFolderIsEmpty(entry: ZipEntry, size: number): void {
  if (size > 0 && entry.isDirectory()) throw new IllegalArgumentException(`A folder can hold no data: ${entry}`);
}
