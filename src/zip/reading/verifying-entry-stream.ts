import { CRC32 } from '../../checksum/crc32.js';
import type { ByteArray, ResultBytes } from '../../io/bytes.js';
import { InputStream } from '../../io/input-stream.js';
import type { CentralRecord } from '../records/central-record.js';
import { verifyEntry } from '../records/entry-checks.js';

/** Under the JDK's rules, checks an entry's size and CRC at its end. Skipped bytes are read, so that they are checked too. */
export class VerifyingEntryStream extends InputStream {
  readonly #data: InputStream;
  readonly #record: CentralRecord;
  readonly #crc = new CRC32();
  #size = 0;

  constructor(data: InputStream, record: CentralRecord) {
    super();
    this.#data = data;
    this.#record = record;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    const count = this.#data.read(b, off, len);
    if (count === -1) this.#check();
    else this.#add(b, off, count);
    return count;
  }

  override readAllBytes(): ResultBytes {
    const bytes = this.#data.readAllBytes();
    this.#add(bytes, 0, bytes.length);
    this.#check();
    return bytes;
  }

  #add(b: ByteArray, off: number, len: number): void {
    this.#crc.update(b, off, len);
    this.#size += len;
  }

  #check(): void {
    verifyEntry(this.#record, this.#size, this.#crc.getValue());
  }

  override available(): number {
    return this.#data.available();
  }

  override close(): void {
    this.#data.close();
  }
}
