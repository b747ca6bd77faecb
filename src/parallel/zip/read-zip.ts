import { withCode } from '../../inflate/errors.js';
import { checkAttached, toBytes } from '../../io/arguments.js';
import { type BinaryData, type ResultBytes } from '../../io/bytes.js';
import type { Given } from '../../io/options.js';
import { MemoryArchive } from '../../zip/reading/archive.js';
import {
  checkOptions,
  collectorFor,
  locateFiles,
  type RawFile,
  readZip as readZipHere,
  type ReadZipOptions,
} from '../../zip/reading/read-zip.js';
import { type Call, type ParallelOptions, withCall } from '../call.js';
import { doHere } from '../dispatch.js';
import { inOrder, type Started } from '../in-order.js';
import { reviveError } from '../messages.js';
import { inBatches } from './batches.js';
import { type AllowedFile, BatchDecoder } from './batch-decoder.js';
import type { Decoded } from './decode-job.js';

/** Options for reading a zip archive on worker threads. */
export interface ParallelReadZipOptions extends ReadZipOptions, ParallelOptions {}

/** An archive of this size takes a few milliseconds at most, however DEFLATE expands it. */
const SMALL_ARCHIVE = 4096;
/** How many bytes of files are decoded for one message. */
const BATCH_SIZE = 2 ** 20;

/**
 * The files of a zip archive, without its folders, in the archive's order. They are decoded and checked on worker
 * threads, and `filter` runs on this one. A name may be absolute or hold `..`: check it before using it as a path.
 */
export async function readZip(
  bytes: BinaryData,
  options?: Given<ParallelReadZipOptions> | null,
): Promise<Map<string, ResultBytes>> {
  const [filter, rules, limit] = checkOptions(options);
  const archive = toBytes(bytes);
  const { length } = archive;
  return withCall(options as ParallelOptions, async (call) => {
    if (length <= SMALL_ARCHIVE) return doHere(() => readZipHere(archive, options), call);
    const files = new Map<string, Uint8Array>();
    const add = collectorFor(files, limit);
    try {
      const located = withinLimit(locateFiles(new MemoryArchive(archive), filter, rules), limit);
      // Every result is kept in any case, so none need wait for a large file before it.
      for await (const [batch, decoded] of inOrder(tasksOf(located, call), () => Infinity)) {
        checkAttached(archive, length);
        for (const [index, [record]] of batch.entries()) add(record, () => outcomeOf(decoded, index));
        await call.pause();
      }
    } catch (error) {
      throw withCode(error);
    }
    return files;
  });
}

/** An entry never gives more than it claims, so the workers together stay within the limit. */
function* withinLimit(files: Iterable<RawFile>, allowed: number): Generator<AllowedFile> {
  for (const [record, raw] of files) {
    yield [record, raw, allowed];
    allowed -= record.size;
    // That file must fail, as too long for the limit or shorter than it claims.
    if (allowed < 0) return;
  }
}

async function* tasksOf(files: Generator<AllowedFile>, call: Call): AsyncGenerator<Started<[AllowedFile[], Decoded]>> {
  const decoder = new BatchDecoder(call);
  const weigh = ([{ size }, raw]: AllowedFile): number => Math.max(size, raw.length);
  for await (const batch of inBatches(files, { weigh, fullWeight: BATCH_SIZE })) {
    yield { result: decoder.decode(batch).then((decoded) => [batch, decoded]) };
    await decoder.ready();
  }
}

function outcomeOf({ files, error }: Decoded, index: number): Uint8Array | null {
  if (index === files.length && error) throw reviveError(error);
  return files[index] ?? null;
}
