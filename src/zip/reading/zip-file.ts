import { checkBytes, requireNonNull } from '../../io/arguments.js';
import { type ByteArray, viewOf } from '../../io/bytes.js';
import { dispose } from '../../io/closeable.js';
import { NoSuchElementException } from '../../io/exceptions.js';
import type { InputStream } from '../../io/input-stream.js';
import { Archive, MemoryArchive } from './archive.js';
import { CentralDirectory } from '../records/central-directory.js';
import type { CentralRecord } from '../records/central-record.js';
import { StoredEntryStream } from './stored-entry-stream.js';
import { InflatingEntryStream } from './inflating-entry-stream.js';
import { type Settings, settingsOf, type ZipFileOptions } from './options.js';
import { entryFields } from '../package-private.js';
import { Method } from '../records/layout.js';
import { VerifyingEntryStream } from './verifying-entry-stream.js';
import { withZipConstants } from '../zip-constants.js';
import { checkName, ZipEntry } from '../zip-entry.js';

/** The entries of a {@link ZipFile}: Java's `Enumeration`, and an iterable of those that it has not given yet. */
export interface ZipEntries extends Iterable<ZipEntry> {
  /** Whether an entry is left. */
  hasMoreElements(): boolean;
  /** The next entry, or a `NoSuchElementException`. */
  nextElement(): ZipEntry;
}

/** An entry that knows its record, so that it needs no look-up and is told apart from others of the same name. */
class ListedEntry extends ZipEntry {
  readonly #directory: CentralDirectory;
  readonly #record: CentralRecord;

  constructor(directory: CentralDirectory, record: CentralRecord) {
    super(record.name());
    this.#directory = directory;
    this.#record = record;
    Object.assign(this[entryFields], record.fields());
    this.setExtra(record.extra());
    this.setComment(record.comment());
  }

  /** The record that any entry stands for in `directory`. */
  static recordOf(entry: ZipEntry, directory: CentralDirectory): CentralRecord | undefined {
    return #record in entry && entry.#directory === directory ? entry.#record : directory.find(entry.getName());
  }
}

/**
 * Reads the entries of a zip archive in any order, by its central directory: `java.util.zip.ZipFile`.
 * As in Java, it checks no CRC unless `verifyCrc` is set. The `ZipFile` of `jinflate/node` also takes a path.
 */
export class ZipFile extends /* @__PURE__ */ withZipConstants(class {}) {
  /** The mode that opens a file for reading. */
  static readonly OPEN_READ = 1;
  /** Added to {@link OPEN_READ}, deletes the file once it is open. */
  static readonly OPEN_DELETE = 4;

  readonly #archive: Archive;
  readonly #settings: Settings;
  readonly #directory: CentralDirectory;

  /**
   * Reads and checks the directory. The bytes are not copied: leave them alone while the archive is in use.
   * `charset` is for names and comments that are not flagged as UTF-8.
   * @throws ZipException if the directory is damaged, or lists an entry that is encrypted or of an unknown method.
   */
  constructor(bytes: ByteArray | ArrayBuffer, charset?: string, options?: ZipFileOptions);
  constructor(bytes: ByteArray | ArrayBuffer, options: ZipFileOptions);
  /** @internal */
  constructor(source: ByteArray | ArrayBuffer | Archive, second?: string | ZipFileOptions, third?: ZipFileOptions);
  constructor(source: ByteArray | ArrayBuffer | Archive, second?: string | ZipFileOptions, third?: ZipFileOptions) {
    super();
    this.#archive = archiveOf(source);
    try {
      this.#settings = settingsOf(second, third);
      this.#directory = new CentralDirectory(this.#archive, this.#settings.charset);
    } catch (error) {
      this.#archive.close();
      throw error;
    }
  }

  /** The path that was opened, or `''` for bytes. */
  getName(): string {
    return this.#archive.name;
  }

  /** The archive's comment, or `null`. */
  getComment(): string | null {
    this.#archive.ensureOpen();
    return this.#directory.comment;
  }

  /** The number of entries. */
  size(): number {
    this.#archive.ensureOpen();
    return this.#directory.records.length;
  }

  /** The entry of this name, or else the directory `name + '/'`, or `null`. Of several, it is the last. */
  getEntry(name: string): ZipEntry | null {
    checkName(name);
    this.#archive.ensureOpen();
    const directory = this.#directory;
    const record = directory.find(name) ?? (name.endsWith('/') ? undefined : directory.find(`${name}/`));
    return record ? new ListedEntry(directory, record) : null;
  }

  /** The entries, in the directory's order. */
  entries(): ZipEntries {
    this.#archive.ensureOpen();
    const directory = this.#directory;
    let index = 0;
    const hasMoreElements = (): boolean => index < directory.records.length;
    const nextElement = (): ZipEntry => {
      this.#archive.ensureOpen();
      if (!hasMoreElements()) throw new NoSuchElementException();
      return new ListedEntry(directory, directory.records[index++]);
    };
    return {
      hasMoreElements,
      nextElement,
      *[Symbol.iterator]() {
        while (hasMoreElements()) yield nextElement();
      },
    };
  }

  /** The entries as an iterator, which stands in for Java's `Stream`. */
  stream(): IterableIterator<ZipEntry> {
    return this.entries()[Symbol.iterator]() as IterableIterator<ZipEntry>;
  }

  /**
   * A stream of the entry's data. Any number may be open at once, and they need not be closed.
   * As in Java, it is `null` for an entry from elsewhere whose name is not in this archive; the type leaves that out,
   * so that ported code needs no assertions.
   */
  getInputStream(entry: ZipEntry): InputStream {
    if (!(requireNonNull(entry, 'entry') instanceof ZipEntry)) {
      throw new TypeError('Expected a ZipEntry: look a name up with getEntry()');
    }
    this.#archive.ensureOpen();
    const record = ListedEntry.recordOf(entry, this.#directory);
    return (record ? this.#open(record) : null) as InputStream;
  }

  #open(record: CentralRecord): InputStream {
    const settings = this.#settings;
    const position = this.#directory.prefixLength + record.localOffset;
    const data = new StoredEntryStream(this.#archive, position, record.compressedSize, settings);
    const stream = record.method === Method.Stored ? data : new InflatingEntryStream(data, record.size, settings);
    return settings.verifyCrc ? new VerifyingEntryStream(stream, record) : stream;
  }

  /** Closes the archive and all of its streams. */
  close(): void {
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

function archiveOf(source: ByteArray | ArrayBuffer | Archive): Archive {
  if (source instanceof Archive) return source;
  if (typeof source === 'string') throw new TypeError("Expected bytes: for a path, take ZipFile from 'jinflate/node'");
  // The tag recognises a buffer of another realm too.
  const isBuffer = requireNonNull(source)[Symbol.toStringTag] === 'ArrayBuffer';
  const bytes = isBuffer ? new Uint8Array(source) : source;
  checkBytes(bytes);
  return new MemoryArchive(viewOf(bytes));
}
