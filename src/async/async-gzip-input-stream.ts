import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { GzipDecoder } from '../gzip/gzip-decoder.js';
import { Gzip, type GzipHeader } from '../gzip/header.js';
import { Step } from '../inflate/format-decoder.js';
import { checkTail } from '../inflate/tail.js';
import { IllegalStateException } from '../io/exceptions.js';
import type { Given } from '../io/options.js';
import { AsyncInputStream, type AsyncInputStreamOptions } from './async-input-stream.js';
import type { AsyncSource } from './chunk-source.js';
import { SourcePump } from './source-pump.js';

/**
 * Reads gzip data from an asynchronous source: `GZIPInputStream`, with promises. One read never spans two members.
 * A member's CRC is checked after its last byte, so the data is unverified until the end has been read.
 */
export class AsyncGZIPInputStream extends AsyncInputStream {
  /** The first two bytes of a member, little-endian. */
  static readonly GZIP_MAGIC: number = Gzip.Magic;

  readonly #pump: SourcePump;
  readonly #gzip: GzipDecoder;

  /** Reads nothing yet: a bad first header fails the first call that needs it. */
  constructor(source: AsyncSource, options?: Given<AsyncInputStreamOptions> | null) {
    options ??= {};
    const tail = checkTail(options.tail);
    const gzip = new GzipDecoder(options, 0); // Like the JDK, it refuses no reserved flag.
    const pump = new SourcePump(new ChunkDecoder(gzip, options), source);
    super(pump, tail);
    this.#pump = pump;
    this.#gzip = gzip;
  }

  /** The header of the member being read, or after the end, of the last one. It reads no further than the first. */
  getHeader(): Promise<GzipHeader> {
    return this.#pump.enqueue(() => this.#readHeader());
  }

  async #readHeader(): Promise<GzipHeader> {
    while (!this.#gzip.header) await this.#pump.next();
    return this.#gzip.header;
  }

  /** The offset in the source just past the last member whose trailer was checked. */
  getBytesConsumed(): number {
    return this.#gzip.bytesConsumed;
  }

  /**
   * Skips the rest of this member, checks its trailer, and moves to the next. Gives `false` if there is none;
   * `trailingData` judges what follows. For use with `concatenated: false`.
   */
  nextMember(): Promise<boolean> {
    return this.#pump.enqueue(async () => {
      this.#pump.ensureOpen();
      const header = await this.#readHeader();
      this.#gzip.requestMember();
      while (this.#gzip.header === header) {
        if ((await this.#pump.next()) === Step.End) return false;
      }
      return true;
    });
  }

  /** Always an `IllegalStateException`: this stream does its own framing. */
  resetInflater(): void {
    throw new IllegalStateException('A gzip stream does its own framing: use nextMember()');
  }
}
