import { type AsyncSource, isAsyncSource } from '../../async/chunk-source.js';
import { TimeSlice } from '../../async/time-slice.js';
import { CHUNK_SIZE } from '../../codec/chunk-codec.js';
import { dataToBytes, type PlainData } from '../../codec/compress-options.js';
import { checkAttached } from '../../io/arguments.js';
import { concatenate, NO_BYTES, type ResultBytes } from '../../io/bytes.js';
import { isRangeInput } from '../../io/range/range-source.js';
import type { AsyncRawZipData } from '../async/async-raw-data.js';
import type { RawZipData } from '../reading/raw-data.js';
import { Method } from '../records/layout.js';
import { type ArchiveSettings, checkArguments, type WriteZipOptions, type ZipPair } from './arguments.js';
import { PORTABLE } from './dialect.js';
import { entryOf } from './file-entry.js';
import { OpenSources } from './open-sources.js';
import { planOf } from './plan.js';
import { type Batch, blobEntry, copiedEntry, entryAtHand, streamedEntry } from './streamed-entry.js';
import { ZipWriter } from './zip-writer.js';

/** A file's data: bytes, a string, a `Blob`, or a stream or async iterable of chunks. */
export type ZipData = PlainData | Blob | AsyncSource | AsyncIterable<PlainData>;

/** A file for {@link writeZipStream}: its name or entry, its data or raw data or a promise of that, and perhaps a level. */
export type NamedZipData = ZipPair<
  ZipData | RawZipData | AsyncRawZipData | PromiseLike<ZipData | RawZipData | AsyncRawZipData>
>;

/** Readers search the last 64 KiB and a little more for an end record. */
const FILLER_LENGTH = 2 * CHUNK_SIZE;

/**
 * As `writeZip`, but the archive is made as it is read, in constant memory for each entry. `files` and each file's data
 * may be asynchronous. If the stream fails, no reader takes what it has delivered for a whole archive.
 */
export function writeZipStream(
  files: Iterable<NamedZipData> | AsyncIterable<NamedZipData>,
  options?: WriteZipOptions | null,
): ReadableStream<ResultBytes> {
  const settings = checkArguments(files, options);
  const sources = new OpenSources();
  sources.add(files);
  if (isCollection(files)) for (const file of files as Iterable<NamedZipData>) sources.add(file?.[1]);
  const chunks = archiveChunks(files, settings, sources);
  let isCancelled = false;
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (isCancelled) return;
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel(reason) {
        isCancelled = true;
        sources.cancel(reason);
        // This waits behind a pending `next`, and so perhaps for ever.
        chunks.return(undefined).catch(() => {});
      },
    },
    { highWaterMark: 0 },
  );
}

/** Whether these files can be gone through twice, unlike an iterator's. It knows the classes of any realm. */
function isCollection(files: object): boolean {
  return /^\[object (Array|Map|Set)]$/.test(Object.prototype.toString.call(files));
}

async function* archiveChunks(
  files: Iterable<NamedZipData> | AsyncIterable<NamedZipData>,
  settings: ArchiveSettings,
  sources: OpenSources,
): AsyncGenerator<Uint8Array> {
  const writer = new ZipWriter(PORTABLE);
  const timeSlice = new TimeSlice();
  try {
    for await (const batch of archiveBatches(writer, files, settings, sources)) {
      if (timeSlice.isOver) await timeSlice.pause();
      for (const chunk of inChunks(batch)) {
        if (chunk.length > 0) yield chunk;
        if (timeSlice.isOver) await timeSlice.pause();
      }
    }
  } catch (error) {
    sources.cancel(error);
    if (writer.position > 0) yield* inChunks(cutShort());
    throw error;
  }
}

async function* archiveBatches(
  writer: ZipWriter,
  files: Iterable<NamedZipData> | AsyncIterable<NamedZipData>,
  settings: ArchiveSettings,
  sources: OpenSources,
): AsyncGenerator<Batch> {
  for await (const file of (isAsyncSource(files) ? sources.read(files) : files) as AsyncIterable<NamedZipData>) {
    sources.add(file?.[1]);
    const entry = entryOf(file);
    const plan = planOf<ZipData>(entry, file, await file[1], settings.deflate);
    if (plan.raw) {
      yield* copiedEntry(writer, entry, plan.raw, sources);
      continue;
    }
    const { data, deflate } = plan;
    if (isAsyncSource(data)) yield* streamedEntry(writer, entry, sources.readBytes(data), deflate);
    else if (isRangeInput(data) && 'size' in data) yield* blobEntry(writer, entry, data, deflate);
    else yield entryAtHand(writer, entry, dataToBytes(data as PlainData), deflate);
  }
  yield writer.finish(settings.comment);
}

/** Copies a batch into chunks of 64 KiB, and a last one that is shorter. It passes on each chance to pause. */
function* inChunks(batch: Batch): Generator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let length = 0;
  for (const piece of batch) {
    const end = piece.length;
    if (end === 0) yield NO_BYTES;
    let start = 0;
    while (length + end - start >= CHUNK_SIZE) {
      yield concatenate([...parts, piece.subarray(start, (start += CHUNK_SIZE - length))]);
      [parts, length] = [[], 0];
      // The piece may be the caller's, in a buffer that has shrunk or been detached meanwhile.
      if (start < end) checkAttached(piece, end);
    }
    if (start < end) parts.push(start === 0 ? piece : piece.subarray(start, end));
    length += end - start;
  }
  yield concatenate(parts);
}

/**
 * What a failed archive ends with. To a reader that goes from front to back, one that stops after an entry's last
 * byte looks whole, so this begins an entry and never ends it. To one that starts at the back, a stored zip inside it
 * could pass for the archive, so filler puts that out of reach.
 */
function* cutShort(): Batch {
  const entry = entryOf(['INCOMPLETE', null]);
  entry.setMethod(Method.Deflated);
  yield new ZipWriter(PORTABLE).startEntry(entry);
  // As the start of a DEFLATE block, these bits are invalid.
  yield new Uint8Array(FILLER_LENGTH).fill(0xff);
}
