// Each of zip's records as bytes, laid out as JDK 25 does it. Zip64 is used only for a number that needs it.
import { NO_BYTES } from '../../io/bytes.js';
import { ZipException } from '../../io/exceptions.js';
import { entryFields } from '../package-private.js';
import { Tag } from '../records/extra-field.js';
import {
  Central,
  DESCRIPTOR_SIGNATURE,
  End,
  End64,
  Flag,
  Host,
  Local,
  Locator,
  MAX_RECORD_LENGTH,
  Method,
  SeeZip64,
} from '../records/layout.js';
import type { EntryFields, ZipEntry } from '../zip-entry.js';
import type { Dialect } from './dialect.js';
import type { Header } from './extra-field.js';
import { RecordBuilder } from './record-builder.js';

/** The version of the format that a reader needs (§4.4.3). */
const enum Version {
  Stored = 10,
  Deflated = 20,
  Zip64 = 45,
}

/** The fields that are the same in all that we write. */
const enum Fixed {
  Disk = 0,
  DiskCount = 1,
  /** The Zip64 end record's length field counts neither itself nor the signature. */
  End64RestLength = End64.Length - 12,
}

/** Whether a size or an offset is too large for its field. */
export function needsZip64(number: number): boolean {
  return number >= SeeZip64.Long;
}

function orSeeZip64(number: number): number {
  return Math.min(number, SeeZip64.Long);
}

function versionOf({ method, copied }: EntryFields, zip64Numbers: number[]): number {
  const forMethod = method === Method.Stored ? Version.Stored : Version.Deflated;
  return Math.max(zip64Numbers.length > 0 ? Version.Zip64 : forMethod, copied?.versionNeeded ?? 0);
}

function extraField(dialect: Dialect, entry: ZipEntry, zip64Numbers: number[], header: Header): Uint8Array {
  const extra = new RecordBuilder();
  if (zip64Numbers.length > 0) extra.uint16(Tag.Zip64).uint16(8 * zip64Numbers.length);
  for (const number of zip64Numbers) extra.uint64(number);
  dialect.addBlocks(extra, entry, header);
  return extra.length > 0 ? extra.toBytes() : NO_BYTES;
}

/** With `announcesZip64`, it says that the descriptor has 64-bit sizes (§4.3.9.2). The JDK's header never does. */
export function localHeader(dialect: Dialect, entry: ZipEntry, name: Uint8Array, announcesZip64: boolean): Uint8Array {
  const fields = entry[entryFields];
  const { crc, compressedSize, size } =
    fields.flags & Flag.HasDescriptor ? { crc: 0, compressedSize: 0, size: 0 } : fields;
  // Here the Zip64 block has both sizes or neither.
  const isZip64 = announcesZip64 || needsZip64(size) || needsZip64(compressedSize);
  const zip64Numbers = isZip64 ? [size, compressedSize] : [];
  const extra = extraField(dialect, entry, zip64Numbers, 'local');
  return new RecordBuilder()
    .uint32(Local.Signature)
    .uint16(versionOf(fields, zip64Numbers))
    .uint16(fields.flags)
    .uint16(fields.method)
    .uint32(fields.dosTime)
    .uint32(crc)
    .uint32(isZip64 ? SeeZip64.Long : compressedSize)
    .uint32(isZip64 ? SeeZip64.Long : size)
    .uint16(name.length)
    .uint16(extra.length)
    .append(name)
    .append(extra)
    .toBytes();
}

export function descriptor({ crc, compressedSize, size }: EntryFields, announcedZip64: boolean): Uint8Array {
  const record = new RecordBuilder().uint32(DESCRIPTOR_SIGNATURE).uint32(crc);
  const isZip64 = announcedZip64 || needsZip64(size) || needsZip64(compressedSize);
  if (isZip64) return record.uint64(compressedSize).uint64(size).toBytes();
  return record.uint32(compressedSize).uint32(size).toBytes();
}

/** `offset` is that of the local header. */
export function centralHeader(
  dialect: Dialect,
  entry: ZipEntry,
  name: Uint8Array,
  comment: Uint8Array,
  offset: number,
): Uint8Array {
  const fields = entry[entryFields];
  const zip64Numbers = [fields.size, fields.compressedSize, offset].filter(needsZip64);
  const extra = extraField(dialect, entry, zip64Numbers, 'central');
  if (Central.Length + name.length + extra.length + comment.length > MAX_RECORD_LENGTH) {
    throw new ZipException('invalid CEN header (bad header size)');
  }
  const version = versionOf(fields, zip64Numbers);
  const isUnix = fields.host === Host.Unix;
  return new RecordBuilder()
    .uint32(Central.Signature)
    .uint8(version)
    .uint8(isUnix ? Host.Unix : Host.Dos)
    .uint16(version)
    .uint16(fields.flags)
    .uint16(fields.method)
    .uint32(fields.dosTime)
    .uint32(fields.crc)
    .uint32(orSeeZip64(fields.compressedSize))
    .uint32(orSeeZip64(fields.size))
    .uint16(name.length)
    .uint16(extra.length)
    .uint16(comment.length)
    .uint16(Fixed.Disk)
    .uint16(0) // Internal attributes
    .uint16(0) // DOS attributes
    .uint16(isUnix ? fields.externalAttributes >>> 16 : 0)
    .uint32(orSeeZip64(offset))
    .append(name)
    .append(extra)
    .append(comment)
    .toBytes();
}

/** All that follows a central directory of `count` entries, which is `length` bytes long and starts at `offset`. */
export function endRecords(count: number, length: number, offset: number, comment: Uint8Array): Uint8Array {
  const records = new RecordBuilder();
  if (count >= SeeZip64.Short || needsZip64(length) || needsZip64(offset)) {
    records.uint32(End64.Signature).uint64(Fixed.End64RestLength).uint16(Version.Zip64).uint16(Version.Zip64);
    records.uint32(Fixed.Disk).uint32(Fixed.Disk).uint64(count).uint64(count).uint64(length).uint64(offset);
    const end64Offset = offset + length;
    records.uint32(Locator.Signature).uint32(Fixed.Disk).uint64(end64Offset).uint32(Fixed.DiskCount);
  }
  const shortCount = Math.min(count, SeeZip64.Short);
  records.uint32(End.Signature).uint16(Fixed.Disk).uint16(Fixed.Disk).uint16(shortCount).uint16(shortCount);
  return records.uint32(orSeeZip64(length)).uint32(orSeeZip64(offset)).uint16(comment.length).append(comment).toBytes();
}
