export { ByteArrayInputStream } from './byte-array-input-stream.js';
export { ByteArrayOutputStream } from './byte-array-output-stream.js';
export type { ByteArray } from './bytes.js';
export * from './exceptions.js';
export { FilterInputStream } from './filter-input-stream.js';
export { InputStream } from './input-stream.js';
export { OutputStream } from './output-stream.js';
