import { checkAttached } from '../../io/arguments.js';
import { copyBytes, type Cursor, NO_BYTES, viewOf } from '../../io/bytes.js';

/** The input that may still be needed, by its offsets in the whole. */
export class InputQueue {
  /** The offset just past what it holds. */
  end = 0;
  /** Whether no more will come. */
  isComplete = false;
  /** What lies before this offset may be dropped. */
  keepFrom = 0;
  #bytes: Uint8Array = NO_BYTES;
  #start = 0;

  /** Copies input in, up to the offset `wantedEnd`. Input that comes all at once is not copied. */
  take(input: Cursor, wantedEnd: number, isLastInput: boolean): void {
    const left = input.end - input.position;
    const isWhole = isLastInput && this.end === 0;
    const count = isWhole ? left : Math.max(Math.min(left, wantedEnd - this.end), 0);
    if (isWhole) {
      this.#bytes = viewOf(input.bytes, input.position, left);
    } else if (count > 0) {
      if (this.end + count > this.#start + this.#bytes.length) this.#makeRoom(count);
      copyBytes(input.bytes, input.position, this.#bytes, this.end - this.#start, count);
    }
    input.position += count;
    this.end += count;
    this.isComplete = isLastInput && count === left;
  }

  /** The bytes that it has of `[from, to)`. They are good until the next {@link take}. */
  view(from: number, to = this.end): Uint8Array {
    checkAttached(this.#bytes, this.end - this.#start);
    return this.#bytes.subarray(from - this.#start, Math.min(to, this.end) - this.#start);
  }

  #makeRoom(count: number): void {
    const kept = this.view(Math.max(this.keepFrom, this.#start));
    if (2 * kept.length + count > this.#bytes.length) this.#bytes = new Uint8Array(3 * kept.length + count);
    this.#bytes.set(kept);
    this.#start = this.end - kept.length;
  }
}
