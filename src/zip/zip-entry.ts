import { checkBytes, isCount, requireNonNull } from '../io/arguments.js';
import { type ByteArray, viewOf } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { formatReading, parseReading, readingAt, readingOfDosTime, timeOf } from './records/dos-time.js';
import { readTimes, type Times } from './records/extra-field.js';
import { hashOf } from './java-string.js';
import { entryFields } from './package-private.js';
import { Central, MAX_RECORD_LENGTH, Method } from './records/layout.js';

/** What a header says of an entry. A number that is not known is -1. */
export interface EntryFields {
  method: number;
  dosTime: number;
  crc: number;
  compressedSize: number;
  size: number;
}

const MAX_CRC = 0xffffffff;

/** What an archive says about one of its files: `java.util.zip.ZipEntry`. */
export class ZipEntry {
  /** The method of an entry that is not compressed. */
  static readonly STORED = 0;
  /** The method of an entry that is compressed with DEFLATE. */
  static readonly DEFLATED = 8;

  /**
   * The readers fill this in directly: the setters reject values that an archive may hold.
   * @internal
   */
  [entryFields]: EntryFields = { method: -1, dosTime: -1, crc: -1, compressedSize: -1, size: -1 };
  readonly #name: string;
  #extra: Uint8Array | null = null;
  #comment: string | null = null;
  #times: Times = [null, null, null];
  /** What `setTimeLocal` put in place of the DOS time. */
  #reading: Date | null = null;

  /** An entry of which only the name is known, or a copy of another. */
  constructor(nameOrEntry: string | ZipEntry) {
    if (nameOrEntry instanceof ZipEntry) {
      this.#name = nameOrEntry.#name;
      this[entryFields] = { ...nameOrEntry[entryFields] };
      this.#extra = nameOrEntry.#extra;
      this.#comment = nameOrEntry.#comment;
      this.#times = [...nameOrEntry.#times];
      this.#reading = nameOrEntry.#reading;
    } else {
      this.#name = checkName(nameOrEntry);
      this.#checkLength(null, null, 'entry name too long');
    }
  }

  #checkLength(extra: ByteArray | null, comment: string | null, message: string): void {
    const length = Central.Length + this.#name.length + (extra?.length ?? 0) + (comment?.length ?? 0);
    if (length > MAX_RECORD_LENGTH) throw new IllegalArgumentException(message);
  }

  /** The name as the archive has it. It may be absolute or hold `..`: check it before using it as a path. */
  getName(): string {
    return this.#name;
  }

  /** Whether the name ends with a slash. */
  isDirectory(): boolean {
    return this.#name.endsWith('/');
  }

  /** The size that the archive claims for the data, or -1 if it is not known yet. */
  getSize(): number {
    return this[entryFields].size;
  }

  /** Sets the size of the data. */
  setSize(size: number): void {
    if (!isCount(size)) throw new IllegalArgumentException('invalid entry size');
    this[entryFields].size = size;
  }

  /** How many bytes the data takes in the archive, or -1 if it is not known yet. */
  getCompressedSize(): number {
    return this[entryFields].compressedSize;
  }

  /** Sets the compressed size. As in Java, it is not checked. */
  setCompressedSize(compressedSize: number): void {
    this[entryFields].compressedSize = compressedSize;
  }

  /** The CRC-32 of the data, unsigned, or -1 if it is not known yet. */
  getCrc(): number {
    return this[entryFields].crc;
  }

  /** Sets the CRC-32, which must be unsigned. */
  setCrc(crc: number): void {
    if (!isCount(crc) || crc > MAX_CRC) throw new IllegalArgumentException('invalid entry crc-32');
    this[entryFields].crc = crc;
  }

  /** The compression method, or -1 if it is not known. */
  getMethod(): number {
    return this[entryFields].method;
  }

  /** Sets the method to {@link STORED} or {@link DEFLATED}. */
  setMethod(method: number): void {
    if (method !== Method.Stored && method !== Method.Deflated) {
      throw new IllegalArgumentException('invalid compression method');
    }
    this[entryFields].method = method;
  }

  /** The extra field, not copied, or `null`. */
  getExtra(): Uint8Array | null {
    return this.#extra;
  }

  /** Sets the extra field, and takes from it any times that it holds. */
  setExtra(extra: ByteArray | null): void {
    if (extra == null) {
      this.#extra = null;
      return;
    }
    checkBytes(extra);
    this.#checkLength(extra, this.#comment, 'invalid extra field length');
    this.#extra = extra instanceof Uint8Array ? extra : viewOf(extra);
    readTimes(this.#extra, this.#times);
  }

  /** The comment, or `null`. It is kept in the central directory, so only `ZipFile` knows it. */
  getComment(): string | null {
    return this.#comment;
  }

  /** Sets the comment. */
  setComment(comment: string | null): void {
    this.#checkLength(this.#extra, comment, 'entry comment too long');
    this.#comment = comment ?? null;
  }

  /**
   * When the entry was last modified, in milliseconds since 1970, or -1. Unless the extra field holds the time, it is
   * the DOS time, taken in the local time zone.
   */
  getTime(): number {
    return this.#modified() ?? -1;
  }

  #modified(): number | null {
    if (this.#times[0] !== null) return this.#times[0];
    const reading = this.#dosReading();
    return reading && timeOf(reading);
  }

  #dosReading(): Date | null {
    const { dosTime } = this[entryFields];
    return this.#reading ?? (dosTime === -1 ? null : readingOfDosTime(dosTime));
  }

  /** Sets the time of modification, in milliseconds since 1970. */
  setTime(time: number): void {
    this.#times[0] = checkTime(new Date(time), 'time');
  }

  /** The time of modification on a local clock, such as `'2024-02-29T13:05:00'`, or `null`. */
  getTimeLocal(): string | null {
    const reading = this.#times[0] === null ? this.#dosReading() : readingAt(this.#times[0]);
    return reading && formatReading(reading);
  }

  /** Sets the time of modification from an ISO 8601 date and time without a zone. */
  setTimeLocal(time: string): void {
    const reading = parseReading(requireNonNull(time, 'time'));
    if (reading === null) throw new IllegalArgumentException(`Not a date and time without a zone: ${time}`);
    this.#reading = reading;
    this.#times[0] = null;
  }

  /** {@link getTime} as a `Date`, or `null`. */
  getLastModifiedTime(): Date | null {
    return dateOf(this.#modified());
  }

  /** Sets the time of modification. */
  setLastModifiedTime(time: Date): this {
    this.#times[0] = checkTime(time, 'lastModifiedTime');
    return this;
  }

  /** The time of last access, if the extra field holds it, or `null`. */
  getLastAccessTime(): Date | null {
    return dateOf(this.#times[1]);
  }

  /** Sets the time of last access. */
  setLastAccessTime(time: Date): this {
    this.#times[1] = checkTime(time, 'lastAccessTime');
    return this;
  }

  /** The time of creation, if the extra field holds it, or `null`. */
  getCreationTime(): Date | null {
    return dateOf(this.#times[2]);
  }

  /** Sets the time of creation. */
  setCreationTime(time: Date): this {
    this.#times[2] = checkTime(time, 'creationTime');
    return this;
  }

  /** The name. */
  toString(): string {
    return this.getName();
  }

  /** Java's hash of the name. */
  hashCode(): number {
    return hashOf(this.#name);
  }

  /** A copy, with its own copy of the extra field. */
  clone(): ZipEntry {
    const copy = new ZipEntry(this);
    copy.#extra &&= new Uint8Array(copy.#extra);
    return copy;
  }
}

export function checkName(name: string): string {
  if (typeof requireNonNull(name, 'name') !== 'string') throw new TypeError(`Expected a name, got ${typeof name}`);
  return name;
}

function checkTime(date: Date, name: string): number {
  const time = requireNonNull(date, name).getTime();
  if (Number.isNaN(time)) throw new IllegalArgumentException(`${name} is not a valid time`);
  return time;
}

function dateOf(time: number | null): Date | null {
  return time === null ? null : new Date(time);
}
