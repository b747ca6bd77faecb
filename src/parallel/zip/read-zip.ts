import { withCode } from '../../inflate/errors.js';
import { checkAttached, toBytes } from '../../io/arguments.js';
import { type BinaryData, concatenate, type ResultBytes } from '../../io/bytes.js';
import type { Given } from '../../io/options.js';
import { MemoryArchive } from '../../zip/reading/archive.js';
import { checkOptions, FileMap, locateFiles, type RawFile, type ReadZipOptions } from '../../zip/reading/read-zip.js';
import { Method } from '../../zip/records/layout.js';
import { type Call, type ParallelOptions, withCall } from '../call.js';
import { tasksAhead } from '../dispatch.js';
import { inOrder, type Task } from '../in-order.js';
import { reviveError } from '../messages.js';
import { inBatches } from './batches.js';
import { type Decoded, decodeEntries } from './decode-job.js';

/** Options for reading a zip archive on worker threads. */
export interface ParallelReadZipOptions extends ReadZipOptions, ParallelOptions {}

/** A file, and how long its data may be if those before it are as long as they claim. If not, they fail first. */
type AllowedFile = [...RawFile, allowed: number];

/** In bytes of output: what is decoded in a few milliseconds, */
const BATCH_SIZE = 2 ** 20;
/** and in little more time than its messages would take. */
const MIN_WORK = 2 ** 17;

/**
 * The files of a zip archive, without its folders, in the archive's order. They are decoded and checked on worker
 * threads, and `filter` runs on this one. A name may be absolute or hold `..`: check it before using it as a path.
 */
export async function readZip(
  bytes: BinaryData,
  options?: Given<ParallelReadZipOptions> | null,
): Promise<Map<string, ResultBytes>> {
  const { filter, rules, maxOutputBytes } = checkOptions(options);
  const archive = toBytes(bytes);
  const { length } = archive;
  return withCall(options as ParallelOptions, async (call) => {
    const files = new FileMap(maxOutputBytes);
    try {
      const located = withinLimit(locateFiles(new MemoryArchive(archive), filter, rules), maxOutputBytes);
      for await (const [batch, decoded] of inOrder(tasksOf(located, call), () => tasksAhead(call))) {
        checkAttached(archive, length);
        for (const [index, [record]] of batch.entries()) files.add(record, () => outcomeOf(decoded, index));
      }
    } catch (error) {
      throw withCode(error);
    }
    return files.map;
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

async function* tasksOf(files: Generator<AllowedFile>, call: Call): AsyncGenerator<Task<[AllowedFile[], Decoded]>> {
  const weigh = ([{ size }, raw]: AllowedFile): number => Math.max(size, raw.length);
  for await (const batch of inBatches(files, { weigh, fullWeight: BATCH_SIZE })) {
    yield { result: decode(batch, call).then((decoded) => [batch, decoded]) };
    await call.pause();
  }
}

function decode(batch: AllowedFile[], call: Call): Promise<Decoded> {
  const entries = batch.map(([{ method, crc, size, compressedSize, isUnzip }, raw, allowed]) => {
    return { method, crc, size, compressedSize, isUnzip, rawLength: raw.length, allowed };
  });
  const input = { entries, raw: batch.length === 1 ? batch[0][1] : concatenate(batch.map(([, raw]) => raw)) };
  // Copying stored data is no more work than sending it.
  const work = entries.reduce((sum, { method, size }) => sum + (method === Method.Stored ? 0 : size), 0);
  return work < MIN_WORK ? call.runHere(decodeEntries, input) : call.run(decodeEntries, input);
}

function outcomeOf({ files, error }: Decoded, index: number): Uint8Array | null {
  if (index === files.length && error) throw reviveError(error);
  return files[index] ?? null;
}
