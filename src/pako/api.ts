// The entry's exports. As a module of their own, they are also its default export, types included.
export * from './constants.js';
/** zlib's constants, each of which is also an export. */
export * as constants from './constants.js';
export { Deflate, deflate, deflateRaw, gzip } from './deflate.js';
export { Inflate, inflate, inflateRaw, ungzip } from './inflate.js';
export type { PushStream } from './push-stream.js';
export type * from './types.js';
