// What writeZip and writeZipStream do with each file.
import { crc32 } from '../../checksum/crc32-update.js';
import { Step } from '../../codec/chunk-codec.js';
import { ChunkEncoder } from '../../codec/chunk-encoder.js';
import { rawSettings } from '../../codec/compress-options.js';
import { NO_BYTES } from '../../io/bytes.js';
import { IllegalArgumentException } from '../../io/exceptions.js';
import { entryFields } from '../package-private.js';
import { dosTimeOf, DosYear, readingAt } from '../records/dos-time.js';
import { blocksOf, Tag } from '../records/extra-field.js';
import { Method } from '../records/layout.js';
import { type EntryFields, ZipEntry } from '../zip-entry.js';
import { withoutBlocks } from './extra-field.js';
import type { ZipWriter } from './zip-writer.js';

/** Options of `writeZip` and `writeZipStream`. */
export interface WriteZipOptions {
  /** From 1 (fastest) to 9 (smallest), or 0 to store. The default is 6, which -1 also means. */
  level?: number | null;
}

export type LevelOption = WriteZipOptions['level'];

/** Checks the arguments before anything is written, and returns the level. */
export function checkArguments(files: unknown, options: WriteZipOptions | null | undefined): LevelOption {
  if (typeof files !== 'object' || !(Symbol.iterator in Object(files) || Symbol.asyncIterator in Object(files))) {
    throw new TypeError('Expected [name, data] pairs: pass a Map, an array of pairs, or Object.entries(files)');
  }
  if (typeof (options ?? {}) !== 'object')
    throw new TypeError('Expected options such as { level: 9 }; there is no callback');
  if (Object(options).mtime != null) throw new TypeError('There is no option mtime: pass ZipEntry objects with a time');
  rawSettings({ level: options?.level });
  return options?.level;
}

/** A new entry for a pair, with a time that a DOS time can hold. The caller's entry is left as it is. */
export function entryOf(file: readonly [string | ZipEntry, unknown]): ZipEntry {
  if (!Array.isArray(file)) throw new TypeError('Expected a pair: [name or ZipEntry, data]');
  const entry = new ZipEntry(file[0]);
  const extra = entry.getExtra();
  if (extra) entry.setExtra(blocksToKeep(extra));
  const mode = entry.getUnixMode();
  entry.setUnixMode(mode);
  clampTime(entry[entryFields]);
  return entry;
}

/**
 * The entry has read the times in its extra field, and may have been given others since. Its name and comment are
 * written as UTF-8, and need no second form. A last block that is cut short would make the JDK refuse the archive.
 */
function blocksToKeep(extra: Uint8Array): Uint8Array {
  const lastWhole = blocksOf(extra)
    .filter(({ end }) => end <= extra.length)
    .pop();
  const tags = [Tag.NtfsTimes, Tag.UnixTimes, Tag.UnicodePath, Tag.UnicodeComment];
  return withoutBlocks(extra.subarray(0, lastWhole?.end ?? 0), tags);
}

function clampTime(fields: EntryFields): void {
  const [first, last] = [Date.UTC(DosYear.First, 0), Date.UTC(DosYear.Last + 1, 0) - 1];
  const [modified] = fields.times;
  if (modified === null && fields.dosTime !== -1) return;
  const reading = modified === null ? first : readingAt(modified).getTime();
  const clamped = Math.min(Math.max(reading, first), last);
  if (clamped === first || clamped === last) fields.times[0] = null;
  if (fields.times[0] === null || fields.dosTime === -1) fields.dosTime = dosTimeOf(new Date(clamped));
}

/** Whether the caller asks that an entry not be compressed. */
export function wantsStored(entry: ZipEntry, level: LevelOption): boolean {
  return level === 0 || entry.getMethod() === Method.Stored;
}

/** Readers pass over a folder's data, so it would be lost. */
export function checkFolderIsEmpty(entry: ZipEntry, size: number): void {
  if (size > 0 && entry.isDirectory()) throw new IllegalArgumentException(`A folder can hold no data: ${entry}`);
}

/** Copies of all that the encoder has to give for now. It also yields no bytes now and then, as a chance to pause. */
export function* drain(encoder: ChunkEncoder): Generator<Uint8Array> {
  for (let step; (step = encoder.next()) !== Step.NeedsInput && step !== Step.End;) {
    yield typeof step === 'object' ? step.slice() : NO_BYTES;
  }
}

/**
 * The header and data of an entry whose bytes are all at hand, so that it needs no descriptor. It is stored unless
 * deflating shrinks it. While it compresses it yields no bytes, as a chance to pause.
 */
export function* wholeEntry(
  writer: ZipWriter,
  entry: ZipEntry,
  data: Uint8Array,
  level: LevelOption,
): Generator<Uint8Array> {
  const size = data.length;
  checkFolderIsEmpty(entry, size);
  const crc = crc32(0, data, 0, size) >>> 0;
  const deflated = size === 0 || wantsStored(entry, level) ? null : yield* deflateIfSmaller(data, level);
  const pieces = deflated ?? [data];
  const compressedSize = pieces.reduce((sum, { length }) => sum + length, 0);
  entry.setMethod(deflated ? Method.Deflated : Method.Stored);
  entry.setSize(size);
  entry.setCompressedSize(compressedSize);
  entry.setCrc(crc);
  yield writer.startEntry(entry);
  yield* pieces;
  writer.endEntry(size, compressedSize, crc);
}

function* deflateIfSmaller(data: Uint8Array, level: LevelOption): Generator<Uint8Array, Uint8Array[] | null> {
  const encoder = new ChunkEncoder('deflate-raw', { level });
  encoder.push(data);
  encoder.endInput();
  const pieces = [];
  let length = 0;
  for (const piece of drain(encoder)) {
    pieces.push(piece);
    length += piece.length;
    yield NO_BYTES;
  }
  return length < data.length ? pieces : null;
}
