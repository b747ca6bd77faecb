export { GZIPInputStream, type GZIPInputStreamOptions } from './gzip-input-stream.js';
export type { GzipHeader } from './header.js';
export { GZIPOutputStream } from './gzip-output-stream.js';
export type { GzipHeaderOptions } from './gzip-framing.js';
