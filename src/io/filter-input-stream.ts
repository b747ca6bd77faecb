import { requireInputStream, requireNonNull, toLong } from './arguments.js';
import type { ByteArray } from './bytes.js';
import { InputStream } from './input-stream.js';

/** A stream that passes every call to another: `java.io.FilterInputStream`. */
export class FilterInputStream extends InputStream {
  /** The source. Typed as never `null`, so that ported code needs no assertions. */
  protected in: InputStream;

  /** `source` may be `null` if the subclass sets `in` before it is used. */
  constructor(source: InputStream | null) {
    super();
    this.in = (source == null ? source : requireInputStream(source)) as InputStream;
  }

  protected override readOne(): number {
    return requireNonNull(this.in).read();
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    return requireNonNull(this.in).read(b, off, len);
  }

  override skip(n: number | bigint): number {
    return requireNonNull(this.in).skip(toLong(n));
  }

  override available(): number {
    return requireNonNull(this.in).available();
  }

  override close(): void {
    requireNonNull(this.in).close();
  }

  override mark(readlimit: number): void {
    requireNonNull(this.in).mark(readlimit);
  }

  override reset(): void {
    requireNonNull(this.in).reset();
  }

  override markSupported(): boolean {
    return requireNonNull(this.in).markSupported();
  }
}
