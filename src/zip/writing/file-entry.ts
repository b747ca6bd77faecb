// The entry that writeZip and writeZipStream make for a file.
import { IllegalArgumentException } from '../../io/exceptions.js';
import { entryFields } from '../package-private.js';
import { blocksOf, ENCRYPTION_TAGS, Tag } from '../records/extra-field.js';
import { ZipEntry } from '../zip-entry.js';
import { checkFile, type ZipPair } from './arguments.js';
import { settleTimes } from './entry-times.js';
import { withoutBlocks } from './extra-field.js';

/** Bits of `st_mode`. */
const enum Mode {
  Type = 0o170000,
  Folder = 0o040000,
  File = 0o100000,
  Read = 0o444,
  OwnerEnters = 0o100,
}

/** A new entry for a pair, in the form that other tools extract as it was meant. The caller's entry is left as it is. */
export function entryOf(file: ZipPair<unknown>): ZipEntry {
  checkFile(file);
  const given = new ZipEntry(file[0]);
  settleTimes(given);
  const [name, mode] = nameAndMode(given.getName(), given.getUnixMode());
  const entry = name === given.getName() ? given : new ZipEntry(name);
  const extra = given.getExtra();
  entry[entryFields] = given[entryFields];
  if (extra) entry.setExtra(blocksToKeep(extra));
  entry.setComment(given.getComment());
  entry.setUnixMode(mode);
  return entry;
}

/** Some tools tell a folder by its name and others by its mode, so the two are made to agree. No mode is -1. */
function nameAndMode(name: string, mode: number): [string, number] {
  if (mode === -1) {
    if (!/[^\0-\x7f]/.test(name)) return [name, mode];
    // An entry with no mode says that it is from DOS, and unzip then takes its name for a code page's, whatever the
    // flag for UTF-8 says. In one from Unix, a backslash would no longer stand between folders.
    name = name.replaceAll('\\', '/');
    mode = name.endsWith('/') ? 0o755 : 0o644;
  }
  const type = mode & Mode.Type;
  // Without a type, pip and 7-Zip drop the permissions.
  if (type !== Mode.Folder && !name.endsWith('/')) return [name, type ? mode : mode | Mode.File];
  // Windows gives a folder no execute bits. Whoever may read it then gets to enter it.
  if (!(mode & Mode.OwnerEnters)) mode |= ((mode & Mode.Read) >> 2) | Mode.OwnerEnters;
  return [name.replace(/[/\\]?$/, '/'), (mode & ~Mode.Type) | Mode.Folder];
}

/**
 * The entry has read the times in its extra field, and may have been given others since. Its name and comment are
 * written as UTF-8, and need no second form. A last block that is cut short would make the JDK refuse the archive.
 */
function blocksToKeep(extra: Uint8Array): Uint8Array {
  const lastWhole = blocksOf(extra)
    .filter(({ end }) => end <= extra.length)
    .pop();
  const tags = [Tag.NtfsTimes, Tag.UnixTimes, Tag.OldUnix, Tag.PkwareUnix, Tag.UnicodePath, Tag.UnicodeComment];
  return withoutBlocks(extra.subarray(0, lastWhole?.end ?? 0), [...tags, ...ENCRYPTION_TAGS]);
}

/** Readers pass over a folder's data, so it would be lost. To some, whatever the mode, a backslash ends a folder's name too. */
export function checkFolderIsEmpty(entry: ZipEntry, size: number): void {
  if (size > 0 && /[/\\]$/.test(entry.getName()))
    throw new IllegalArgumentException(`A folder can hold no data: ${entry}`);
}
