import { requireNonNull, requireOutputStream } from './arguments.js';
import { OutputStream } from './output-stream.js';

/**
 * A stream that passes what it is given to another: `java.io.FilterOutputStream`.
 * As in Java, an array goes through `writeOne` byte by byte, unless `writeRange` is overridden.
 */
export class FilterOutputStream extends OutputStream {
  /** The destination. Typed as never `null`, so that ported code needs no assertions. */
  protected out: OutputStream;
  #closed = false;

  /** `out` may be `null` if the subclass sets the field before it is used. */
  constructor(out: OutputStream | null) {
    super();
    this.out = (out == null ? out : requireOutputStream(out)) as OutputStream;
  }

  protected override writeOne(b: number): void {
    requireNonNull(this.out).write(b);
  }

  override flush(): void {
    requireNonNull(this.out).flush();
  }

  /** Flushes, and closes the destination even if that fails. A second call does nothing. */
  override close(): void {
    if (this.#closed) return;
    this.#closed = true;
    try {
      this.flush();
    } finally {
      requireNonNull(this.out).close();
    }
  }
}
