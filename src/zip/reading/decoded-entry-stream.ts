import { trustedSize } from '../../codec/growing-output.js';
import { OutputMeter } from '../../inflate/output-meter.js';
import { checkRange } from '../../io/arguments.js';
import { type ByteArray, MAX_INT, type ResultBytes } from '../../io/bytes.js';
import { IOException } from '../../io/exceptions.js';
import { InputStream } from '../../io/input-stream.js';
import { ListedEntryDecoder } from '../methods/entry-decoder.js';
import { type CentralRecord, plausibleLength } from '../records/central-record.js';
import { EntryPump } from './entry-pump.js';
import type { ReaderSettings } from './options.js';
import { readAllExpecting, type StoredEntryStream } from './stored-entry-stream.js';

/** The stream of an entry of a `ZipFile` under the unzip rules. It decodes the archive's bytes where they lie. */
export class DecodedEntryStream extends InputStream {
  readonly #raw: StoredEntryStream;
  readonly #record: CentralRecord;
  readonly #limit: number;
  /** `null` once it is closed. */
  #pump: EntryPump | null;

  constructor(raw: StoredEntryStream, record: CentralRecord, { verifyCrc, maxOutputBytes, tail }: ReaderSettings) {
    super();
    this.#raw = raw;
    this.#record = record;
    this.#limit = maxOutputBytes;
    const decoder = new ListedEntryDecoder(record, verifyCrc);
    this.#pump = new EntryPump(decoder, new OutputMeter(maxOutputBytes), tail, (input) => {
      input.moveTo(raw.nextChunk());
      return input.end > 0;
    });
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    if (this.#raw.isArchiveClosed) this.close();
    if (this.#pump === null) throw new IOException('Stream closed');
    checkRange(b, off, len);
    return len === 0 ? 0 : this.#pump.read(b, off, len);
  }

  override readAllBytes(): ResultBytes {
    return readAllExpecting(this, trustedSize(Math.min(this.available(), this.#limit), plausibleLength(this.#record)));
  }

  /** How much of the claimed size is left. */
  override available(): number {
    if (this.#pump === null || this.#raw.isArchiveClosed) return 0;
    return Math.min(Math.max(this.#record.size - this.#pump.position, 0), MAX_INT);
  }

  override close(): void {
    this.#pump = null;
  }
}
