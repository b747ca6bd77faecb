/**
 * What needs Node: files, and streams in place of `node:zlib`'s.
 * @module jinflate/node
 */
export type { DeflateTransformOptions } from './deflate-transform.js';
export { FileInputStream } from './file-input-stream.js';
export { FileOutputStream } from './file-output-stream.js';
export {
  createDeflate,
  createDeflateRaw,
  createGunzip,
  createGzip,
  createInflate,
  createInflateRaw,
  createUnzip,
  type InflateTransformOptions,
  type ResettableTransform,
  type ZlibTransform,
} from './transforms.js';
export { ZipFile } from './zip-file.js';
export { fileSource } from './file-source.js';
export { JarFile } from './jar-file.js';
