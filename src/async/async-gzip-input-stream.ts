import { bytesLookedAt, type GzipFraming } from '../gzip/framing.js';
import { GzipUnpacker } from '../gzip/gzip-decoder.js';
import { Gzip, type GzipHeader } from '../gzip/header.js';
import { checkTail } from '../inflate/options.js';
import { Step } from '../inflate/format-decoder.js';
import { concatenate } from '../io/bytes.js';
import { IllegalStateException } from '../io/exceptions.js';
import { AsyncInputStream, type AsyncInputStreamOptions } from './async-input-stream.js';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import type { AsyncSource } from './chunk-source.js';
import { SourceDecoder } from './source-pump.js';

/**
 * Reads gzip data from an asynchronous source: `GZIPInputStream`, with promises. One read never spans two members.
 * A member's CRC is checked after its last byte, so the data is unverified until the end has been read.
 */
export class AsyncGZIPInputStream extends AsyncInputStream {
  /** The first two bytes of a member, little-endian. */
  static readonly GZIP_MAGIC: number = Gzip.Magic;

  readonly #source: SourceDecoder;
  readonly #framing: GzipFraming;
  readonly #concatenated: boolean;
  /** The last member after which {@link nextMember} has told the framing to look for another. */
  #lookedPast: GzipHeader | undefined;

  /** Reads nothing yet: a bad first header fails the first call that needs it. */
  constructor(source: AsyncSource, options: AsyncInputStreamOptions = {}) {
    const tail = checkTail(options.tail);
    const unpacker = new GzipUnpacker(options);
    const sourceDecoder = new SourceDecoder(new ChunkDecoder(unpacker, options.maxOutputBytes), source);
    super(sourceDecoder, tail);
    this.#source = sourceDecoder;
    this.#framing = unpacker.framing;
    this.#concatenated = options.concatenated ?? true;
  }

  /** The header of the member being read, or after the end, of the last one. It reads no further than the first. */
  getHeader(): Promise<GzipHeader> {
    return this.#source.inTurn(() => this.#readHeader());
  }

  async #readHeader(): Promise<GzipHeader> {
    while (!this.#framing.header) await this.#source.next();
    return this.#framing.header;
  }

  /** The offset in the source just past the last member whose trailer was checked. */
  getBytesConsumed(): number {
    return this.#framing.bytesConsumed;
  }

  /**
   * Skips the rest of this member, checks its trailer, and moves to the next. Gives `false` if there is none;
   * `trailingData` judges what follows. For use with `concatenated: false`.
   */
  nextMember(): Promise<boolean> {
    return this.#source.inTurn(async () => {
      this.#source.ensureOpen();
      const framing = this.#framing;
      const header = await this.#readHeader();
      while (framing.header === header) {
        const isPastTrailer = framing.bytesConsumed > header.offset;
        if (isPastTrailer && !this.#concatenated && this.#lookedPast !== header) {
          this.#lookedPast = header;
          if (!framing.failure) framing.proceed(true);
        }
        if ((await this.#source.next()) === Step.End) return false;
      }
      return true;
    });
  }

  /** Exact unless what follows starts with the gzip magic and is damaged. */
  override remainingInput(): Uint8Array {
    return concatenate([bytesLookedAt(this.#framing), this.#source.decoder.unreadInput]);
  }

  /** Always an `IllegalStateException`: this stream does its own framing. */
  resetInflater(): void {
    throw new IllegalStateException('A gzip stream does its own framing: use nextMember()');
  }
}
