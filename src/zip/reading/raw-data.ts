// An entry's data as it lies in its archive. What a copy needs is here, so that a writer alone pays next to nothing for it.
import { CHUNK_SIZE } from '../../codec/chunk-codec.js';
import { concatenate, NO_BYTES, type ResultBytes } from '../../io/bytes.js';
import { EOFException, IllegalArgumentException } from '../../io/exceptions.js';
import { describeCopy, entryFields, openRaw } from '../package-private.js';
import type { CentralRecord } from '../records/central-record.js';
import { quote } from '../records/entry-text.js';
import { BLOCK_HEADER_LENGTH, ENCRYPTION_TAGS, wholeBlocksOf } from '../records/extra-field.js';
import { Flag, Method } from '../records/layout.js';
import { ZipEntry } from '../zip-entry.js';
import type { ReaderSettings } from './options.js';
import type { StoredEntryStream } from './stored-entry-stream.js';
import { listedEntry } from './zip-listing.js';

/** An entry's data as it lies in a `ZipFile`, neither decoded nor checked. `writeZip` and `writeZipStream` copy it. */
export class RawZipData {
  readonly #record: CentralRecord;
  readonly #open: () => StoredEntryStream;

  /** @internal */
  constructor(record: CentralRecord, open: () => StoredEntryStream) {
    this.#record = record;
    this.#open = open;
  }

  /**
   * The bytes, in a new array.
   * @throws IOException if the archive is closed, or ends before they do.
   */
  readAllBytes(): ResultBytes {
    const bytes = this.#open().readAllBytes();
    checkRawLength(this.#record, bytes.length);
    return bytes;
  }

  /**
   * The bytes in chunks, which may be the archive's own memory.
   * @internal
   */
  *[openRaw](): Generator<Uint8Array> {
    const stream = this.#open();
    let length = 0;
    for (let chunk; (chunk = stream.nextChunk(CHUNK_SIZE)).length > 0;) {
      length += chunk.length;
      yield chunk;
    }
    checkRawLength(this.#record, length);
  }

  /** @internal */
  [describeCopy](entry: ZipEntry, given: string | ZipEntry): void {
    describeCopyOf(this.#record, entry, given);
  }
}

/** The record and settings with which a reader takes an entry for a stored one, and so hands its bytes over as they are. */
export function asStored(record: CentralRecord, settings: ReaderSettings): [CentralRecord, ReaderSettings] {
  return [
    { ...record, method: Method.Stored, flags: 0, size: record.compressedSize },
    { ...settings, verifyCrc: false, maxOutputBytes: Infinity },
  ];
}

/** Nothing decodes raw data, so only its length shows that it is whole. */
export function checkRawLength({ compressedSize }: { compressedSize: number }, length: number): void {
  if (length < compressedSize) {
    throw new EOFException(`The zip archive is cut short: an entry has ${length} of its ${compressedSize} bytes`);
  }
}

/** Gives a writer's entry, which was made from `given`, all that belongs to the data of `record`. */
export function describeCopyOf(record: CentralRecord, entry: ZipEntry, given: string | ZipEntry): void {
  const { method, extra, versionNeeded } = record;
  const fields = entry[entryFields];
  fields.method = method;
  fields.crc = record.crc;
  fields.size = record.size;
  fields.compressedSize = record.compressedSize;
  let flags = record.flags & ~(Flag.Utf8 | Flag.EncryptedDirectory);
  // With a descriptor, ZipCrypto checks a password against the DOS time, in place of the CRC (§6.1.6).
  if (flags & Flag.Encrypted && flags & Flag.HasDescriptor && method !== Method.Aes) {
    if (typeof given !== 'string') checkSameTime(record, given);
    fields.dosTime = record.dosTime;
  } else {
    flags &= ~Flag.HasDescriptor;
  }
  fields.copied = { flags, versionNeeded };

  if (!(flags & Flag.Encrypted)) return;
  const blocks = wholeBlocksOf(extra)
    .filter(({ tag }) => ENCRYPTION_TAGS.includes(tag))
    .map(({ start, end }) => extra.subarray(start - BLOCK_HEADER_LENGTH, end));
  if (blocks.length > 0) entry.setExtra(concatenate([...blocks, entry.getExtra() ?? NO_BYTES]));
}

function checkSameTime(record: CentralRecord, given: ZipEntry): void {
  if ([-1, record.dosTime].includes(given[entryFields].dosTime)) return;
  // The same instant has another DOS time in another zone.
  if (given.getTime() === listedEntry(new ZipEntry(record.name), record).getTime()) return;
  throw new IllegalArgumentException(
    `The entry ${quote(record.name)} must keep its time: with another, its password would no longer open it`,
  );
}
