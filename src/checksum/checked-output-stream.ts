import { requireNonNull } from '../io/arguments.js';
import type { ByteArray } from '../io/bytes.js';
import { FilterOutputStream } from '../io/filter-output-stream.js';
import type { OutputStream } from '../io/output-stream.js';
import type { Checksum } from './checksum.js';

/** Keeps a checksum of the bytes that are written: `java.util.zip.CheckedOutputStream`. */
export class CheckedOutputStream extends FilterOutputStream {
  readonly #checksum: Checksum;

  /** Adds what it writes to `out` to `checksum`. A write that fails is not added. */
  constructor(out: OutputStream | null, checksum: Checksum) {
    super(out);
    this.#checksum = checksum;
  }

  protected override writeOne(b: number): void {
    super.writeOne(b);
    requireNonNull(this.#checksum).update(b);
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    requireNonNull(this.out).write(b, off, len);
    requireNonNull(this.#checksum).update(b, off, len);
  }

  /** The checksum that the constructor was given. */
  getChecksum(): Checksum {
    return this.#checksum;
  }
}
