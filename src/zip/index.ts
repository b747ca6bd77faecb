export type { ZipFileOptions, ZipOptions } from './reading/options.js';
export { ZipEntry } from './zip-entry.js';
export { type ZipEntries, ZipFile } from './reading/zip-file.js';
export { ZipInputStream } from './reading/zip-input-stream.js';
