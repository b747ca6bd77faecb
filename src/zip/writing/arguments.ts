import { rawSettings } from '../../codec/compress-options.js';

/** Options of `writeZip` and `writeZipStream`. */
export interface WriteZipOptions {
  /** From 1 (fastest) to 9 (smallest), or 0 to store. The default is 6, which -1 also means. */
  level?: number | null;
}

/** The options, checked, and with their defaults. */
export interface ArchiveSettings {
  readonly level: number;
}

/** Checks the arguments of `writeZip` and `writeZipStream`, before anything is written. */
export function checkArguments(files: unknown, options: WriteZipOptions | null | undefined): ArchiveSettings {
  if (typeof files !== 'object' || !(Symbol.iterator in Object(files) || Symbol.asyncIterator in Object(files))) {
    throw new TypeError('Expected [name, data] pairs: pass a Map, an array of pairs, or Object.entries(files)');
  }
  if (typeof (options ?? {}) !== 'object') {
    throw new TypeError('Expected options such as { level: 9 }; there is no callback');
  }
  if (Object(options).mtime != null) throw new TypeError('There is no option mtime: pass ZipEntry objects with a time');
  return { level: rawSettings({ level: options?.level }).level };
}
