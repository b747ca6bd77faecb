export { GZIPInputStream, type GZIPInputStreamOptions } from './gzip-input-stream.js';
export type { GzipHeader } from './header.js';
