import { deflateSettings } from '../../codec/compress-options.js';
import type { DeflateSettings } from '../../deflate/core/segment-encoder.js';
import type { OptimalLevel } from '../../deflate/optimal/optimal-level.js';
import { IllegalArgumentException } from '../../io/exceptions.js';
import { encodeUtf8Strict } from '../../io/text/encode-utf8.js';
import { MAX_RECORD_LENGTH } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';

/** A file to write: its name or entry, its data, and perhaps a level of its own, which raw data has no use for. */
export type ZipPair<Data> = readonly [
  name: string | ZipEntry,
  data: Data,
  options?: Pick<WriteZipOptions, 'level'> | null,
];

/** Options of `writeZip` and `writeZipStream`. */
export interface WriteZipOptions {
  /** From 1 (fastest) to 9, `optimal()` for the smallest, or 0 to store. The default is 6, which -1 also means. */
  level?: number | OptimalLevel | null;
  /** As for `deflateRaw`. */
  strategy?: number | null;
  /** As for `deflateRaw`. */
  windowBits?: number | null;
  /** The archive's comment, of at most 65,535 bytes in UTF-8. */
  comment?: string | null;
}

/** The options, checked, and with their defaults. */
export interface ArchiveSettings {
  readonly deflate: DeflateSettings;
  readonly comment: Uint8Array;
}

/** What other zip writers take for encryption. */
const ENCRYPTION_OPTIONS = ['password', 'rawPassword', 'encryptionStrength'];

/** Checks the arguments of `writeZip` and `writeZipStream`, before anything is written. */
export function checkArguments(files: unknown, options: WriteZipOptions | null | undefined): ArchiveSettings {
  if (typeof files !== 'object' || !(Symbol.iterator in Object(files) || Symbol.asyncIterator in Object(files))) {
    throw new TypeError('Expected [name, data] pairs: pass a Map, an array of pairs, or Object.entries(files)');
  }
  if (typeof (options ?? {}) !== 'object') {
    throw new TypeError('Expected options such as { level: 9 }; there is no callback');
  }
  if (Object(options).mtime != null) throw new TypeError('There is no option mtime: pass ZipEntry objects with a time');
  refuseEncryption(options);
  return { deflate: deflateSettings(options, true), comment: encodeComment(options?.comment ?? '') };
}

/** Checks one item of `files`. In other writers, a file's own options may hold its password. */
export function checkFile(file: unknown): void {
  if (!Array.isArray(file)) throw new TypeError('Expected a pair: [name or ZipEntry, data]');
  if (file.length > 2) refuseEncryption(file[2]);
}

function refuseEncryption(options: unknown): void {
  const option = ENCRYPTION_OPTIONS.find((name) => Object(options)[name] != null);
  if (option) throw new TypeError(`There is no option ${option}: jinflate does not encrypt`);
}

function encodeComment(comment: unknown): Uint8Array {
  if (typeof comment !== 'string') throw new TypeError(`Expected a string as the comment, got ${typeof comment}`);
  // Readers find the end record by searching backward for these bytes.
  if (comment.includes('PK\x05\x06')) throw new IllegalArgumentException("The comment holds an end record's signature");
  const bytes = encodeUtf8Strict(comment);
  if (bytes.length > MAX_RECORD_LENGTH) throw new IllegalArgumentException('ZIP file comment too long');
  return bytes;
}
