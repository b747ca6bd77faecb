import { GrowingOutput, trustedSize } from '../../codec/growing-output.js';
import { outputLimitError, withCode } from '../../inflate/errors.js';
import { limitOf } from '../../inflate/options.js';
import { Step } from '../../inflate/format-decoder.js';
import { toBytes } from '../../io/arguments.js';
import { type BinaryData, Cursor, type ResultBytes } from '../../io/bytes.js';
import { IOException, ZipException } from '../../io/exceptions.js';
import type { Given } from '../../io/options.js';
import { decoderFor, EntryDecoder, verifyEntry } from '../methods/entry-decoder.js';
import { LongNameGuard } from '../name-map.js';
import { readDirectory } from '../records/central-directory.js';
import { type CentralRecord, locateData } from '../records/central-record.js';
import { isReadable } from '../records/entry-checks.js';
import { quote } from '../records/entry-text.js';
import { ZipEntry } from '../zip-entry.js';
import { MemoryArchive } from './archive.js';
import { type ReaderSettings, settingsOf, type ZipOptions } from './options.js';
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
 * A name may be absolute or hold `..`: check it before using it as a path.
 * @throws ZipException if the archive is damaged, a name occurs twice, or a file is encrypted or of an unknown method.
 */
export function readZip(bytes: BinaryData, options?: Given<ReadZipOptions> | null): Map<string, ResultBytes> {
  const { filter, charset, rules } = options ?? {};
  if (typeof options === 'function' || (filter != null && typeof filter !== 'function')) {
    throw new TypeError('Expected options: pass a function that chooses files as { filter }');
  }
  const settings = settingsOf(
    { charset, rules, maxOutputBytes: limitOf(options, DEFAULT_LIMIT), verifyCrc: true },
    'unzip',
  );
  try {
    return readFiles(new MemoryArchive(toBytes(bytes)), filter, settings);
  } catch (error) {
    throw withCode(error);
  }
}

function readFiles(
  archive: MemoryArchive,
  filter: Given<ReadZipOptions>['filter'],
  settings: ReaderSettings,
): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const longNames = new LongNameGuard();
  let allowed = settings.maxOutputBytes;

  for (const record of archive.parse(readDirectory(archive.length, settings.rules)).records) {
    const { name } = record;
    const isFolder = name.endsWith('/');
    if (isFolder ? !isReadable(record) : filter && !filter(listedEntry(new ZipEntry(name), record))) continue;
    // A folder's local header is checked too, since damage may have made a file look like one.
    const start = archive.parse(locateData(record, settings.rules));
    if (isFolder) continue;
    if (!longNames.admits(name)) throw new ZipException('The zip archive has too many very long names for a Map');
    if (files.has(name)) throw new ZipException(`The zip archive has a duplicate entry: ${quote(name)} occurs twice`);
    const data = decodeEntry(archive.slice(start, record.compressedSize), record, allowed, settings);
    allowed -= data.length;
    files.set(name, data);
  }
  return files;
}

function decodeEntry(data: Uint8Array, record: CentralRecord, allowed: number, settings: ReaderSettings): Uint8Array {
  const decoder = new EntryDecoder(decoderFor(record, settings.rules));
  const input = new Cursor(data);
  // Decoding stops once the claimed size is passed, so a filter can rely on that size.
  const limit = Math.min(record.size, allowed);
  const output = new GrowingOutput(trustedSize(limit, data.length), limit);
  try {
    while (decoder.advance(input, output, true) !== Step.End && output.length <= limit) output.grow();
    if (output.length > allowed) throw outputLimitError(settings.maxOutputBytes);
    if (output.length > limit) throw new ZipException(`invalid entry size (expected ${limit} but got more bytes)`);
    verifyEntry(record, decoder.size, decoder.crc, settings.rules);
  } catch (error) {
    if (error instanceof IOException) error.message += ` in ${quote(record.name)}`;
    throw error;
  }
  return output.toBytes();
}
