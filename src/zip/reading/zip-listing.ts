import { requireNonNull } from '../../io/arguments.js';
import { IllegalStateException, NoSuchElementException } from '../../io/exceptions.js';
import { centralDirectory, centralRecord, dropDirectory, entryFields, newEntry, recordOf } from '../package-private.js';
import type { CentralDirectory } from '../records/central-directory.js';
import type { CentralRecord } from '../records/central-record.js';
import type { Header } from '../records/entry-checks.js';
import type { LocalHeader } from '../records/stream-framing.js';
import { withZipConstants } from '../zip-constants.js';
import { checkName, ZipEntry } from '../zip-entry.js';

/** The entries of an archive: Java's `Enumeration`, and an iterable of those that it has not given yet. */
export interface ZipEntries<Entry extends ZipEntry = ZipEntry> extends Iterable<Entry> {
  /** Whether an entry is left. */
  hasMoreElements(): boolean;
  /** The next entry, or a `NoSuchElementException`. */
  nextElement(): Entry;
}

/** Gives a new entry what a header says of it. */
function fillEntry(entry: ZipEntry, header: Header): void {
  const fields = entry[entryFields];
  fields.flags = header.flags;
  fields.method = header.method;
  fields.dosTime = header.dosTime;
  fields.crc = header.crc;
  fields.compressedSize = header.compressedSize;
  fields.size = header.size;
  fields.isUnzip = header.isUnzip;
  if (header.extra.length > 0) entry.setExtra(header.extra.slice());
}

/** Gives a new entry what its local header says. What a descriptor will say is not known yet. */
export function fillStreamedEntry(entry: ZipEntry, header: LocalHeader): void {
  fillEntry(entry, header.hasDescriptor ? { ...header, crc: -1, compressedSize: -1, size: -1 } : header);
}

/** Gives a new entry all that its central record says, and returns it. */
export function listedEntry<Entry extends ZipEntry>(entry: Entry, record: CentralRecord): Entry {
  fillEntry(entry, record);
  entry[entryFields].host = record.host;
  entry[entryFields].externalAttributes = record.externalAttributes;
  entry[centralRecord] = record;
  if (record.comment !== null) entry.setComment(record.comment);
  return entry;
}

/** What `ZipFile` and `AsyncZipFile` share: the methods that need only the directory, which is in memory. */
export abstract class ZipListing extends /* @__PURE__ */ withZipConstants(class {}) {
  #directory: CentralDirectory | null;

  /** @internal */
  constructor(directory: CentralDirectory) {
    super();
    this.#directory = directory;
  }

  /** The archive's comment, or `null`. */
  getComment(): string | null {
    return this[centralDirectory].comment;
  }

  /** The number of entries. */
  size(): number {
    return this[centralDirectory].records.length;
  }

  /** The entry of this name, or else the directory `name + '/'`, or `null`. Of several, it is the last. */
  getEntry(name: string): ZipEntry | null {
    checkName(name);
    const record = this[centralDirectory].findFileOrFolder(name);
    return record ? this[newEntry](record) : null;
  }

  /** The entries, in the directory's order. */
  entries(): ZipEntries {
    const count = this[centralDirectory].records.length;
    let index = 0;
    const hasMoreElements = (): boolean => index < count;
    const nextElement = (): ZipEntry => {
      const { records } = this[centralDirectory];
      if (!hasMoreElements()) throw new NoSuchElementException();
      return this[newEntry](records[index++]);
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

  /** @internal */
  get [centralDirectory](): CentralDirectory {
    if (this.#directory === null) throw new IllegalStateException('zip file closed');
    return this.#directory;
  }

  /** @internal */
  [dropDirectory](): void {
    this.#directory = null;
  }

  /** @internal */
  [newEntry](record: CentralRecord): ZipEntry {
    return listedEntry(new ZipEntry(record.name), record);
  }

  /**
   * An entry from this archive knows its record, and so is told apart from others of its name.
   * @internal
   */
  [recordOf](entry: ZipEntry): CentralRecord | undefined {
    if (!(requireNonNull(entry, 'entry') instanceof ZipEntry)) {
      throw new TypeError('Expected a ZipEntry: look a name up with getEntry()');
    }
    const directory = this[centralDirectory];
    const record = entry[centralRecord];
    return record && directory.records[record.index] === record ? record : directory.find(entry.getName());
  }
}
