import type { AsyncInputStream } from '../../async/async-input-stream.js';
import type { ResultBytes } from '../../io/bytes.js';
import { describeCopy, openRaw } from '../package-private.js';
import { checkRawLength, describeCopyOf } from '../reading/raw-data.js';
import type { CentralRecord } from '../records/central-record.js';
import type { ZipEntry } from '../zip-entry.js';

/** An entry's data as it lies in an `AsyncZipFile`, neither decoded nor checked. `writeZipStream` copies it. */
export class AsyncRawZipData {
  readonly #record: CentralRecord;
  readonly #open: () => AsyncInputStream;

  /** @internal */
  constructor(record: CentralRecord, open: () => AsyncInputStream) {
    this.#record = record;
    this.#open = open;
  }

  /**
   * The bytes, in a new array.
   * @throws IOException if the archive is closed, or ends before they do.
   */
  async readAllBytes(): Promise<ResultBytes> {
    const bytes = await this.#open().readAllBytes();
    checkRawLength(this.#record, bytes.length);
    return bytes;
  }

  /** @internal */
  [openRaw](): AsyncInputStream {
    return this.#open();
  }

  /** @internal */
  [describeCopy](entry: ZipEntry, given: string | ZipEntry): void {
    describeCopyOf(this.#record, entry, given);
  }
}
