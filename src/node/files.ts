export { FileInputStream } from './file-input-stream.js';
export { FileOutputStream } from './file-output-stream.js';
