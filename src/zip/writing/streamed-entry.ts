// How writeZipStream turns each kind of data into an entry's records and bytes.
import { crc32 } from '../../checksum/crc32-update.js';
import { Encoder, Flush } from '../../deflate/core/encoder.js';
import type { DeflateSettings } from '../../deflate/core/segment-encoder.js';
import { checkAttached } from '../../io/arguments.js';
import { allocate, NO_BYTES, viewOf } from '../../io/bytes.js';
import { bytesOfRange, chunksOfRange, toRangeSource } from '../../io/range/range-source.js';
import type { AsyncRawZipData } from '../async/async-raw-data.js';
import { entryFields, openRaw } from '../package-private.js';
import { checkRawLength, type RawZipData } from '../reading/raw-data.js';
import { Method } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';
import { compressEntryInSteps, deflateChunk } from './compress-entry.js';
import { checkFolderIsEmpty } from './file-entry.js';
import type { OpenSources } from './open-sources.js';
import { needsZip64 } from './records.js';
import type { ZipWriter } from './zip-writer.js';

/** Bytes that are ready to go out. They may be views of memory that is used again once the next batch is asked for. */
export type Batch = Iterable<Uint8Array>;

/** Up to this much of a `Blob` or a stream is held in memory, so that it can be stored. */
const MAX_GATHERED_SIZE = 2 ** 24;

/** Level 0 adds at least this to each byte: a header of 5 bytes to a block of at most 65,535 (RFC 1951 §3.2.4). */
const STORED_BLOCK_OVERHEAD = 5 / 65_535;

/** An entry whose bytes are all at hand. */
export function* entryAtHand(writer: ZipWriter, entry: ZipEntry, data: Uint8Array, deflate: DeflateSettings): Batch {
  const size = data.length;
  checkFolderIsEmpty(entry, size);
  for (const piece of writer.wholeEntry(entry, yield* compressEntryInSteps(data, deflate))) {
    // The caller's buffer may have changed its length during a pause.
    if (piece === data) checkAttached(data, size);
    yield piece === data && data.length > size ? viewOf(data, 0, size) : piece;
  }
}

/** An entry whose data is copied as it lies. `planOf` has given it the method, CRC and sizes. */
export async function* copiedEntry(
  writer: ZipWriter,
  entry: ZipEntry,
  raw: RawZipData | AsyncRawZipData,
  sources: OpenSources,
): AsyncGenerator<Batch> {
  const [header, descriptor] = writer.frame(entry);
  const stream = raw[openRaw]();
  let before = [header];
  let length = 0;
  for await (const chunk of Symbol.iterator in stream ? stream : sources.readBytes(stream)) {
    length += chunk.length;
    yield [...before, chunk];
    before = [];
  }
  checkRawLength(entry[entryFields], length);
  yield [...before, descriptor];
}

/** A small `Blob` is read whole. A large one that is to be stored is read twice, first for its CRC. */
export async function* blobEntry(
  writer: ZipWriter,
  entry: ZipEntry,
  blob: Blob,
  deflate: DeflateSettings,
): AsyncGenerator<Batch> {
  const source = toRangeSource(blob);
  const { size } = source;
  if (size <= MAX_GATHERED_SIZE) return yield entryAtHand(writer, entry, await bytesOfRange(source, 0, size), deflate);
  entry.setSize(size);
  if (deflate.level === 0) {
    let crc = 0;
    for await (const chunk of chunksOfRange(source, 0, size)) crc = crc32(crc, chunk, 0, chunk.length);
    entry.setMethod(Method.Stored);
    entry.setCrc(crc >>> 0);
  }
  yield* chunkedEntry(writer, entry, chunksOfRange(source, 0, size), deflate);
}

/** A stream that is to be stored, and whose size or CRC is not given, is gathered if it is small. */
export async function* streamedEntry(
  writer: ZipWriter,
  entry: ZipEntry,
  chunks: AsyncGenerator<Uint8Array>,
  deflate: DeflateSettings,
): AsyncGenerator<Batch> {
  if (entry.getMethod() !== Method.Stored || canBeStored(entry))
    return yield* chunkedEntry(writer, entry, chunks, deflate);
  let [gathered, size] = [allocate(0), 0];
  for (let next; !(next = await chunks.next()).done;) {
    const end = size + next.value.length;
    if (end > MAX_GATHERED_SIZE) {
      return yield* chunkedEntry(writer, entry, joined([gathered.subarray(0, size), next.value], chunks), deflate);
    }
    if (end > gathered.length) {
      const larger = allocate(Math.min(2 * end, MAX_GATHERED_SIZE));
      larger.set(gathered);
      gathered = larger;
    }
    gathered.set(next.value, size);
    size = end;
  }
  yield entryAtHand(writer, entry, gathered.subarray(0, size), deflate);
}

async function* joined(first: Uint8Array[], rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield* first;
  yield* rest;
}

/** Stored data has no end of its own, so its size and CRC must come before it. */
function canBeStored(entry: ZipEntry): boolean {
  return entry.getMethod() === Method.Stored && entry.getSize() !== -1 && entry.getCrc() !== -1;
}

/** An entry that goes out as its chunks come. At level 0, one that can't be stored gets stored DEFLATE blocks. */
async function* chunkedEntry(
  writer: ZipWriter,
  entry: ZipEntry,
  chunks: AsyncIterable<Uint8Array>,
  deflate: DeflateSettings,
): AsyncGenerator<Batch> {
  const encoder = canBeStored(entry) ? null : new Encoder(deflate);
  const isLarge = needsZip64(entry.getSize() * (deflate.level === 0 ? 1 + STORED_BLOCK_OVERHEAD : 1));
  Object.assign(entry[entryFields], { method: encoder ? Method.Deflated : Method.Stored, compressedSize: -1 });
  yield [writer.startEntry(entry, encoder !== null && isLarge)];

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
    checkFolderIsEmpty(entry, size);
    if (!encoder) writer.checkStoredSize(size);
    yield counted(encoder ? deflateChunk(encoder, bytes, Flush.None) : [bytes]);
  }
  if (encoder) yield counted(deflateChunk(encoder, NO_BYTES, Flush.Finish));
  yield [writer.endEntry(size, compressedSize, crc >>> 0)];
}
