import { NO_BYTES } from '../../io/bytes.js';
import { ZipException } from '../../io/exceptions.js';
import { NameMap } from '../name-map.js';
import { entryFields } from '../package-private.js';
import { Flag, Method } from '../records/layout.js';
import { type EntryFields, ZipEntry } from '../zip-entry.js';
import type { CompressedEntry } from './compress-entry.js';
import type { Dialect } from './dialect.js';
import { centralHeader, descriptor, endRecords, localHeader, needsZip64 } from './records.js';

/**
 * Makes all of an archive but its entries' data, and does no I/O. Its caller writes what each method returns, and
 * between {@link startEntry} and {@link endEntry} the data. As the JDK does, it writes what an entry holds, and calls
 * no getter that a subclass has overridden.
 */
export class ZipWriter {
  /** The entry that was started last. */
  #entry: ZipEntry | undefined;
  /** The archive's length, without the data of the open entry. */
  position = 0;
  readonly #dialect: Dialect;
  readonly #directory: { entry: ZipEntry; name: string; offset: number }[] = [];
  readonly #names = new NameMap<true>();
  #announcedZip64 = false;

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  encode(text: string | null): Uint8Array {
    return text ? this.#dialect.encode(text) : NO_BYTES;
  }

  /** The local header and the data of an entry that has been compressed already, and so needs no descriptor. */
  wholeEntry(entry: ZipEntry, { method, crc, size, compressedSize, pieces }: CompressedEntry): Uint8Array[] {
    Object.assign(entry[entryFields], { method, crc, size, compressedSize, isCompressedSizeSet: true });
    return [this.frame(entry)[0], ...pieces];
  }

  /** What goes before and after the data of an entry whose CRC and sizes are known. Only a copy can have a descriptor. */
  frame(entry: ZipEntry): [header: Uint8Array, descriptor: Uint8Array] {
    const { size, compressedSize, crc } = entry[entryFields];
    return [
      this.startEntry(entry, needsZip64(Math.max(size, compressedSize))),
      this.endEntry(size, compressedSize, crc),
    ];
  }

  /**
   * Returns the local header. The entry must have a method and a time. It is kept, for the central directory.
   * `announcesZip64` is for one whose sizes follow its data, and are expected to need 64 bits.
   */
  startEntry(entry: ZipEntry, announcesZip64 = false): Uint8Array {
    const fields = entry[entryFields];
    fields.flags = fields.copied?.flags ?? (needsDescriptor(fields) ? Flag.HasDescriptor : 0);
    if (this.#dialect.isUtf8) fields.flags |= Flag.Utf8;
    const name = ZipEntry.prototype.getName.call(entry);
    if (this.#names.has(name)) throw new ZipException(`duplicate entry: ${name}`);
    const header = localHeader(this.#dialect, entry, this.encode(name), announcesZip64);
    this.#names.set(name, true);
    this.#directory.push({ entry, name, offset: this.position });
    this.position += header.length;
    this.#entry = entry;
    this.#announcedZip64 = announcesZip64;
    return header;
  }

  /** Call it before data goes out that brings a stored entry to `size` bytes. */
  checkStoredSize(size: number): void {
    if (size > (this.#entry as ZipEntry)[entryFields].size) {
      throw new ZipException('attempt to write past end of STORED entry');
    }
  }

  /** Takes what the data came to. Returns the descriptor, or checks what the local header said and returns no bytes. */
  endEntry(size: number, compressedSize: number, crc: number): Uint8Array {
    const fields = (this.#entry as ZipEntry)[entryFields];
    let record: Uint8Array = NO_BYTES;
    if (fields.flags & Flag.HasDescriptor) {
      record = descriptor(Object.assign(fields, { size, compressedSize, crc }), this.#announcedZip64);
    } else {
      checkClaims(fields, size, compressedSize, crc);
    }
    this.position += compressedSize + record.length;
    return record;
  }

  /** The central directory, a header at a time, and the end records. */
  *finish(archiveComment: Uint8Array = NO_BYTES): Generator<Uint8Array> {
    const start = this.position;
    for (const { entry, name, offset } of this.#directory) {
      const comment = ZipEntry.prototype.getComment.call(entry);
      const header = centralHeader(this.#dialect, entry, this.encode(name), this.encode(comment), offset);
      this.position += header.length;
      yield header;
    }
    yield endRecords(this.#directory.length, this.position - start, start, archiveComment);
  }
}

/** Whether the CRC and sizes follow the data. For a stored entry they can't: a reader would not find the data's end. */
function needsDescriptor(fields: EntryFields): boolean {
  if (fields.method === Method.Deflated) return !isKnown(fields) || !fields.isCompressedSizeSet;
  if (fields.method !== Method.Stored) throw new ZipException('unsupported compression method');
  if (fields.size === -1) fields.size = fields.compressedSize;
  else if (fields.compressedSize === -1) fields.compressedSize = fields.size;
  else if (fields.size !== fields.compressedSize) {
    throw new ZipException('STORED entry where compressed != uncompressed size');
  }
  if (!isKnown(fields)) throw new ZipException('STORED entry missing size, compressed size, or crc-32');
  return false;
}

function isKnown({ size, compressedSize, crc }: EntryFields): boolean {
  return size !== -1 && compressedSize !== -1 && crc !== -1;
}

function checkClaims(claims: EntryFields, size: number, compressedSize: number, crc: number): void {
  const mismatch = (field: string, expected: unknown, actual: string): ZipException =>
    new ZipException(`invalid entry ${field} (expected ${expected} but got ${actual})`);
  if (size !== claims.size) throw mismatch('size', claims.size, `${size} bytes`);
  if (compressedSize !== claims.compressedSize) {
    throw mismatch('compressed size', claims.compressedSize, `${compressedSize} bytes`);
  }
  if (crc !== claims.crc) {
    const field = claims.method === Method.Stored ? 'crc-32' : 'CRC-32';
    throw mismatch(field, `0x${claims.crc.toString(16)}`, `0x${crc.toString(16)}`);
  }
}
