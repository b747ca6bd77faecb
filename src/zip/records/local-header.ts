import type { Charset } from '../../io/text/charset.js';
import { EOFException, ZipException } from '../../io/exceptions.js';
import type { InputStream } from '../../io/input-stream.js';
import type { PushbackInputStream } from '../../io/pushback-input-stream.js';
import { Tag, wholeBlocksOf } from './extra-field.js';
import { charsetOfEntry } from '../reading/options.js';
import { DESCRIPTOR_SIGNATURE, Flag, int32, int64, Local, Method, SeeZip64, uint16, uint32 } from './layout.js';
import type { EntryFields } from '../zip-entry.js';

/** What stands before an entry's data. */
export interface LocalHeader {
  readonly name: string;
  readonly fields: EntryFields;
  readonly extra: Uint8Array | null;
  /** Whether the CRC and sizes follow the data. */
  readonly hasDescriptor: boolean;
  /** Whether the header announces 64-bit sizes. */
  readonly isZip64: boolean;
}

/** Reads the name and extra field that follow the fixed part of a local header, `record`. */
export function readLocalHeader(record: Uint8Array, source: InputStream, charset: Charset): LocalHeader {
  const flags = uint16(record, Local.Flags);
  const name = charsetOfEntry(flags, charset).decodeStrict(readExactly(source, uint16(record, Local.NameLength)));
  if (name === null) throw new ZipException('invalid LOC header (bad entry name)');
  if (flags & Flag.Encrypted) throw new ZipException('encrypted ZIP entry not supported');

  const fields: EntryFields = {
    flags,
    host: 0,
    externalAttributes: 0,
    times: [null, null, null],
    isCompressedSizeSet: false,
    method: uint16(record, Local.Method),
    dosTime: uint32(record, Local.DosTime),
    crc: uint32(record, Local.Crc),
    compressedSize: uint32(record, Local.CompressedSize),
    size: uint32(record, Local.Size),
  };
  const hasDescriptor = (flags & Flag.HasDescriptor) !== 0;
  // Without a size, only data that marks its own end can be read from a stream.
  if (hasDescriptor && fields.method !== Method.Deflated) {
    throw new ZipException('only DEFLATED entries can have EXT descriptor');
  }

  const extraLength = uint16(record, Local.ExtraLength);
  const extra = extraLength > 0 ? readExactly(source, extraLength) : null;
  const isZip64 = extra !== null && takeZip64Sizes(extra, fields);
  if (hasDescriptor) fields.crc = fields.compressedSize = fields.size = -1;
  return { name, fields, extra, hasDescriptor, isZip64 };
}

/** Returns whether `fields` refers to a Zip64 block that is there. In a local header it holds both sizes (§4.5.3). */
function takeZip64Sizes(extra: Uint8Array, fields: EntryFields): boolean {
  if (fields.size !== SeeZip64.Long && fields.compressedSize !== SeeZip64.Long) return false;
  const blocks = wholeBlocksOf(extra).filter(({ tag }) => tag === Tag.Zip64);
  for (const { start, end } of blocks) {
    if (end - start < 16) continue;
    fields.size = int64(extra, start);
    fields.compressedSize = int64(extra, start + 8);
  }
  return blocks.length > 0;
}

/** Reads a data descriptor into `fields`. Its signature is optional, and its sizes take 8 bytes each if `isZip64`. */
export function readDescriptor(source: PushbackInputStream, isZip64: boolean, fields: EntryFields): void {
  const [width, readSize] = isZip64 ? [8, int64] : [4, uint32];
  const length = 4 + 2 * width;
  const bytes = readExactly(source, 4 + length);
  const start = int32(bytes, 0) === DESCRIPTOR_SIGNATURE ? 4 : 0;
  if (start === 0) source.unread(bytes, length, 4);
  fields.crc = uint32(bytes, start);
  fields.compressedSize = readSize(bytes, start + 4);
  fields.size = readSize(bytes, start + 4 + width);
}

function readExactly(source: InputStream, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  if (source.readNBytes(bytes, 0, length) < length) throw new EOFException();
  return bytes;
}
