import { trustedSize } from '../../codec/growing-output.js';
import { truncatedDataError } from '../../inflate/errors.js';
import { Inflater } from '../../inflate/inflater.js';
import { InflaterInputStream } from '../../inflate/inflater-input-stream.js';
import { ensureOpen, outputMeter, ownsInflater } from '../../inflate/package-private.js';
import { MAX_INT, NO_BYTES, type ResultBytes } from '../../io/bytes.js';
import { IllegalStateException } from '../../io/exceptions.js';
import { jdkPadding } from '../methods/entry-decoder.js';
import { type CentralRecord, plausibleLength } from '../records/central-record.js';
import { lacksDeflatedData, whyJdkCannotRead } from '../records/entry-checks.js';
import type { ReaderSettings } from './options.js';
import { readAllExpecting, type StoredEntryStream } from './stored-entry-stream.js';

/** The stream of a deflated entry of a `ZipFile` under the JDK's rules. The inflater reads the archive's bytes where they lie. */
export class InflatingEntryStream extends InflaterInputStream {
  readonly #data: StoredEntryStream;
  readonly #record: CentralRecord;
  #isPadded = false;

  constructor(data: StoredEntryStream, record: CentralRecord, settings: ReaderSettings) {
    super(data, new Inflater(true, settings), 1, { maxOutputBytes: settings.maxOutputBytes });
    this[ownsInflater] = true;
    this.#data = data;
    this.#record = record;
  }

  protected override fill(): void {
    if (this.#isPadded) {
      const error = truncatedDataError();
      if (lacksDeflatedData(this.#record)) error.cause = whyJdkCannotRead(this.#record);
      throw error;
    }
    this.buf = this.#data.nextChunk();
    this.#isPadded = this.buf.length === 0;
    if (this.#isPadded) this.buf = jdkPadding();
    this.len = this.buf.length;
    this.inf.setInput(this.buf, 0, this.len);
  }

  override readAllBytes(): ResultBytes {
    const claimed = Math.min(Math.max(this.available(), 0), this[outputMeter].limit);
    return readAllExpecting(this, trustedSize(claimed, plausibleLength(this.#record)));
  }

  /** Lets go of the archive's bytes too. */
  override close(): void {
    super.close();
    this.buf = NO_BYTES;
    this.len = 0;
  }

  /** How much of the claimed size is left. As in Java, it is negative once the data has outrun the claim. */
  override available(): number {
    if (this.closed || this.#data.isArchiveClosed) return 0;
    return Math.min(this.#record.size - this.inf.getBytesWritten(), MAX_INT);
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
