export { Inflater, type InflaterOptions } from './inflater.js';
export { InflaterInputStream, type InflaterInputStreamOptions } from './inflater-input-stream.js';
export type { Format, Tail, TrailingData } from './options.js';
export type { DecodeOptions } from './format-decoder.js';
export { InflaterOutputStream } from './inflater-output-stream.js';
