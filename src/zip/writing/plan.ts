// The one step in which every writer decides what becomes of a file's data.
import { withLevel } from '../../codec/compress-options.js';
import type { DeflateSettings } from '../../deflate/core/segment-encoder.js';
import type { AsyncRawZipData } from '../async/async-raw-data.js';
import { describeCopy } from '../package-private.js';
import type { RawZipData } from '../reading/raw-data.js';
import { Method } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';
import type { ZipPair } from './arguments.js';
import { checkFolderIsEmpty } from './file-entry.js';

/** Raw data is copied as it lies, and any other is compressed at a level. */
export type Plan<Data> =
  | { readonly raw: RawZipData | AsyncRawZipData }
  | { readonly raw?: undefined; readonly data: Data; readonly deflate: DeflateSettings };

/**
 * `entry` is `entryOf(file)`, and `data` is the file's, once it has been awaited. For a copy, this gives the entry its
 * method, CRC and sizes. A file's own level overrules its entry's method, and that overrules the archive's level.
 */
export function planOf<Data>(
  entry: ZipEntry,
  file: ZipPair<unknown>,
  data: Data | RawZipData | AsyncRawZipData,
  archive: DeflateSettings,
): Plan<Data> {
  const level = file[2]?.level ?? (entry.getMethod() === Method.Stored ? 0 : null);
  const deflate = level === null ? archive : withLevel({ ...archive, parser: undefined }, level);
  if (isRawData(data)) {
    data[describeCopy](entry, file[0]);
    checkFolderIsEmpty(entry, entry.getSize());
    return { raw: data };
  }
  if (deflate.level > 0) entry.setMethod(Method.Deflated);
  return { data, deflate };
}

function isRawData(data: unknown): data is RawZipData | AsyncRawZipData {
  return describeCopy in Object(data);
}
