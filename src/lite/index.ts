/**
 * The smallest bundle: decoders for data that is all in memory. They share no code with the other entries.
 * @module jinflate/lite
 */
export { type DecodeOptions, gunzip, inflate, inflateRaw } from './inflate.js';
export { readZip, type ReadZipOptions, type ZipEntry } from './read-zip.js';
