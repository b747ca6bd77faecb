export { Adler32 } from './adler32.js';
export type { Checksum } from './checksum.js';
export { CRC32 } from './crc32.js';
