export { Adler32 } from './adler32.js';
export { CheckedInputStream } from './checked-input-stream.js';
export { CheckedOutputStream } from './checked-output-stream.js';
export type { Checksum } from './checksum.js';
export { CRC32 } from './crc32.js';
export { CRC32C } from './crc32c.js';
