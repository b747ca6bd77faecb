import type { Target } from '../target.js';
import { asynchronousTarget } from './asynchronous.js';
import { compressTarget, optimalTarget } from './compress.js';
import { rawTarget, zlibTarget } from './deflate.js';
import { gzipIndexTarget } from './gzip-index.js';
import { gzipTarget } from './gzip.js';
import { parallelTarget } from './parallel.js';
import { liteTargets } from './lite.js';
import { jarTarget, manifestTarget, zipFileTarget, zipStreamTarget } from './zip.js';
import { unzipTarget, zipAsyncTarget } from './zip-rules.js';

/** All that is fuzzed. A new target needs a file here, and a place in this list. */
export const TARGETS: Target[] = [
  rawTarget,
  zlibTarget,
  gzipTarget,
  asynchronousTarget,
  zipStreamTarget,
  zipFileTarget,
  unzipTarget,
  zipAsyncTarget,
  jarTarget,
  manifestTarget,
  compressTarget,
  optimalTarget,
  gzipIndexTarget,
  parallelTarget,
  ...liteTargets,
];
