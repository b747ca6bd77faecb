/**
 * Everything that runs in any engine: the one-call functions, the streams, zip and jar, and Java's classes.
 * @module jinflate
 */
export * from './io/index.js';
export * from './checksum/index.js';
export * from './inflate/index.js';
export * from './deflate/index.js';
export * from './gzip/index.js';
export * from './codec/index.js';
export * from './async/index.js';
export * from './zip/index.js';
export * from './seek/index.js';
export * from './transfer/index.js';
export * from './jar/index.js';
