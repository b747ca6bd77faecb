import { checkBytes, isCount, requireNonNull, toLong } from '../io/arguments.js';
import { type ByteArray, type ResultBytes, viewOf } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { hashOf } from '../io/text/chars.js';
import { centralRecord, entryFields } from './package-private.js';
import type { CentralRecord } from './records/central-record.js';
import {
  dosTimeOf,
  DosYear,
  formatReading,
  MAX_DATE,
  nearestDate,
  parseReading,
  readingAt,
  readingOfDosTime,
  timeOf,
} from './records/dos-time.js';
import { readTimes, type Times } from './records/extra-field.js';
import { Central, Flag, Host, MAX_RECORD_LENGTH, Method } from './records/layout.js';
import { withZipConstants } from './zip-constants.js';

/** What an entry's headers hold. A number that is not known is -1. */
export interface EntryFields {
  flags: number;
  method: number;
  dosTime: number;
  crc: number;
  compressedSize: number;
  size: number;
  /** The system that made the entry, which decides what `externalAttributes` mean. */
  host: number;
  externalAttributes: number;
  /** The times that belong in the extra field. `setTime` puts one here only if the DOS time cannot hold it. */
  times: Times;
  /** How the time of modification was given, if a setter was called: as an instant, or as a local clock's reading. */
  timeSetAs: 'instant' | 'reading' | null;
  /** Whether it was read under the unzip rules, which find other times in an extra field than the JDK does. */
  isUnzip: boolean;
  /** Whether `setCompressedSize` was called. A size that was only read from an archive does not bind a writer. */
  isCompressedSizeSet: boolean;
  /** For a writer's entry whose data is copied as it lies: what that data asks of its headers. */
  copied?: { readonly flags: number; readonly versionNeeded: number };
}

const MAX_CRC = 0xffffffff;
/** `Long.MAX_VALUE`, rounded. */
const MAX_LONG = 2 ** 63;
/** After this year the JDK's `setTime` adds an extra field, though the DOS time would still do. */
const LAST_YEAR_OF_SET_TIME = 2099;

/** The hosts whose attributes unzip takes for a Unix mode: VMS, Unix, Atari, BeOS and AtheOS. */
const UNIX_HOSTS = [2, 3, 5, 16, 30];

/** Of `st_mode`, which is the upper half of the external attributes. */
const enum UnixMode {
  Max = 0xffff,
  TypeMask = 0o170000,
  SymbolicLink = 0o120000,
}

/** What an archive says about one of its files: `java.util.zip.ZipEntry`. */
export class ZipEntry extends /* @__PURE__ */ withZipConstants(class {}) {
  /** The method of an entry that is not compressed. */
  static readonly STORED = 0;
  /** The method of an entry that is compressed with DEFLATE. */
  static readonly DEFLATED = 8;

  /**
   * Readers and writers use this directly: the setters reject values that an archive may hold.
   * @internal
   */
  [entryFields]: EntryFields = {
    flags: 0,
    method: -1,
    dosTime: -1,
    crc: -1,
    compressedSize: -1,
    size: -1,
    host: Host.Dos,
    externalAttributes: 0,
    times: [null, null, null],
    timeSetAs: null,
    isUnzip: false,
    isCompressedSizeSet: false,
  };
  /**
   * Its record, if an archive's directory listed it.
   * @internal
   */
  [centralRecord]: CentralRecord | undefined;
  readonly #name: string;
  #extra: Uint8Array | null = null;
  #comment: string | null = null;
  /** The time that was set, of which the DOS time keeps only even seconds on the local clock. */
  #exact: { readonly time: number; readonly reading: Date } | null = null;

  /** An entry of which only the name is known, or a copy of another. */
  constructor(nameOrEntry: string | ZipEntry) {
    super();
    if (nameOrEntry instanceof ZipEntry) {
      this.#name = nameOrEntry.#name;
      const fields = nameOrEntry[entryFields];
      this[entryFields] = { ...fields, times: [...fields.times] };
      this.#extra = nameOrEntry.#extra;
      this.#comment = nameOrEntry.#comment;
      this.#exact = nameOrEntry.#exact;
    } else {
      this.#name = checkName(nameOrEntry);
      this.#checkLength(null, null, 'entry name too long');
    }
  }

  get #times(): Times {
    return this[entryFields].times;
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
  setSize(value: number | bigint): void {
    const size = toLong(value);
    if (!isCount(size)) throw new IllegalArgumentException('invalid entry size');
    this[entryFields].size = size;
  }

  /** How many bytes the data takes in the archive, or -1 if it is not known yet. */
  getCompressedSize(): number {
    return this[entryFields].compressedSize;
  }

  /** Sets the compressed size. As in Java, it is not checked. */
  setCompressedSize(compressedSize: number | bigint): void {
    this[entryFields].compressedSize = toLong(compressedSize);
    this[entryFields].isCompressedSizeSet = true;
  }

  /** The CRC-32 of the data, unsigned, or -1 if it is not known yet. */
  getCrc(): number {
    return this[entryFields].crc;
  }

  /** Sets the CRC-32, which must be unsigned. */
  setCrc(value: number | bigint): void {
    const crc = toLong(value);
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
  getExtra(): ResultBytes | null {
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
    const { isUnzip, dosTime, times } = this[entryFields];
    readTimes(this.#extra, times, dosTime, isUnzip);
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
    const time = this.#times[0] ?? this.#exact?.time;
    if (time !== undefined) return time;
    const reading = this.#dosReading();
    return reading && timeOf(reading);
  }

  #dosReading(): Date | null {
    const { dosTime } = this[entryFields];
    return this.#exact?.reading ?? (dosTime === -1 ? null : readingOfDosTime(dosTime));
  }

  #setModified(time: number, reading: Date, needsExtraField: boolean): void {
    this.#exact = { time, reading };
    this[entryFields].dosTime = dosTimeOf(reading);
    this[entryFields].timeSetAs = 'instant';
    this.#times[0] = needsExtraField ? time : null;
  }

  /** Sets the time of modification, in milliseconds since 1970. It may be any `long`. */
  setTime(time: number | bigint): void {
    const long = toLong(time);
    const isPastDates = Math.abs(long) > MAX_DATE && Math.abs(long) <= MAX_LONG;
    const instant = isPastDates ? long : checkTime(new Date(long), 'time');
    const reading = readingAt(instant);
    const year = reading.getUTCFullYear();
    this.#setModified(instant, reading, year < DosYear.First || year > LAST_YEAR_OF_SET_TIME);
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
    // To the JDK, the very first DOS time stands for any time before it.
    const fits = reading.getTime() > Date.UTC(DosYear.First, 0) && reading.getUTCFullYear() <= DosYear.Last;
    this.#setModified(timeOf(reading), reading, !fits);
    this[entryFields].timeSetAs = 'reading';
  }

  /** {@link getTime} as a `Date`, or `null`. */
  getLastModifiedTime(): Date | null {
    return dateOf(this.#modified());
  }

  /** Sets the time of modification. Unlike {@link setTime}'s, it is always written to the extra field too. */
  setLastModifiedTime(time: Date): this {
    const instant = checkTime(time, 'lastModifiedTime');
    this.#setModified(instant, readingAt(instant), true);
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

  /** The Unix type and permissions, such as `0o100644`, or -1. Only the central directory has them. */
  getUnixMode(): number {
    const { host, externalAttributes } = this[entryFields];
    return (UNIX_HOSTS.includes(host) && externalAttributes >>> 16) || -1;
  }

  /** Sets the Unix type and permissions, as `fs.Stats.mode` has them. -1 removes them. */
  setUnixMode(mode: number): void {
    if (mode !== -1 && (!isCount(mode) || mode > UnixMode.Max)) throw new IllegalArgumentException('invalid Unix mode');
    this[entryFields].host = mode === -1 ? Host.Dos : Host.Unix;
    this[entryFields].externalAttributes = mode === -1 ? 0 : (mode << 16) >>> 0;
  }

  /** Whether the Unix mode is that of a symbolic link. The entry's data is then the link's target. */
  isSymbolicLink(): boolean {
    return (this.getUnixMode() & UnixMode.TypeMask) === UnixMode.SymbolicLink;
  }

  /** Whether the data needs a password. Such an entry is listed under `rules: 'unzip'`, but cannot be read. */
  isEncrypted(): boolean {
    return (this[entryFields].flags & Flag.Encrypted) !== 0;
  }

  /** The name. */
  override toString(): string {
    return this.getName();
  }

  /** Java's hash of the name. */
  hashCode(): number {
    return hashOf(this.#name);
  }

  /**
   * A copy of the same class, with its own copy of the extra field. As in Java, no constructor of a subclass runs, and
   * its properties are copied. Its `#private` fields cannot be: a subclass that has some overrides this.
   */
  clone(): ZipEntry {
    const copy: ZipEntry = Reflect.construct(ZipEntry, [this], this.constructor);
    Object.assign(copy, this, { [entryFields]: copy[entryFields] });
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
  return time === null ? null : nearestDate(time);
}
