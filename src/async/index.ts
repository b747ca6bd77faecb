export { AsyncGZIPInputStream } from './async-gzip-input-stream.js';
export { AsyncInflaterInputStream } from './async-inflater-input-stream.js';
export type { AsyncInputStream, AsyncInputStreamOptions } from './async-input-stream.js';
export type { AsyncSource, ChunkResult, WebSource } from './chunk-source.js';
export { DeflateStream, type DeflateStreamOptions } from './deflate-stream.js';
export { InflateStream } from './inflate-stream.js';
export type { AsyncOutput, PlainOutput, WebOutput, WebWriter } from './sink.js';
