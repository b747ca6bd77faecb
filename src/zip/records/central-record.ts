import { copyOf } from '../../io/bytes.js';
import { type Charset } from '../../io/text/charset.js';
import { UTF_8 } from '../../io/text/utf8.js';
import { ZipException } from '../../io/exceptions.js';
import { blocksOf, Tag } from './extra-field.js';
import { charsetOfEntry } from '../reading/options.js';
import { Central, Flag, int32, int64, MAX_RECORD_LENGTH, Method, SeeZip64, uint16, uint32 } from './layout.js';
import type { EntryFields } from '../zip-entry.js';

/** The fields that a Zip64 block can replace, in its order (§4.5.3), and the JDK's complaint if one is negative. */
const WIDE_FIELDS = [
  ['size', 'Invalid zip64 extra block size value'],
  ['compressedSize', 'Invalid zip64 extra block compressed size value'],
  ['localOffset', 'Invalid zip64 extra block LOC OFFSET value'],
] as const;

export function centralHeaderError(problem: string): ZipException {
  return new ZipException(`invalid CEN header (${problem})`);
}

/** An entry of the central directory. The constructor checks all of it; text is decoded when it is asked for. */
export class CentralRecord {
  readonly method: number;
  compressedSize: number;
  size: number;
  /** Where the local header stands, counted from the start of the archive. */
  localOffset: number;
  /** Where the next record starts in the directory. */
  readonly end: number;

  readonly #directory: Uint8Array;
  readonly #start: number;
  readonly #extraStart: number;
  readonly #commentStart: number;
  readonly #charset: Charset;

  /** The record's fixed part must lie inside `directory`. */
  constructor(directory: Uint8Array, start: number, charset: Charset) {
    const flags = uint16(directory, start + Central.Flags);
    this.method = uint16(directory, start + Central.Method);
    this.compressedSize = uint32(directory, start + Central.CompressedSize);
    this.size = uint32(directory, start + Central.Size);
    this.localOffset = uint32(directory, start + Central.LocalOffset);
    this.#directory = directory;
    this.#start = start;
    this.#extraStart = start + Central.Length + uint16(directory, start + Central.NameLength);
    this.#commentStart = this.#extraStart + uint16(directory, start + Central.ExtraLength);
    this.end = this.#commentStart + uint16(directory, start + Central.CommentLength);
    this.#charset = charsetOfEntry(flags, charset);

    if (int32(directory, start) !== Central.Signature) throw centralHeaderError('bad signature');
    if (flags & Flag.Encrypted) throw centralHeaderError('encrypted entry');
    if (this.method !== Method.Stored && this.method !== Method.Deflated) {
      throw centralHeaderError(`bad compression method: ${this.method}`);
    }
    if (this.end > Math.min(start + MAX_RECORD_LENGTH, directory.length)) throw centralHeaderError('bad header size');
    this.#readExtraField();
    if (!this.#isText(start + Central.Length, this.#extraStart) || !this.#isText(this.#commentStart, this.end)) {
      throw centralHeaderError('bad entry name or comment');
    }
  }

  #readExtraField(): void {
    const directory = this.#directory;
    const wide = WIDE_FIELDS.filter(([field]) => this[field] === SeeZip64.Long);
    const hasWideDisk = uint16(directory, this.#start + Central.Disk) === SeeZip64.Short;
    const zip64Length = 8 * wide.length + (hasWideDisk ? 4 : 0);
    if (this.#extraStart === this.#commentStart) {
      if (zip64Length > 0) throw new ZipException('Invalid CEN header (invalid zip64 extra len size)');
      return;
    }

    for (const { tag, start, end } of blocksOf(directory, this.#extraStart, this.#commentStart)) {
      if (end > this.#commentStart) {
        const where = `0x${tag.toString(16).padStart(4, '0')} at ${this.#start}`;
        throw new ZipException(`Invalid CEN header (invalid extra data field size for tag: ${where})`);
      }
      if (tag !== Tag.Zip64) continue;
      if (end - start !== zip64Length) {
        throw new ZipException('Invalid CEN header (invalid zip64 extra data field size)');
      }
      wide.forEach(([field, complaint], index) => {
        this[field] = int64(directory, start + 8 * index);
        if (this[field] < 0) throw new ZipException(complaint);
      });
    }
  }

  /** Nearly all names are ASCII in UTF-8, which needs no decoding to be known as valid. */
  #isText(start: number, end: number): boolean {
    const directory = this.#directory;
    if (this.#charset === UTF_8) while (start < end && directory[start] < 0x80) start++;
    return start === end || this.#decode(start, end) !== null;
  }

  #decode(start: number, end: number): string | null {
    return this.#charset.decodeStrict(this.#directory.subarray(start, end));
  }

  name(): string {
    return this.#decode(this.#start + Central.Length, this.#extraStart) as string;
  }

  /** A copy of the extra field. */
  extra(): Uint8Array | null {
    if (this.#extraStart === this.#commentStart) return null;
    return copyOf(this.#directory, this.#extraStart, this.#commentStart);
  }

  comment(): string | null {
    return this.#commentStart === this.end ? null : this.#decode(this.#commentStart, this.end);
  }

  crc(): number {
    return uint32(this.#directory, this.#start + Central.Crc);
  }

  /** The numbers of a new `ZipEntry`. */
  fields(): Partial<EntryFields> {
    const directory = this.#directory;
    return {
      flags: uint16(directory, this.#start + Central.Flags),
      method: this.method,
      dosTime: uint32(directory, this.#start + Central.DosTime),
      crc: this.crc(),
      compressedSize: this.compressedSize,
      size: this.size,
      host: directory[this.#start + Central.Host],
      externalAttributes: uint32(directory, this.#start + Central.ExternalAttributes),
    };
  }
}
