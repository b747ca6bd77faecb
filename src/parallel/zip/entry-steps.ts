// Splits the writing of an entry in two: reading its data, which can run ahead, and writing it, which must go in order.
import { crc32Combine } from '../../checksum/crc32-combine.js';
import { checkAttached, toBytes } from '../../io/arguments.js';
import { NO_BYTES } from '../../io/bytes.js';
import { smallerForm } from '../../zip/writing/compress-entry.js';
import {
  canBeStored,
  type ChunkedContent,
  type Content,
  type CopiedContent,
  type WholeContent,
} from '../../zip/writing/contents.js';
import { checkFolderIsEmpty } from '../../zip/writing/file-entry.js';
import { type Batch, checkChunkedSize, compressedEntry, startChunkedEntry } from '../../zip/writing/streamed-entry.js';
import type { ZipWriter } from '../../zip/writing/zip-writer.js';
import type { Call } from '../call.js';
import type { CompressOrder } from '../compress/compress-job.js';
import { tuningOf } from '../dispatch.js';
import { joinInTurns } from '../../async/join.js';
import { piecesOf, piecesOfChunks } from '../compress/pieces.js';

/** A part of an archive. */
export interface Step {
  /** How many bytes of data it holds. */
  readonly size: number;
  readonly order?: CompressOrder;
  /** Is called in the archive's order, with what was made for the order. It alone may touch the `ZipWriter`. */
  write(bytes: Uint8Array, crc: number): Batch;
}

/** With `mayReuseMemory`, the source may change a file's bytes once it is asked for the next file. */
export async function* stepsOf(
  writer: ZipWriter,
  contents: Iterable<Content> | AsyncIterable<Content>,
  mayReuseMemory: boolean,
  call: Call,
): AsyncGenerator<Step> {
  for await (const content of contents) {
    if ('data' in content) {
      // It may have been detached since the source gave it, and would then pass for an empty file.
      const given = toBytes(content.data);
      const data = mayReuseMemory ? await joinInTurns([given], call) : given;
      for (const step of wholeSteps(writer, { ...content, data })) yield step;
    } else {
      yield* 'chunks' in content ? chunkedSteps(writer, content) : copiedSteps(writer, content);
    }
    await call.pause();
  }
}

function* wholeSteps(writer: ZipWriter, { entry, data, deflate }: WholeContent): Generator<Step> {
  const size = data.length;
  checkFolderIsEmpty(entry, size);
  const tuning = size > 0 && deflate.level > 0 ? tuningOf(deflate) : undefined;
  const parts: Uint8Array[] = [];
  let crc = 0;
  for (const piece of piecesOf(data)) {
    const { length } = piece.data;
    yield {
      size: length,
      order: { piece, tuning, checksum: 'crc32' },
      write(bytes, pieceCrc) {
        parts.push(bytes);
        crc = crc32Combine(crc, pieceCrc, length);
        if (!piece.isLast) return [];
        // A worker may have been sent no bytes, if the data was detached meanwhile.
        checkAttached(data, size);
        return compressedEntry(writer, entry, data, smallerForm(data, size, crc, parts));
      },
    };
  }
}

async function* chunkedSteps(writer: ZipWriter, content: ChunkedContent): AsyncGenerator<Step> {
  const { entry, chunks, deflate } = content;
  const tuning = canBeStored(entry) ? undefined : tuningOf(deflate);
  let [size, compressedSize, crc] = [0, 0, 0];
  yield { size: 0, write: () => [startChunkedEntry(writer, content)] };
  for await (const piece of piecesOfChunks(chunks)) {
    const { data } = piece;
    yield {
      size: data.length,
      order: { piece, tuning, checksum: 'crc32' },
      write(deflated, pieceCrc) {
        const bytes = tuning ? deflated : data;
        size += data.length;
        compressedSize += bytes.length;
        crc = crc32Combine(crc, pieceCrc, data.length);
        checkChunkedSize(writer, entry, size);
        return [bytes, piece.isLast ? writer.endEntry(size, compressedSize, crc >>> 0) : NO_BYTES];
      },
    };
  }
}

async function* copiedSteps(writer: ZipWriter, { entry, rawChunks }: CopiedContent): AsyncGenerator<Step> {
  let [header, descriptor]: Uint8Array[] = [];
  yield { size: 0, write: () => (([header, descriptor] = writer.frame(entry)), [header]) };
  for await (const { data, isLast } of piecesOfChunks(rawChunks)) {
    yield { size: data.length, write: () => [data, isLast ? descriptor : NO_BYTES] };
  }
}
