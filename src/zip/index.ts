export type { ZipFileOptions, ZipOptions } from './options.js';
export { ZipEntry } from './zip-entry.js';
export { type ZipEntries, ZipFile } from './zip-file.js';
export { ZipInputStream } from './zip-input-stream.js';
