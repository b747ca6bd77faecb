// How writeZipStream turns each kind of content into an entry's records and bytes.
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

/** The entries, one after another and on this thread. */
export async function* entryBatches(writer: ZipWriter, contents: AsyncIterable<Content>): AsyncGenerator<Batch> {
  for await (const content of contents) {
    if ('data' in content) yield entryAtHand(writer, content);
    else yield* 'chunks' in content ? chunkedEntry(writer, content) : copiedEntry(writer, content);
  }
}

function* entryAtHand(writer: ZipWriter, { entry, data, deflate }: WholeContent): Batch {
  checkFolderIsEmpty(entry, data.length);
  yield* compressedEntry(writer, entry, data, yield* compressEntryInSteps(data, deflate));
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
  for await (const bytes of chunks) {
    size += bytes.length;
    crc = crc32(crc, bytes, 0, bytes.length);
    checkChunkedSize(writer, entry, size);
    yield counted(encoder ? deflateChunk(encoder, bytes, Flush.None) : [bytes]);
  }
  if (encoder) yield counted(deflateChunk(encoder, NO_BYTES, Flush.Finish));
  yield [writer.endEntry(size, compressedSize, crc >>> 0)];
}
