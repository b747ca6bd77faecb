export { Inflater, type InflaterOptions } from './inflater.js';
export { InflaterInputStream, type InflaterInputStreamOptions } from './inflater-input-stream.js';
export type { DecodeOptions, TrailingData } from './options.js';
export type { Tail } from './tail.js';
export type { Format } from '../format/names.js';
export { InflaterOutputStream } from './inflater-output-stream.js';
