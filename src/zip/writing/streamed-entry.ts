import { crc32 } from '../../checksum/crc32-update.js';
import { dataToBytes, type PlainData } from '../../codec/compress-options.js';
import { entryFields } from '../package-private.js';
import { Method } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';
import { compressEntryInSteps, drain, entryEncoder } from './compress-entry.js';
import { checkFolderIsEmpty } from './file-entry.js';
import type { ZipWriter } from './zip-writer.js';

/** Bytes that are ready to go out. They may be views of memory that is used again once the next batch is asked for. */
export type Batch = Iterable<Uint8Array>;

/** The header and data of an entry whose bytes are all at hand. */
export function* entryAtHand(writer: ZipWriter, entry: ZipEntry, data: Uint8Array, level: number): Batch {
  checkFolderIsEmpty(entry, data.length);
  yield* writer.wholeEntry(entry, yield* compressEntryInSteps(data, level));
}

/**
 * The records and data of an entry whose bytes come in chunks. It can be stored only if its size and CRC are given.
 * Without them it gets stored DEFLATE blocks instead, which show a reader where they end.
 */
export async function* streamedEntry(
  writer: ZipWriter,
  entry: ZipEntry,
  chunks: AsyncIterable<unknown>,
  level: number,
): AsyncGenerator<Batch> {
  const isStored = entry.getMethod() === Method.Stored && entry.getSize() !== -1 && entry.getCrc() !== -1;
  const encoder = isStored ? null : entryEncoder(level);
  Object.assign(entry[entryFields], { method: isStored ? Method.Stored : Method.Deflated, compressedSize: -1 });
  yield [writer.startEntry(entry)];

  let [size, compressedSize, crc] = [0, 0, 0];
  function* counted(pieces: Batch): Batch {
    for (const piece of pieces) {
      compressedSize += piece.length;
      yield piece;
    }
  }
  for await (const chunk of chunks) {
    const bytes = dataToBytes(chunk as PlainData);
    size += bytes.length;
    crc = crc32(crc, bytes, 0, bytes.length);
    checkFolderIsEmpty(entry, size);
    if (encoder) encoder.push(bytes);
    else writer.checkStoredSize(size);
    yield counted(encoder ? drain(encoder) : [bytes]);
  }
  if (encoder) {
    encoder.endInput();
    yield counted(drain(encoder));
  }
  yield [writer.endEntry(size, compressedSize, crc >>> 0)];
}
