export type { CompressedData, OneCallOptions } from './decode-all.js';
export { decompress, type DecompressOptions, type DecompressResult } from './decompress.js';
export { gunzip } from './gunzip.js';
export { inflate, inflateRaw } from './inflate.js';
export { deflate, deflateRaw, gzip } from './compress.js';
export type { CompressOptions, PlainData } from './compress-options.js';
export { Compressor } from './compressor.js';
export { Decompressor } from './decompressor.js';
export type { StreamOptions } from './options.js';
