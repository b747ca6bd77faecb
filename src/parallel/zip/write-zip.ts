import { dataToBytes, type PlainData } from '../../codec/compress-options.js';
import type { DeflateSettings } from '../../deflate/core/segment-encoder.js';
import { checkAttached } from '../../io/arguments.js';
import { NO_BYTES, type ResultBytes } from '../../io/bytes.js';
import type { RawZipData } from '../../zip/reading/raw-data.js';
import { checkArguments, type WriteZipOptions, type ZipPair } from '../../zip/writing/arguments.js';
import { type Content, isCollection, type NamedZipData, rawChunksOf } from '../../zip/writing/contents.js';
import { PORTABLE } from '../../zip/writing/dialect.js';
import { entryOf } from '../../zip/writing/file-entry.js';
import { OpenSources } from '../../zip/writing/open-sources.js';
import { planOf } from '../../zip/writing/plan.js';
import type { Batch } from '../../zip/writing/streamed-entry.js';
import { archiveSource, type WriteEntries } from '../../zip/writing/write-zip-stream.js';
import { checkFilesAtHand, rawAtHand, writeZip as writeZipHere } from '../../zip/writing/write-zip.js';
import { ZipWriter } from '../../zip/writing/zip-writer.js';
import { Call, type ParallelOptions, withCall } from '../call.js';
import type { Delivery } from '../compress/compress-job.js';
import { dispatch, doHere, repaysMessage, tasksAhead, workOf } from '../dispatch.js';
import { inOrder, type Started } from '../in-order.js';
import { joinInTurns } from '../../async/join.js';
import { PIECE_SIZE } from '../compress/pieces.js';
import { inBatches } from './batches.js';
import { type Step, stepsOf } from './entry-steps.js';

/** Options for writing a zip archive on worker threads. */
export interface ParallelWriteZipOptions extends WriteZipOptions, ParallelOptions {}

/** How long a stream's small files wait for others to share a message with. */
const PATIENCE_MS = 10;
/** An entry's records take as long as compressing about this many bytes. */
const ENTRY_WORK = 1000;
/** How many of an archive's parts, such as headers, are made between two chances to pause. */
const PARTS_PER_TURN = 256;

/** Makes a zip archive of `[name or ZipEntry, data]` pairs, such as a `Map`, on worker threads. */
export async function writeZip(
  files: Iterable<ZipPair<PlainData | RawZipData>>,
  options?: ParallelWriteZipOptions | null,
): Promise<ResultBytes> {
  const { deflate, comment } = checkArguments(files, options);
  checkFilesAtHand(files);
  return withCall(options, async (call) => {
    if (isSmall(files, deflate)) return doHere(() => writeZipHere(files, options), call);
    const writer = new ZipWriter(PORTABLE);
    const parts: Uint8Array[] = [];
    let length = 0;
    async function gather(batch: Batch): Promise<void> {
      for (const part of batch) {
        length += part.length;
        if (parts.push(part) % PARTS_PER_TURN === 0) await call.pause();
      }
    }
    const steps = stepsOf(writer, contentsAtHand(files, deflate), !isCollection(files), call);
    for await (const batch of takeSteps(steps, call)) await gather(batch);
    await gather(writer.finish(comment));
    const archive = await joinInTurns(parts, call);
    // A stored file's part is the caller's own array, which may have been detached meanwhile.
    checkAttached(archive, length);
    return archive;
  });
}

/**
 * As {@link writeZip}, but the archive is made as it is read. `files` and each file's data may be asynchronous. It reads
 * a megabyte of them ahead for each thread.
 */
export function writeZipStream(
  files: Iterable<NamedZipData> | AsyncIterable<NamedZipData>,
  options?: ParallelWriteZipOptions | null,
): ReadableStream<ResultBytes> {
  const settings = checkArguments(files, options);
  let controller: ReadableStreamDefaultController<ResultBytes>;
  const call = new Call(options, (reason) => {
    controller.error(reason);
    source.cancel(reason);
  });
  const writeEntries: WriteEntries = (writer, contents) =>
    takeSteps(stepsOf(writer, contents, !isCollection(files), call), call, PATIENCE_MS);
  const source = archiveSource(files, settings, writeEntries, () => call.end());
  return new ReadableStream({ ...source, start: (given) => void (controller = given) }, { highWaterMark: 0 });
}

/** Whether all the files together are known not to repay a message. They have not been checked yet. */
function isSmall(files: Iterable<ZipPair<unknown>>, archive: DeflateSettings): boolean {
  if (!isCollection(files) || archive.parser) return false;
  let work = 0;
  for (const file of files) {
    const data = file?.[1];
    work += ENTRY_WORK + (typeof data === 'string' ? data.length : (Object(data).byteLength ?? Infinity));
    if (repaysMessage(work) || typeof file[2]?.level === 'object') return false;
  }
  return true;
}

function* contentsAtHand(
  files: Iterable<ZipPair<PlainData | RawZipData>>,
  archive: DeflateSettings,
): Generator<Content> {
  for (const file of files) {
    const entry = entryOf(file);
    const plan = planOf(entry, file, file[1], archive);
    if (plan.raw) yield { entry, rawChunks: rawChunksOf(entry, rawAtHand(plan.raw), new OpenSources()) };
    else yield { entry, data: dataToBytes(plan.data), deflate: plan.deflate };
  }
}

/** Has the steps' orders carried out, small ones together, and gives what the steps write. */
function takeSteps(steps: AsyncGenerator<Step>, call: Call, patienceMs?: number): AsyncGenerator<Batch> {
  const weigh = ({ size, order }: Step): number => Math.max(size, workOf(size, order?.tuning));
  async function* tasks(): AsyncGenerator<Started<Batch>> {
    for await (const batch of inBatches(steps, { weigh, fullWeight: PIECE_SIZE, patienceMs })) {
      const delivery = dispatch(
        batch.flatMap(({ order }) => order ?? []),
        call,
      );
      yield { result: delivery.then((made) => written(batch, made)) };
    }
  }
  return inOrder(tasks(), () => tasksAhead(call));
}

/** Nothing is written until it is asked for. */
function* written(steps: Step[], { bytes, lengths, checksums }: Delivery): Batch {
  let [index, position] = [0, 0];
  for (const step of steps) {
    if (step.order) yield* step.write(bytes.subarray(position, (position += lengths[index])), checksums[index++]);
    else yield* step.write(NO_BYTES, 0);
  }
}
