/**
 * The functions and streams of `jinflate` for large jobs, on worker threads.
 * @module jinflate/parallel
 */
export type { ParallelOptions } from './call.js';
export { deflate, deflateRaw, gzip, type ParallelCompressOptions } from './compress/functions.js';
export { gunzip, inflate, inflateRaw } from './decode/functions.js';
export { InflateStream } from './decode/inflate-stream.js';
export { DeflateStream } from './compress/deflate-stream.js';
export { WorkerPool, type WorkerPoolOptions } from './pool.js';
export type { PoolWorker } from './pool-worker.js';
export { type ParallelReadZipOptions, readZip } from './zip/read-zip.js';
export { type ParallelWriteZipOptions, writeZip, writeZipStream } from './zip/write-zip.js';
