import { dataToBytes, type PlainData } from '../../codec/compress-options.js';
import { concatenate, type ResultBytes } from '../../io/bytes.js';
import type { AsyncRawZipData } from '../async/async-raw-data.js';
import { openRaw } from '../package-private.js';
import type { RawZipData } from '../reading/raw-data.js';
import { checkArguments, type WriteZipOptions, type ZipPair } from './arguments.js';
import { compressEntry } from './compress-entry.js';
import { PORTABLE } from './dialect.js';
import { checkFolderIsEmpty, entryOf } from './file-entry.js';
import { planOf } from './plan.js';
import { WholeEntryWriter } from './whole-entry-writer.js';

/**
 * Makes a zip archive of `[name or ZipEntry, data]` pairs, such as a `Map`. A `ZipEntry` gives a file its time, Unix
 * mode and comment. One with no time is dated 1980-01-01, so the same files give the same archive. What a `ZipFile`'s
 * `getRawData` gives is copied as it lies.
 */
export function writeZip(
  files: Iterable<ZipPair<PlainData | RawZipData>>,
  options?: WriteZipOptions | null,
): ResultBytes {
  const { deflate, comment } = checkArguments(files, options);
  checkFilesAtHand(files);
  const writer = new WholeEntryWriter(PORTABLE);
  const pieces = [];
  for (const file of files) {
    const entry = entryOf(file);
    const plan = planOf(entry, file, file[1], deflate);
    if (plan.raw) {
      const [header, descriptor] = writer.frame(entry);
      pieces.push(header);
      // A generator of files may load its next archive into the same buffer.
      for (const chunk of rawAtHand(plan.raw)[openRaw]()) pieces.push(Array.isArray(files) ? chunk : chunk.slice());
      pieces.push(descriptor);
      continue;
    }
    const data = dataToBytes(plan.data);
    checkFolderIsEmpty(entry, data.length);
    for (const piece of writer.wholeEntry(entry, compressEntry(data, plan.deflate))) {
      // A generator of files may use its buffer again.
      pieces.push(piece === data ? new Uint8Array(data) : piece);
    }
  }
  return concatenate([...pieces, ...writer.finish(comment)]);
}

export function checkFilesAtHand(files: object): void {
  if (!(Symbol.iterator in files)) throw new TypeError('For files that come asynchronously, use writeZipStream');
}

/** Refuses raw data that has to be waited for. */
export function rawAtHand(raw: RawZipData | AsyncRawZipData): RawZipData {
  checkFilesAtHand(raw[openRaw]());
  return raw as RawZipData;
}
