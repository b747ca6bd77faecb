export { AsyncZipFile } from './async/async-zip-file.js';
export { AsyncZipInputStream } from './async/async-zip-input-stream.js';
export type { NameDecoder, ZipFileOptions, ZipOptions, ZipRules } from './reading/options.js';
export { readZip, type ReadZipOptions } from './reading/read-zip.js';
export type { ZipEntries } from './reading/zip-listing.js';
export { ZipEntry } from './zip-entry.js';
export { ZipFile } from './reading/zip-file.js';
export { ZipInputStream } from './reading/zip-input-stream.js';
