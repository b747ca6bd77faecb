export * from './io/index.js';
export * from './checksum/index.js';
