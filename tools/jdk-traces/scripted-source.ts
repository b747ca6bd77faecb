import { type ByteArray, InputStream, IOException } from 'jinflate';

/**
 * An awkward source, the twin of java/ScriptedSource.java. Its `available()` is always 0. What it does depends only on
 * its position, so it treats alike two readers that ask in different ways.
 */
export class ScriptedSource extends InputStream {
  position = 0;
  closeCount = 0;
  #stalledAt = -1;

  /**
   * @param period No read crosses a multiple of this.
   * @param stalls Whether the first bulk read at each such multiple returns 0.
   * @param failAt The position at which one read throws, or -1.
   */
  constructor(
    readonly data: Uint8Array,
    readonly period = Infinity,
    readonly stalls = false,
    public failAt = -1,
  ) {
    super();
  }

  protected override readOne(): number {
    this.#failIfDue();
    return this.position < this.data.length ? this.data[this.position++] : -1;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    const { data, position, period } = this;
    this.#failIfDue();
    if (position === data.length) return -1;
    if (this.stalls && position % period === 0 && this.#stalledAt !== position) {
      this.#stalledAt = position;
      return 0;
    }
    const stop = this.failAt > position ? Math.min(this.failAt, data.length) : data.length;
    const count = Math.min(len, period - (position % period), stop - position);
    for (let i = 0; i < count; i++) b[off + i] = data[this.position++];
    return count;
  }

  override close(): void {
    this.closeCount++;
  }

  #failIfDue(): void {
    if (this.position !== this.failAt) return;
    this.failAt = -1;
    throw new IOException('source failed');
  }
}
