import type { Cursor } from '../io/cursor.js';
import type { Alphabet } from './alphabets.js';
import { Entry } from './table-layout.js';

/**
 * The bits taken from the input and not used yet. It takes a byte only when it cannot go on without it, so between
 * fields it holds fewer than 8 bits, and the input's position is exact.
 */
export class BitReader {
  /** The next bits of the stream, first bit lowest. Zeros above them. */
  bits = 0;
  count = 0;
  /** A symbol whose code has been read, and whose extra bits have not arrived. */
  unfinished: number = Entry.None;

  /** Takes bytes until it holds `count` bits, at most 24. Returns false if the input runs out first. */
  need(input: Cursor, count: number): boolean {
    for (; this.count < count; this.count += 8) {
      if (input.position === input.end) return false;
      this.bits |= input.bytes[input.position++] << this.count;
    }
    return true;
  }

  /** Removes `count` bits, which it must hold. */
  take(count: number): number {
    const value = this.bits & ((1 << count) - 1);
    this.bits >>= count;
    this.count -= count;
    return value;
  }

  /**
   * Reads a symbol and its extra bits, and returns its entry with those added to the value.
   * Returns `Entry.None` if the input runs out: call it again with more.
   */
  readSymbol(input: Cursor, table: Int32Array, { start, rootBits }: Alphabet): number {
    let entry = this.unfinished;
    while (entry === Entry.None) {
      // Missing bits read as zeros. If the code found is no longer than the real bits, the zeros played no part.
      let found = table[start + (this.bits & ((1 << rootBits) - 1))];
      if (found & Entry.Link) {
        found = table[(found >> Entry.ValueShift) + ((this.bits >> rootBits) & ((1 << found) - 1))];
      }
      const codeLength = (found >> Entry.CodeLengthShift) & Entry.BitCountMask;
      if (codeLength <= this.count) {
        this.take(codeLength);
        entry = found - codeLength;
      } else if (!this.need(input, this.count + 1)) {
        return Entry.None;
      }
    }
    const extraBits = entry & Entry.BitCountMask;
    const arrived = this.need(input, extraBits);
    this.unfinished = arrived ? Entry.None : entry;
    return arrived ? entry + (this.take(extraBits) << Entry.ValueShift) : Entry.None;
  }
}
