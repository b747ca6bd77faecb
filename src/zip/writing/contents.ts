// Reduces each kind of data that writeZipStream takes to one of three: bytes at hand, chunks, or a copy's raw chunks.
import { type AsyncSource, isAsyncSource } from '../../async/chunk-source.js';
import { TimeSlice } from '../../async/time-slice.js';
import { crc32 } from '../../checksum/crc32-update.js';
import { dataToBytes, type PlainData } from '../../codec/compress-options.js';
import type { DeflateSettings } from '../../deflate/core/segment-encoder.js';
import { allocate } from '../../io/bytes.js';
import { bytesOfRange, chunksOfRange, isRangeInput, toRangeSource } from '../../io/range/range-source.js';
import type { AsyncRawZipData } from '../async/async-raw-data.js';
import { entryFields, openRaw } from '../package-private.js';
import { checkRawLength, type RawZipData } from '../reading/raw-data.js';
import { Method } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';
import type { ZipPair } from './arguments.js';
import { entryOf } from './file-entry.js';
import type { OpenSources } from './open-sources.js';
import { planOf } from './plan.js';

/** A file's data: bytes, a string, a `Blob`, or a stream or async iterable of chunks. */
export type ZipData = PlainData | Blob | AsyncSource | AsyncIterable<PlainData>;

/** A file for `writeZipStream`: its name or entry, its data or raw data or a promise of that, and perhaps a level. */
export type NamedZipData = ZipPair<
  ZipData | RawZipData | AsyncRawZipData | PromiseLike<ZipData | RawZipData | AsyncRawZipData>
>;

/** An entry whose bytes are all at hand. */
export interface WholeContent {
  readonly entry: ZipEntry;
  readonly data: Uint8Array;
  readonly deflate: DeflateSettings;
}

/** An entry that goes out as its chunks come. */
export interface ChunkedContent {
  readonly entry: ZipEntry;
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly deflate: DeflateSettings;
}

/** An entry whose data is copied as it lies. It has its method, CRC and sizes already. */
export interface CopiedContent {
  readonly entry: ZipEntry;
  readonly rawChunks: AsyncIterable<Uint8Array>;
}

/** Its memory may be used again once the next chunk or content is asked for. */
export type Content = WholeContent | ChunkedContent | CopiedContent;

/** Up to this much of a `Blob` or a stream is held in memory, so that it can be stored. */
const MAX_GATHERED_SIZE = 2 ** 24;

/** Each content's chunks must be read to their end before the next is asked for. */
export async function* contentsOf(
  files: Iterable<NamedZipData> | AsyncIterable<NamedZipData>,
  archive: DeflateSettings,
  sources: OpenSources,
): AsyncGenerator<Content> {
  for await (const file of (isAsyncSource(files) ? sources.read(files) : files) as AsyncIterable<NamedZipData>) {
    sources.add(file?.[1]);
    const entry = entryOf(file);
    const plan = planOf<ZipData>(entry, file, await file[1], archive);
    if (plan.raw) {
      yield { entry, rawChunks: rawChunksOf(entry, plan.raw, sources) };
      continue;
    }
    const { data, deflate } = plan;
    if (isAsyncSource(data)) yield streamContent(entry, sources.readBytes(data), deflate);
    else if (isRangeInput(data) && 'size' in data) yield blobContent(entry, data, deflate);
    else yield { entry, data: dataToBytes(data as PlainData), deflate };
  }
}

/** Whether these files can be gone through twice, unlike an iterator's. It knows the classes of any realm. */
export function isCollection(files: object): boolean {
  return /^\[object (Array|Map|Set)]$/.test(Object.prototype.toString.call(files));
}

/** Stored data has no end of its own, so its size and CRC must come before it. */
export function canBeStored(entry: ZipEntry): boolean {
  return entry.getMethod() === Method.Stored && entry.getSize() !== -1 && entry.getCrc() !== -1;
}

/** The chunks may be the source's own memory. They end with an error if the archive is cut short. */
export async function* rawChunksOf(
  entry: ZipEntry,
  raw: RawZipData | AsyncRawZipData,
  sources: OpenSources,
): AsyncGenerator<Uint8Array> {
  const stream = raw[openRaw]();
  let length = 0;
  for await (const chunk of Symbol.iterator in stream ? stream : sources.readBytes(stream)) {
    length += chunk.length;
    yield chunk;
  }
  checkRawLength(entry[entryFields], length);
}

/** A small `Blob` is read whole. A large one that is to be stored is read twice, first for its CRC. */
async function blobContent(entry: ZipEntry, blob: Blob, deflate: DeflateSettings): Promise<Content> {
  const source = toRangeSource(blob);
  const { size } = source;
  if (size <= MAX_GATHERED_SIZE) return { entry, data: await bytesOfRange(source, 0, size), deflate };
  entry.setSize(size);
  if (deflate.level === 0) {
    let crc = 0;
    const slice = new TimeSlice();
    for await (const chunk of chunksOfRange(source, 0, size)) {
      if (slice.isOver) await slice.pause();
      crc = crc32(crc, chunk, 0, chunk.length);
    }
    entry.setMethod(Method.Stored);
    entry.setCrc(crc >>> 0);
  }
  return { entry, chunks: chunksOfRange(source, 0, size), deflate };
}

/** A stream that is to be stored, and whose size or CRC is not given, is gathered if it is small. */
async function streamContent(
  entry: ZipEntry,
  chunks: AsyncGenerator<Uint8Array>,
  deflate: DeflateSettings,
): Promise<Content> {
  if (entry.getMethod() !== Method.Stored || canBeStored(entry)) return { entry, chunks, deflate };
  let [gathered, size] = [allocate(0), 0];
  const slice = new TimeSlice();
  for (let next; !(next = await chunks.next()).done;) {
    const end = size + next.value.length;
    if (end > MAX_GATHERED_SIZE) {
      return { entry, chunks: joined([gathered.subarray(0, size), next.value], chunks), deflate };
    }
    if (end > gathered.length) {
      const larger = allocate(Math.min(2 * end, MAX_GATHERED_SIZE));
      larger.set(gathered);
      gathered = larger;
    }
    gathered.set(next.value, size);
    size = end;
    if (slice.isOver) await slice.pause();
  }
  return { entry, data: gathered.subarray(0, size), deflate };
}

async function* joined(first: Uint8Array[], rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield* first;
  yield* rest;
}
