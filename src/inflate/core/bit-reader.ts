import { copyBytes, type Cursor } from '../../io/bytes.js';
import type { Alphabet } from './alphabets.js';
import { Entry } from './table-layout.js';
import { Layout } from './workspace.js';

/**
 * Reads a copy of the input, first bit lowest. Reading past its end is harmless and gives rubbish, so a step
 * need not look before each field: it asks afterwards whether `position` has passed `end`, and if so is undone.
 */
export class BitReader {
  /** In bits, from the start of the copy. */
  position = 0;
  end = 0;

  /** Both are views of one block of memory, of which the reader uses the first `Layout.InputEnd` bytes. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly words: DataView,
  ) {}

  /** Copies in up to `wanted` more bytes. */
  load(input: Cursor, wanted: number): void {
    const count = Math.min(wanted, Layout.InputPiece, input.end - input.position);
    copyBytes(input.bytes, input.position, this.bytes, this.end >> 3, count);
    input.position += count;
    this.end += 8 * count;
  }

  /** Gives back the whole bytes that have not been read, so that the input's position is exact, as far as `start`. */
  unload(input: Cursor, start: number): void {
    const count = Math.min((this.end - this.position) >> 3, input.position - start);
    input.position -= count;
    this.end -= 8 * count;
  }

  /** Moves what has not been read to the front, to make space for the next piece. */
  compact(): void {
    const shift = this.position >> 3;
    this.position -= 8 * shift;
    this.end -= 8 * shift;
    for (let i = 0; i < this.end >> 3; i++) this.bytes[i] = this.bytes[i + shift];
  }

  /** Reads up to 16 bits. */
  take(count: number): number {
    const value = this.peek() & ~(-1 << count);
    this.position += count;
    return value;
  }

  /** Reads a symbol and its extra bits, and returns its table entry with those added to the value. Of a pair of literals it reads the first. */
  readSymbol({ table, start, rootBits }: Alphabet): number {
    const bits = this.peek();
    let entry = table[start + (bits & ~(-1 << rootBits))];
    if (entry & Entry.Link)
      entry = table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))];
    const codeLength = (entry >> Entry.CodeLengthShift) & Entry.BitCountMask;
    this.position += codeLength;
    if (entry & Entry.Literal) return entry;
    return entry + (this.take((entry & Entry.BitCountMask) - codeLength) << Entry.ValueShift);
  }

  /** The low 25 bits are the next of the stream. */
  private peek(): number {
    return this.words.getInt32(this.position >> 3, true) >> (this.position & 7);
  }
}
