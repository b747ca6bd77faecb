export { FileInputStream } from './file-input-stream.js';
export { FileOutputStream } from './file-output-stream.js';
export { createGunzip, createInflate, createInflateRaw, type InflateTransformOptions } from './transforms.js';
export { ZipFile } from './zip-file.js';
export { fileSource } from './file-source.js';
