export { Inflater, type InflaterOptions } from './inflater.js';
export { InflaterInputStream, type InflaterInputStreamOptions } from './inflater-input-stream.js';
export type { DecodeOptions, Format, Tail, TrailingData } from './options.js';
export { InflaterOutputStream } from './inflater-output-stream.js';
