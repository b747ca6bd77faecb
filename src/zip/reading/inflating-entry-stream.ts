import { truncatedDataError } from '../../inflate/errors.js';
import { Inflater } from '../../inflate/inflater.js';
import { InflaterInputStream } from '../../inflate/inflater-input-stream.js';
import { ensureOpen, outputMeter, ownsInflater } from '../../inflate/package-private.js';
import { MAX_INT } from '../../io/bytes.js';
import { IllegalStateException } from '../../io/exceptions.js';
import type { StoredEntryStream } from './stored-entry-stream.js';
import type { Settings } from './options.js';
import { readAllExpecting } from './read-all.js';

/** A claimed size is trusted up to this many times the compressed one, as gzip's ISIZE is. */
const PLAUSIBLE_RATIO = 32;

/** The stream of a deflated entry of a `ZipFile`. The inflater reads the archive's bytes where they lie. */
export class InflatingEntryStream extends InflaterInputStream {
  readonly #data: StoredEntryStream;
  readonly #size: number;
  #isPadded = false;

  constructor(data: StoredEntryStream, size: number, settings: Settings) {
    super(data, new Inflater(true, settings), 1, { maxOutputBytes: settings.maxOutputBytes });
    this[ownsInflater] = true;
    this.#data = data;
    this.#size = size;
  }

  protected override fill(): void {
    if (this.#isPadded) throw truncatedDataError();
    this.buf = this.#data.nextChunk();
    // The JDK adds a zero byte, which old versions of zlib needed, and so accepts data that lacks its last one.
    this.#isPadded = this.buf.length === 0;
    if (this.#isPadded) this.buf = new Uint8Array(1);
    this.len = this.buf.length;
    this.inf.setInput(this.buf, 0, this.len);
  }

  override readAllBytes(): Uint8Array {
    const plausible = PLAUSIBLE_RATIO * (this.#data.plausibleLength + this.inf.getRemaining());
    return readAllExpecting(this, Math.min(Math.max(this.available(), 0), plausible, this[outputMeter].limit));
  }

  /** How much of the claimed size is left. As in Java, it is negative once the data has outrun the claim. */
  override available(): number {
    if (this.closed || this.#data.isArchiveClosed) return 0;
    return Math.min(this.#size - this.inf.getBytesWritten(), MAX_INT);
  }

  override resetInflater(): void {
    throw new IllegalStateException('A zip entry is one compressed stream');
  }

  /** Closing the archive closes its streams. They find out here, so that it need not keep them alive in a list. */
  override [ensureOpen](): void {
    if (this.#data.isArchiveClosed) this.close();
    super[ensureOpen]();
  }
}
