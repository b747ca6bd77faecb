import { TimeSlice } from '../../async/time-slice.js';
import { CHUNK_SIZE } from '../../codec/chunk-codec.js';
import { checkAttached } from '../../io/arguments.js';
import { concatenate, NO_BYTES, type ResultBytes } from '../../io/bytes.js';
import { Method } from '../records/layout.js';
import { type ArchiveSettings, checkArguments, type WriteZipOptions } from './arguments.js';
import { type Content, contentsOf, isCollection, type NamedZipData } from './contents.js';
import { PORTABLE } from './dialect.js';
import { entryOf } from './file-entry.js';
import { OpenSources } from './open-sources.js';
import { type Batch, entryBatches } from './streamed-entry.js';
import { ZipWriter } from './zip-writer.js';

/** Turns contents into their entries' records and bytes. */
export type WriteEntries = (writer: ZipWriter, contents: AsyncIterable<Content>) => AsyncIterable<Batch>;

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
  return new ReadableStream(archiveSource(files, checkArguments(files, options), entryBatches), { highWaterMark: 0 });
}

/** What lies under an archive's `ReadableStream`. It takes charge of the files' streams at once. `onEnd` hears of every kind of end. */
export function archiveSource(
  files: Iterable<NamedZipData> | AsyncIterable<NamedZipData>,
  { deflate, comment }: ArchiveSettings,
  writeEntries: WriteEntries,
  onEnd?: () => void,
): { pull(controller: ReadableStreamDefaultController<ResultBytes>): Promise<void>; cancel(reason: unknown): void } {
  const sources = new OpenSources();
  sources.add(files);
  if (isCollection(files)) for (const file of files as Iterable<NamedZipData>) sources.add(file?.[1]);
  const writer = new ZipWriter(PORTABLE);
  async function* batches(): AsyncGenerator<Batch> {
    try {
      yield* writeEntries(writer, contentsOf(files, deflate, sources));
      yield writer.finish(comment);
    } finally {
      onEnd?.();
    }
  }
  const chunks = archiveChunks(batches(), writer, sources);
  let isCancelled = false;
  return {
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (isCancelled) return;
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel(reason) {
      isCancelled = true;
      onEnd?.();
      sources.cancel(reason);
      // This waits behind a pending `next`, and so perhaps for ever.
      chunks.return(undefined).catch(() => {});
    },
  };
}

async function* archiveChunks(
  batches: AsyncIterable<Batch>,
  writer: ZipWriter,
  sources: OpenSources,
): AsyncGenerator<Uint8Array> {
  const timeSlice = new TimeSlice();
  try {
    for await (const batch of batches) {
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
