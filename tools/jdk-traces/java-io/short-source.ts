import { type ByteArray, ByteArrayInputStream } from 'jinflate';
import { checkRange } from '../../../src/io/arguments.js';

/** Gives at most `chunk` bytes a read, and has nothing available if that is odd. Counts its closes. */
export class ShortSource extends ByteArrayInputStream {
  closes = 0;

  constructor(
    data: ByteArray,
    private readonly chunk: number,
  ) {
    super(data);
  }

  get position(): number {
    return this.pos;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    checkRange(b, off, len);
    return super.readRange(b, off, Math.min(len, this.chunk));
  }

  override available(): number {
    return this.chunk % 2 === 1 ? 0 : super.available();
  }

  override close(): void {
    this.closes++;
  }
}
