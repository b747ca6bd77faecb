// How writeZipStream turns each kind of content into an entry's records and bytes.
import { TimeSlice } from '../../async/time-slice.js';
import { crc32 } from '../../checksum/crc32-update.js';
import { Encoder, Flush } from '../../deflate/core/encoder.js';
import { checkAttached } from '../../io/arguments.js';
import { NO_BYTES, viewOf } from '../../io/bytes.js';
import { entryFields } from '../package-private.js';
import { Method } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';
import { type CompressedEntry, compressEntryInSteps, deflateChunk } from './compress-entry.js';
import { canBeStored, type ChunkedContent, type Content, type CopiedContent, type WholeContent } from './contents.js';
import { checkFolderIsEmpty } from './file-entry.js';
import { needsZip64 } from './records.js';
import type { ZipWriter } from './zip-writer.js';

/** Bytes that are ready to go out. They may be views of memory that is used again once the next batch is asked for. */
export type Batch = Iterable<Uint8Array>;

/** Level 0 adds at least this to each byte: a header of 5 bytes to a block of at most 65,535 (RFC 1951 §3.2.4). */
const STORED_BLOCK_OVERHEAD = 5 / 65_535;

/** Work on this much data is one step. */
const STEP_LENGTH = 2 ** 17;

/** Updates a CRC. While it works it yields no bytes, as a chance to pause. */
function* crcInSteps(crc: number, bytes: Uint8Array): Generator<Uint8Array, number> {
  const { length } = bytes;
  for (let start = 0; ;) {
    crc = crc32(crc, bytes, start, (start = Math.min(start + STEP_LENGTH, length)));
    if (start === length) return crc;
    yield NO_BYTES;
    checkAttached(bytes, length);
  }
}

/** The entries, one after another and on this thread. */
export async function* entryBatches(writer: ZipWriter, contents: AsyncIterable<Content>): AsyncGenerator<Batch> {
  for await (const content of contents) {
    if ('data' in content) yield entryAtHand(writer, content);
    else yield* 'chunks' in content ? chunkedEntry(writer, content) : copiedEntry(writer, content);
  }
}

function* entryAtHand(writer: ZipWriter, { entry, data, deflate }: WholeContent): Batch {
  checkFolderIsEmpty(entry, data.length);
  // A view of fixed length, since the caller's buffer may grow during a pause.
  const bytes = viewOf(data, 0, data.length);
  const crc = yield* crcInSteps(0, bytes);
  yield* compressedEntry(writer, entry, bytes, yield* compressEntryInSteps(bytes, deflate, crc));
}

/** The header and bytes of an entry, once its `data` has been compressed. */
export function* compressedEntry(
  writer: ZipWriter,
  entry: ZipEntry,
  data: Uint8Array,
  compressed: CompressedEntry,
): Batch {
  const { size } = compressed;
  for (const piece of writer.wholeEntry(entry, compressed)) {
    // The caller's buffer may have changed its length during a pause.
    if (piece === data) checkAttached(data, size);
    yield piece === data && data.length > size ? viewOf(data, 0, size) : piece;
  }
}

async function* copiedEntry(writer: ZipWriter, { entry, rawChunks }: CopiedContent): AsyncGenerator<Batch> {
  const [header, descriptor] = writer.frame(entry);
  let before = [header];
  for await (const chunk of rawChunks) {
    yield [...before, chunk];
    before = [];
  }
  yield [...before, descriptor];
}

/** The local header of an entry that goes out in chunks. At level 0, one that can't be stored gets stored DEFLATE blocks. */
export function startChunkedEntry(writer: ZipWriter, { entry, deflate }: ChunkedContent): Uint8Array {
  const isDeflated = !canBeStored(entry);
  const isLarge = needsZip64(entry.getSize() * (deflate.level === 0 ? 1 + STORED_BLOCK_OVERHEAD : 1));
  Object.assign(entry[entryFields], { method: isDeflated ? Method.Deflated : Method.Stored, compressedSize: -1 });
  return writer.startEntry(entry, isDeflated && isLarge);
}

/** Call it before data goes out that brings such an entry to `size` bytes. */
export function checkChunkedSize(writer: ZipWriter, entry: ZipEntry, size: number): void {
  checkFolderIsEmpty(entry, size);
  if (entry.getMethod() === Method.Stored) writer.checkStoredSize(size);
}

async function* chunkedEntry(writer: ZipWriter, content: ChunkedContent): AsyncGenerator<Batch> {
  const { entry, chunks, deflate } = content;
  const encoder = canBeStored(entry) ? null : new Encoder(deflate);
  yield [startChunkedEntry(writer, content)];

  let [size, compressedSize, crc] = [0, 0, 0];
  function* counted(pieces: Batch): Batch {
    for (const piece of pieces) {
      compressedSize += piece.length;
      yield piece;
    }
  }
  function* inSteps(bytes: Uint8Array): Batch {
    crc = yield* crcInSteps(crc, bytes);
    yield* counted(encoder ? deflateChunk(encoder, bytes, Flush.None) : [bytes]);
  }
  const slice = new TimeSlice();
  for await (const bytes of chunks) {
    size += bytes.length;
    checkChunkedSize(writer, entry, size);
    if (!encoder || bytes.length >= STEP_LENGTH) {
      yield inSteps(viewOf(bytes, 0, bytes.length));
      continue;
    }
    // Most short chunks give no output, and a batch would cost more than they do.
    crc = crc32(crc, bytes, 0, bytes.length);
    const pieces = [...deflateChunk(encoder, bytes, Flush.None)];
    if (pieces.length > 0) yield counted(pieces);
    else if (slice.isOver) await slice.pause();
  }
  if (encoder) yield counted(deflateChunk(encoder, NO_BYTES, Flush.Finish));
  yield [writer.endEntry(size, compressedSize, crc >>> 0)];
}
