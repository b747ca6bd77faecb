import { type AsyncSource, type ChunkSource, isAsyncSource, openSource } from '../../async/chunk-source.js';
import type { PlainData } from '../../codec/compress-options.js';
import { TextChunks } from '../../codec/text-chunks.js';
import { IllegalStateException } from '../../io/exceptions.js';
import type { AsyncZipInputStream } from '../async/async-zip-input-stream.js';

/** An `AsyncZipInputStream` ends with each entry, and has data again once it has moved to the next. */
function isInNextEntry(stream: AsyncSource): boolean {
  return 'getNextEntry' in stream && (stream as AsyncZipInputStream).available() > 0;
}

/**
 * The streams that an archive is being made from. Each is opened as soon as it is seen: a Node stream may start to
 * flow, and it or a promise ends the process if it fails before anyone listens. If the archive is given up, they are
 * all cancelled.
 */
export class OpenSources {
  private readonly open = new Map<unknown, ChunkSource>();
  private readonly seen = new WeakSet<object>();
  /** The source whose next chunk is awaited. */
  private pending: ChunkSource | undefined;
  private cancellation: { reason: unknown } | undefined;

  /** Takes charge of a stream, or of a promise of one. Other values need no care. */
  add(value: unknown): void {
    if (isAsyncSource(value)) {
      if (this.open.has(value) || (this.seen.has(value) && !isInNextEntry(value))) return;
      this.open.set(value, openSource(value));
      this.seen.add(value);
      if (this.cancellation) this.cancel(this.cancellation.reason);
    } else if (typeof Object(value).then === 'function') {
      // Its failure is reported when its entry is reached.
      Promise.resolve(value)
        .then((result) => this.add(result))
        .catch(() => {});
    }
  }

  /** A stream's chunks of text or bytes, as bytes. */
  readBytes(stream: AsyncSource): AsyncGenerator<Uint8Array> {
    return this.read(stream, new TextChunks()) as AsyncGenerator<Uint8Array>;
  }

  /** Whatever a stream gives. One that has been used up is refused, since it would pass for an empty one. */
  async *read(stream: AsyncSource, text?: TextChunks): AsyncGenerator<unknown> {
    this.add(stream);
    const source = this.open.get(stream);
    if (!source) throw new IllegalStateException('A stream can be the data of only one entry');
    if (source.wasSpent) throw new IllegalStateException('A stream had been read to its end before it was handed over');
    for (;;) {
      this.pending = source;
      const { done, value } = await source.next();
      this.pending = undefined;
      if (done) break;
      yield text ? text.encode(value as PlainData) : value;
    }
    source.release();
    this.open.delete(stream);
    const rest = text?.end();
    if (rest?.length) yield rest;
  }

  /** It does not wait, and ignores failures: there is a reason to report already. */
  cancel(reason: unknown): void {
    this.cancellation = { reason };
    for (const source of this.open.values()) source.cancel(reason, source === this.pending).catch(() => {});
    this.open.clear();
  }
}
