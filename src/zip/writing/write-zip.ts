import { dataToBytes, type PlainData } from '../../codec/compress-options.js';
import { concatenate, type ResultBytes } from '../../io/bytes.js';
import type { ZipEntry } from '../zip-entry.js';
import { checkArguments, type WriteZipOptions } from './arguments.js';
import { compressEntry } from './compress-entry.js';
import { PORTABLE } from './dialect.js';
import { checkFolderIsEmpty, entryOf, settingsOf } from './file-entry.js';
import { ZipWriter } from './zip-writer.js';

/**
 * Makes a zip archive of `[name or ZipEntry, data]` pairs, such as a `Map`. A `ZipEntry` gives a file its time, Unix
 * mode and comment. One with no time is dated 1980-01-01, so the same files give the same archive.
 */
export function writeZip(
  files: Iterable<readonly [string | ZipEntry, PlainData]>,
  options?: WriteZipOptions | null,
): ResultBytes {
  const { deflate, comment } = checkArguments(files, options);
  if (!(Symbol.iterator in files)) throw new TypeError('For files that come asynchronously, use writeZipStream');
  const writer = new ZipWriter(PORTABLE);
  const pieces = [];
  for (const file of files) {
    const entry = entryOf(file);
    const data = dataToBytes(file[1]);
    checkFolderIsEmpty(entry, data.length);
    for (const piece of writer.wholeEntry(entry, compressEntry(data, settingsOf(entry, deflate)))) {
      // A generator of files may use its buffer again.
      pieces.push(piece === data ? new Uint8Array(data) : piece);
    }
  }
  return concatenate([...pieces, ...writer.finish(comment)]);
}
