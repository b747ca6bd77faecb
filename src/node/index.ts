export { createGunzip, createInflate, createInflateRaw, type InflateTransformOptions } from './transforms.js';
export { ZipFile } from './zip-file.js';
export * from './files.js';
