export { buildGzipIndex, type GzipIndexOptions } from './build-gzip-index.js';
export { GzipIndex } from './gzip-index.js';
export { SeekableGzip } from './seekable-gzip.js';
