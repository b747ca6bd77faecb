export { Deflater } from './deflater.js';
export { DeflaterInputStream } from './deflater-input-stream.js';
export { DeflaterOutputStream } from './deflater-output-stream.js';
export { optimal, type OptimalLevel } from './optimal/optimal-level.js';
