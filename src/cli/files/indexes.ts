import { readFileSync, statSync } from 'node:fs';
import { MAX_INT } from '../../io/bytes.js';
import { type ByteString, toBuffer } from '../byte-string.js';
import { codeOf, Failure, onFile } from '../problems.js';
import type { Input } from './inputs.js';
import { INDEX_SUFFIX } from './names.js';

const GZI_SUFFIX = '.gzi';

export interface IndexFile {
  path: ByteString;
  bytes: Uint8Array;
  isGzi: boolean;
}

/** The index beside an input that can be read by position: ours, or else bgzip's. */
export function findIndex({ name, stats, isStandardInput }: Input): IndexFile | undefined {
  if (isStandardInput || !stats.isFile()) return undefined;
  for (const suffix of [INDEX_SUFFIX, GZI_SUFFIX]) {
    const path = name + suffix;
    try {
      return { path, bytes: onFile(path, () => readRegularFile(path)), isGzi: suffix === GZI_SUFFIX };
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENAMETOOLONG') throw error;
    }
  }
  return undefined;
}

/** The user has not named this file, so a pipe or a device under its name is not waited for. */
function readRegularFile(path: ByteString): Uint8Array {
  const stats = statSync(toBuffer(path));
  if (!stats.isFile()) throw new Failure(`${path} is not a regular file`);
  if (stats.size > MAX_INT) throw new Failure(`${path} is too large: an index may have up to 2 GiB`);
  return readFileSync(toBuffer(path));
}
