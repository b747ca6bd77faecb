import { outputLimitError, withCode } from '../../inflate/errors.js';
import { limitOf } from '../../inflate/options.js';
import { toBytes } from '../../io/arguments.js';
import { type BinaryData, type ResultBytes } from '../../io/bytes.js';
import { IOException, ZipException } from '../../io/exceptions.js';
import type { Given } from '../../io/options.js';
import { decodeEntry } from '../methods/decode-entry.js';
import { LongNameGuard } from '../name-map.js';
import { readDirectory } from '../records/central-directory.js';
import { type CentralRecord, locateData } from '../records/central-record.js';
import { isReadable } from '../records/entry-checks.js';
import { quote } from '../records/entry-text.js';
import type { Rules } from '../records/rules.js';
import { ZipEntry } from '../zip-entry.js';
import { MemoryArchive } from './archive.js';
import { settingsOf, type ZipOptions } from './options.js';
import { listedEntry } from './zip-listing.js';

/** Options of {@link readZip}. */
export interface ReadZipOptions extends Pick<ZipOptions, 'charset' | 'rules'> {
  /** Chooses the files to read. The others are neither decoded nor checked. */
  filter?: (entry: ZipEntry) => unknown;
  /** For all files together: one byte more than this is an `OutputLimitException`. The default is 1 GiB. */
  maxOutputBytes?: number;
}

const DEFAULT_LIMIT = 2 ** 30;

/**
 * The files of a zip archive, without its folders, in the archive's order. Every CRC is checked.
 * An entry that has data is a file, even if its name ends with a slash.
 * A name may be absolute or hold `..`: check it before using it as a path.
 * @throws ZipException if the archive is damaged, a name occurs twice, or a file is encrypted or of an unknown method.
 */
export function readZip(bytes: BinaryData, options?: Given<ReadZipOptions> | null): Map<string, ResultBytes> {
  const [filter, rules, limit] = checkOptions(options);
  const files = new Map<string, Uint8Array>();
  const add = collectorFor(files, limit);
  try {
    for (const [record, raw] of locateFiles(new MemoryArchive(toBytes(bytes)), filter, rules)) {
      add(record, (allowed) => decodeEntry(raw, record, allowed));
    }
  } catch (error) {
    throw withCode(error);
  }
  return files;
}

export function checkOptions(
  options: Given<ReadZipOptions> | null | undefined,
): [filter: Given<ReadZipOptions>['filter'], rules: Rules, limit: number] {
  const { filter, charset, rules } = options ?? {};
  if (typeof options === 'function' || (filter != null && typeof filter !== 'function')) {
    throw new TypeError('Expected options: pass a function that chooses files as { filter }');
  }
  const limit = limitOf(options, DEFAULT_LIMIT);
  return [filter, settingsOf({ charset, rules, verifyCrc: true }, 'unzip').rules, limit];
}

/** A file's record, and its data as it lies in the archive. */
export type RawFile = [record: CentralRecord, raw: Uint8Array];

export function* locateFiles(
  archive: MemoryArchive,
  filter: Given<ReadZipOptions>['filter'],
  rules: Rules,
): Generator<RawFile> {
  for (const record of archive.parse(readDirectory(archive.length, rules)).records) {
    const isFolder = record.name.endsWith('/') && record.size === 0;
    if (isFolder ? !isReadable(record) : filter && !filter(listedEntry(new ZipEntry(record.name), record))) continue;
    // A folder's local header is checked too, since damage may have made a file look like one.
    const start = archive.parse(locateData(record));
    if (!isFolder) yield [record, archive.slice(start, record.compressedSize)];
  }
}

/** Puts a file in the map. `decode` gives its data, or `null` if that is longer than allowed. */
type AddFile = (record: CentralRecord, decode: (allowed: number) => Uint8Array | null) => void;

/** Collects an archive's files in `files`, within a limit on their bytes together. An error gets its file's name. */
export function collectorFor(files: Map<string, Uint8Array>, limit: number): AddFile {
  const longNames = new LongNameGuard();
  let allowed = limit;
  return ({ name }, decode) => {
    if (!longNames.admits(name)) throw new ZipException('The zip archive has too many very long names for a Map');
    if (files.has(name)) throw new ZipException(`The zip archive has a duplicate entry: ${quote(name)} occurs twice`);
    try {
      const data = decode(allowed);
      if (data === null) throw outputLimitError(limit);
      allowed -= data.length;
      files.set(name, data);
    } catch (error) {
      if (error instanceof IOException) error.message += ` in ${quote(name)}`;
      throw error;
    }
  };
}
