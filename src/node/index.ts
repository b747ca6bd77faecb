export { createGunzip, createInflate, createInflateRaw, type InflateTransformOptions } from './transforms.js';
