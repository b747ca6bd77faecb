import { checkBytes, checkDispatchDepth, checkRange } from './arguments.js';
import type { ByteArray } from './bytes.js';
import { dispose, requireOpen } from './closeable.js';

/** The key of a method that throws if a stream takes no more bytes, for those that in Java say so before all else. */
export const checkWritable: unique symbol = /* @__PURE__ */ Symbol();

/**
 * A sink for bytes: `java.io.OutputStream`.
 * A subclass overrides {@link writeOne}, {@link writeRange} or both; each defaults to the other.
 */
export abstract class OutputStream {
  #depth = 0;

  /** A stream that discards what it is given. */
  static nullOutputStream(): OutputStream {
    return new NullOutputStream();
  }

  /** Writes the low 8 bits of a number, or all of an array. */
  write(b: number | ByteArray): void;
  /** Writes `b[off, off + len)`. */
  write(b: ByteArray, off: number, len: number): void;
  write(b: number | ByteArray, off?: number, len?: number): void {
    const whole = off === undefined && len === undefined;
    checkDispatchDepth(this.#depth, 'write');
    this.#depth += 1;
    try {
      if (whole && typeof b === 'number') return this.writeOne(b);
      if (!whole && b == null) this[checkWritable]?.();
      checkBytes(b);
      return whole ? this.writeRange(b, 0, b.length) : this.writeRange(b, off as number, len as number);
    } finally {
      this.#depth -= 1;
    }
  }

  /** @internal */
  [checkWritable]?(): void;

  /** Java's `write(int)`, for overriding. */
  protected writeOne(b: number): void {
    this.write(Uint8Array.of(b), 0, 1);
  }

  /** Java's `write(b, off, len)`, for overriding. The range has not been checked yet. */
  protected writeRange(b: ByteArray, off: number, len: number): void {
    checkRange(b, off, len);
    for (let i = 0; i < len; i++) this.write(b[off + i]);
  }

  /** Passes on whatever is buffered. */
  flush(): void {}

  /** Frees what the stream holds. */
  close(): void {}

  /** Closes the stream at the end of a `using` block. */
  [dispose](): void {
    this.close();
  }
}

class NullOutputStream extends OutputStream {
  #isOpen = true;

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    checkRange(b, off, len);
    requireOpen(this.#isOpen);
  }

  override close(): void {
    this.#isOpen = false;
  }
}
