import { NO_BYTES } from '../../io/bytes.js';
import { ZipException } from '../../io/exceptions.js';
import { entryFields } from '../package-private.js';
import { Flag, Method } from '../records/layout.js';
import type { EntryFields, ZipEntry } from '../zip-entry.js';
import { descriptor } from './records.js';
import { WholeEntryWriter } from './whole-entry-writer.js';

/**
 * Also takes entries whose data is still to come, and checks what they claim of it. Its caller writes that data between
 * {@link startEntry} and {@link endEntry}.
 */
export class ZipWriter extends WholeEntryWriter {
  /** The entry that was started last. */
  #entry: ZipEntry | undefined;
  #announcedZip64 = false;

  /** Returns the local header. `announcesZip64` is for an entry whose sizes follow its data, and may need 64 bits. */
  startEntry(entry: ZipEntry, announcesZip64 = false): Uint8Array {
    const header = this.addEntry(entry, needsDescriptor(entry[entryFields]) ? Flag.HasDescriptor : 0, announcesZip64);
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
