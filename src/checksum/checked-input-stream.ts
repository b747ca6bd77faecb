import { requireNonNull } from '../io/arguments.js';
import type { ByteArray } from '../io/bytes.js';
import { FilterInputStream } from '../io/filter-input-stream.js';
import { InputStream } from '../io/input-stream.js';
import type { Checksum } from './checksum.js';

/** Keeps a checksum of the bytes that are read or skipped: `java.util.zip.CheckedInputStream`. */
export class CheckedInputStream extends FilterInputStream {
  readonly #checksum: Checksum;

  /** Adds what it reads from `source` to `checksum`. */
  constructor(source: InputStream | null, checksum: Checksum) {
    super(source);
    this.#checksum = checksum;
  }

  protected override readOne(): number {
    const byte = super.readOne();
    if (byte !== -1) requireNonNull(this.#checksum).update(byte);
    return byte;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    const count = super.readRange(b, off, len);
    if (count !== -1) requireNonNull(this.#checksum).update(b, off, count);
    return count;
  }

  /** Skips by reading, so that the checksum misses nothing. */
  override skip(n: number | bigint): number {
    return InputStream.prototype.skip.call(this, n);
  }

  /** The checksum that the constructor was given. */
  getChecksum(): Checksum {
    return this.#checksum;
  }
}
