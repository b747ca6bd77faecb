import { type AsyncSource, isAsyncSource } from '../async/chunk-source.js';
import { SourcePump } from '../async/source-pump.js';
import { Step } from '../codec/chunk-codec.js';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { isCount, typeName } from '../io/arguments.js';
import type { Cursor } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { abortReason, throwIfAborted } from '../io/abort.js';
import { isRangeInput, type RangeInput, toRangeSource } from '../io/range/range-source.js';
import type { GzipIndex } from './gzip-index.js';
import { DEFAULT_SPACING, IndexingDecoder } from './indexing-decoder.js';
import { readAhead } from './read-ahead.js';

/** Options of {@link buildGzipIndex}. */
export interface GzipIndexOptions {
  /** About how many decoded bytes lie between two points: 1 MiB by default. */
  spacing?: number | null;
  /** Told for each piece that is decoded, and at the end, how many bytes of the file have been read, and how many they held. */
  onProgress?: ((bytesRead: number, bytesDecoded: number) => void) | null;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | null;
}

/** Reads on through whatever follows the last member, since the index records the whole file's length. */
class WholeFileDecoder extends IndexingDecoder {
  fileLength = 0;

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const start = input.position;
    let step = super.advance(input, output, isLastInput);
    if (step === Step.End && !isLastInput) {
      input.position = input.end;
      step = Step.NeedsInput;
    }
    this.fileLength += input.position - start;
    return step;
  }
}

/**
 * Decodes a gzip file once, checks it, and returns its index. A `RangeSource` is left open.
 * @param source - The file: bytes, a `Blob`, a `RangeSource`, or its chunks as an async iterable or a `ReadableStream`.
 * @throws ZipException if the file is damaged, EOFException if it is cut short.
 */
export async function buildGzipIndex(
  source: RangeInput | AsyncSource,
  options?: GzipIndexOptions | null,
): Promise<GzipIndex> {
  const { spacing, onProgress, signal } = options ?? {};
  if (spacing != null && !(isCount(spacing) && spacing > 0)) {
    throw new IllegalArgumentException('spacing must be a number of bytes, and at least 1');
  }
  if (onProgress != null && typeof onProgress !== 'function') throw new TypeError('onProgress must be a function');

  const indexer = new WholeFileDecoder(spacing ?? DEFAULT_SPACING);
  const pump = new SourcePump(new ChunkDecoder(indexer, {}), chunksOf(source, signal ?? undefined));
  // Closing the pump ends its wait for a source that has stalled.
  const stop = (): void => void pump.close().catch(() => {});
  signal?.addEventListener('abort', stop);
  try {
    throwIfAborted(signal);
    await decodeToEnd(pump, () => onProgress?.(indexer.fileLength, indexer.position));
    throwIfAborted(signal);
    return indexer.finish(indexer.fileLength);
  } catch (error) {
    throw pump.fail(signal?.aborted ? abortReason(signal) : error);
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

function chunksOf(source: RangeInput | AsyncSource, signal?: AbortSignal): AsyncSource {
  if (isRangeInput(source)) return readAhead(toRangeSource(source), 0, Infinity, signal);
  if (isAsyncSource(source)) return source;
  throw new TypeError(
    `Expected bytes, a Blob, a RangeSource or a stream of chunks, got ${typeName(source)}: ` +
      'for a URL or a path, await httpSource() or fileSource()',
  );
}

async function decodeToEnd(pump: SourcePump, report: () => void): Promise<void> {
  for (let step; (step = await pump.next()) !== Step.End;) {
    if (typeof step === 'object') report();
  }
  report();
}
