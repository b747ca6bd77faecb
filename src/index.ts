export * from './io/index.js';
export * from './checksum/index.js';
export * from './inflate/index.js';
export * from './gzip/index.js';
export * from './zip/index.js';
export * from './one-call/index.js';
export * from './async/index.js';
export * from './async/transfer/index.js';
