import { NO_BYTES } from '../../io/bytes.js';
import { ZipException } from '../../io/exceptions.js';
import { NameMap } from '../name-map.js';
import { entryFields } from '../package-private.js';
import { Flag } from '../records/layout.js';
import { ZipEntry } from '../zip-entry.js';
import type { CompressedEntry } from './compress-entry.js';
import type { Dialect } from './dialect.js';
import { centralHeader, descriptor, endRecords, localHeader, needsZip64 } from './records.js';

/**
 * Makes the records of an archive whose entries' CRCs and sizes are known beforehand, and does no I/O. Its caller writes
 * what each method returns. As the JDK does, it writes what an entry holds, and calls no getter that a subclass has
 * overridden.
 */
export class WholeEntryWriter {
  /** The archive's length, without the data of an entry that is open. */
  position = 0;
  readonly #dialect: Dialect;
  readonly #directory: { entry: ZipEntry; name: Uint8Array; offset: number }[] = [];
  readonly #names = new NameMap<true>();

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  encode(text: string | null): Uint8Array {
    return text ? this.#dialect.encode(text) : NO_BYTES;
  }

  /** The local header and the data of an entry that has been compressed already, and so needs no descriptor. */
  wholeEntry(entry: ZipEntry, { method, crc, size, compressedSize, pieces }: CompressedEntry): Uint8Array[] {
    Object.assign(entry[entryFields], { method, crc, size, compressedSize });
    return [this.frame(entry)[0], ...pieces];
  }

  /** What goes before and after the data of an entry that has its CRC and sizes. Only a copy can have a descriptor. */
  frame(entry: ZipEntry): [header: Uint8Array, descriptor: Uint8Array] {
    const fields = entry[entryFields];
    const isZip64 = needsZip64(Math.max(fields.size, fields.compressedSize));
    const header = this.addEntry(entry, fields.copied?.flags ?? 0, isZip64);
    const after = fields.flags & Flag.HasDescriptor ? descriptor(fields, isZip64) : NO_BYTES;
    this.position += fields.compressedSize + after.length;
    return [header, after];
  }

  /** Returns the local header. The entry must have a method and a time. It is kept, for the central directory. */
  protected addEntry(entry: ZipEntry, flags: number, announcesZip64: boolean): Uint8Array {
    entry[entryFields].flags = flags | (this.#dialect.isUtf8 ? Flag.Utf8 : 0);
    const name = ZipEntry.prototype.getName.call(entry);
    if (this.#names.has(name)) throw new ZipException(`duplicate entry: ${name}`);
    const encoded = this.encode(name);
    const header = localHeader(this.#dialect, entry, encoded, announcesZip64);
    this.#names.set(name, true);
    this.#directory.push({ entry, name: encoded, offset: this.position });
    this.position += header.length;
    return header;
  }

  /** The central directory, a header at a time, and the end records. */
  *finish(archiveComment: Uint8Array = NO_BYTES): Generator<Uint8Array> {
    const start = this.position;
    for (const { entry, name, offset } of this.#directory) {
      const comment = ZipEntry.prototype.getComment.call(entry);
      const header = centralHeader(this.#dialect, entry, name, this.encode(comment), offset);
      this.position += header.length;
      yield header;
    }
    yield endRecords(this.#directory.length, this.position - start, start, archiveComment);
  }
}
