import { requireNonNull, toBytes } from '../../io/arguments.js';
import type { BinaryData } from '../../io/bytes.js';
import { dispose } from '../../io/closeable.js';
import { IllegalArgumentException } from '../../io/exceptions.js';
import type { InputStream } from '../../io/input-stream.js';
import { dropDirectory, openRecord, recordOf } from '../package-private.js';
import { readDirectory } from '../records/central-directory.js';
import type { CentralRecord } from '../records/central-record.js';
import { Method } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';
import { Archive, MemoryArchive } from './archive.js';
import { DecodedEntryStream } from './decoded-entry-stream.js';
import { InflatingEntryStream } from './inflating-entry-stream.js';
import { javaSettingsOf, type ReaderSettings, type ZipFileOptions } from './options.js';
import { asStored, RawZipData } from './raw-data.js';
import { StoredEntryStream } from './stored-entry-stream.js';
import { VerifyingEntryStream } from './verifying-entry-stream.js';
import { ZipListing } from './zip-listing.js';

/**
 * Reads the entries of a zip archive in any order, by its central directory: `java.util.zip.ZipFile`.
 * By default it checks no CRC, as in Java. The `ZipFile` of `jinflate/node` also takes a path.
 */
export class ZipFile extends ZipListing {
  /** The mode that opens a file for reading. */
  static readonly OPEN_READ = 1;
  /** Added to {@link OPEN_READ}, deletes the file once it is open. */
  static readonly OPEN_DELETE = 4;

  readonly #archive: Archive;
  readonly #settings: ReaderSettings;

  /**
   * Reads and checks the directory. The bytes are not copied: leave them alone while the archive is in use.
   * `charset` is for names and comments that are not flagged as UTF-8.
   * @throws ZipException if the directory is damaged, or under `'jdk'` lists an entry that the JDK cannot read.
   */
  constructor(bytes: BinaryData, charset?: string, options?: ZipFileOptions);
  constructor(bytes: BinaryData, options: ZipFileOptions);
  /** @internal */
  constructor(source: BinaryData | Archive, second?: string | ZipFileOptions, third?: ZipFileOptions);
  constructor(source: BinaryData | Archive, second?: string | ZipFileOptions, third?: ZipFileOptions) {
    const archive = archiveOf(source);
    let settings, directory;
    try {
      settings = javaSettingsOf(second, third);
      directory = archive.parse(readDirectory(archive.length, settings.rules));
    } catch (error) {
      archive.close();
      throw error;
    }
    super(directory);
    this.#archive = archive;
    this.#settings = settings;
  }

  /** The path that was opened, or `''` for bytes. */
  getName(): string {
    return this.#archive.name;
  }

  /**
   * A stream of the entry's data. Any number may be open at once, and they need not be closed.
   * As in Java, it is `null` for an entry from elsewhere whose name is not in this archive; the type leaves that out,
   * so that ported code needs no assertions.
   */
  getInputStream(entry: ZipEntry): InputStream {
    const record = this[recordOf](entry);
    return (record ? this[openRecord](record) : null) as InputStream;
  }

  /**
   * The entry's data as it lies in the archive, of any method, for a writer to copy. Nothing is read yet, so keep the
   * archive open until it has been. It is `null` where {@link getInputStream} is.
   */
  getRawData(entry: ZipEntry): RawZipData {
    const record = this[recordOf](entry);
    if (!record) return null as never;
    return new RawZipData(record, () => new StoredEntryStream(this.#archive, ...asStored(record, this.#settings)));
  }

  /** @internal */
  [openRecord](record: CentralRecord): InputStream {
    const settings = this.#settings;
    const data = new StoredEntryStream(this.#archive, record, settings);
    const isStored = record.method === Method.Stored;
    if (isStored && !settings.verifyCrc) return data;
    if (settings.rules.isUnzip) return new DecodedEntryStream(data, record, settings);
    const stream = isStored ? data : new InflatingEntryStream(data, record, settings);
    return settings.verifyCrc ? new VerifyingEntryStream(stream, record) : stream;
  }

  /** Closes the archive and all of its streams. */
  close(): void {
    this[dropDirectory]();
    this.#archive.close();
  }

  /** Closes the archive at the end of a `using` block. */
  [dispose](): void {
    this.close();
  }

  /** The same as {@link getName}. */
  override toString(): string {
    return this.getName();
  }
}

/** Rejects all but the two modes that Java allows. */
export function checkMode(mode: number = ZipFile.OPEN_READ): number {
  if (mode === ZipFile.OPEN_READ || mode === (ZipFile.OPEN_READ | ZipFile.OPEN_DELETE)) return mode;
  throw new IllegalArgumentException(`Illegal mode: 0x${(mode >>> 0).toString(16)}`);
}

function archiveOf(source: BinaryData | Archive): Archive {
  if (source instanceof Archive) return source;
  if (typeof source === 'string')
    throw new TypeError("Expected bytes: for a path, take this class from 'jinflate/node'");
  return new MemoryArchive(toBytes(requireNonNull(source)));
}
