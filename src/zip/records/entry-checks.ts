// Whether an entry can be read, and whether what was read is what the archive claims.
import { Deflate } from '../../format/deflate.js';
import { ZipException } from '../../io/exceptions.js';
import { quote } from './entry-text.js';
import { Central, Flag, MAX_RECORD_LENGTH, Method } from './layout.js';
import { unzipHint } from './rules.js';

/** An entry's CRC and sizes: as a header claims them, or as reading found them. */
export interface Totals {
  crc: number;
  compressedSize: number;
  size: number;
}

/** What a local header and a central record both say of an entry. */
export interface Header extends Totals {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly dosTime: number;
  readonly extra: Uint8Array;
  /** Whether it was parsed under the unzip rules, which then hold for its times and its data too. */
  readonly isUnzip: boolean;
}

/** The methods that are known and not read (§4.4.5). */
const METHOD_NAMES: Record<number, string> = {
  1: 'Shrink',
  2: 'Reduce',
  3: 'Reduce',
  4: 'Reduce',
  5: 'Reduce',
  6: 'Implode',
  10: 'PKWARE DCL Implode',
  12: 'bzip2',
  14: 'LZMA',
  20: 'zstd',
  93: 'zstd',
  94: 'MP3',
  95: 'xz',
  96: 'JPEG',
  97: 'WavPack',
  98: 'PPMd',
};

export function isReadable({ flags, method }: Header): boolean {
  if (flags & Flag.Encrypted) return false;
  return method === Method.Deflated || method === Method.Stored || method === Method.Deflate64;
}

/** The error for an entry that is not {@link isReadable}. */
export function unreadableError({ name, flags, method }: Header): ZipException {
  const how = flags & Flag.Encrypted ? 'encrypted' : `compressed with ${METHOD_NAMES[method] ?? `method ${method}`}`;
  return new ZipException(`The entry ${quote(name)} is ${how}, which is not supported`);
}

/** The cause of the JDK's refusal of an entry for its method or flags. */
export function whyJdkCannotRead(header: Header): ZipException {
  if (!isReadable(header)) return unreadableError(header);
  if (header.method === Method.Deflate64) return unzipHint('An entry is compressed with Deflate64');
  return unzipHint(
    header.method === Method.Stored ? 'A stored entry has a data descriptor' : 'A deflated entry has no data',
  );
}

/** Some writers call a folder deflated and give it no data, where even nothing takes two bytes to deflate. */
export function lacksDeflatedData({ method, compressedSize, size }: Header): boolean {
  return method === Method.Deflated && compressedSize === 0 && size === 0;
}

/** Whether a `ZipEntry` can hold this much. */
export function fitsInEntry(name: string, extra: Uint8Array, comment: string | null): boolean {
  return Central.Length + name.length + extra.length + (comment?.length ?? 0) <= MAX_RECORD_LENGTH;
}

/**
 * The most that a reader may deliver of an entry. The JDK sets no limit. Writers without Zip64 let a size wrap at 4 GiB,
 * so neither is there one if the compressed data is long enough for that.
 */
export function maxSizeOf({ isUnzip, method, size, compressedSize }: Header): number {
  const mayHaveWrapped =
    method !== Method.Stored && size < 2 ** 32 && compressedSize * Deflate.MaxRatio >= 2 ** 32 + size;
  return isUnzip && !mayHaveWrapped ? Math.max(size, 0) : Infinity;
}

/** Checks what was read of an entry against its central record. Like unzip, it lets compressed bytes go unused. */
export function verifyEntry(claimed: Header, size: number, crc: number): void {
  checkEntrySize('size', claimed.size, size, claimed.isUnzip);
  checkEntryCrc(claimed.crc, crc);
}

export function checkEntrySize(
  kind: 'size' | 'compressed size',
  claimed: number,
  actual: number,
  isUnzip: boolean,
): void {
  if (claimed === actual) return;
  const message = `invalid entry ${kind} (expected ${claimed} but got ${actual} bytes)`;
  if (claimed !== actual % 2 ** 32) throw new ZipException(message);
  if (!isUnzip) throw new ZipException(message, unzipHint('An entry of over 4 GiB has its size in 32 bits'));
}

export function checkEntryCrc(claimed: number, actual: number): void {
  if (claimed === actual) return;
  throw new ZipException(`invalid entry CRC (expected 0x${claimed.toString(16)} but got 0x${actual.toString(16)})`);
}
