import { checkDispatchDepth, checkRange, isCount, requireNonNull, skipCount, toLong } from '../arguments.js';
import { dispose, requireOpen } from '../closeable.js';
import {
  checkChars,
  copyChars,
  joinText,
  lengthOfWholeCharacters,
  PIECE_LENGTH,
  standalone,
  stringOf,
} from './chars.js';
import { IllegalArgumentException, IOException } from '../exceptions.js';

/** The key of a method that only this folder's readers call. */
export const readText = /* @__PURE__ */ Symbol('readText');

/**
 * A source of UTF-16 code units: `java.io.Reader`. A `char` is a number, and a `char[]` a `Uint16Array`.
 * A subclass overrides {@link readOne}, {@link readRange} or both; each defaults to the other.
 */
export abstract class Reader {
  /** What Java synchronises on. Nothing here uses it. */
  protected lock: object;
  #depth = 0;
  #scratch: Uint16Array | undefined;

  /** `lock` is this reader by default. */
  constructor(lock?: object) {
    this.lock = lock === undefined ? this : requireNonNull(lock);
  }

  /** A reader that is at its end from the start. */
  static nullReader(): Reader {
    return new NullReader();
  }

  /** A reader of a string, with `mark` and `reset`. It stands in for Java's `StringReader` too. */
  static of(text: string): Reader {
    return new TextReader(String(requireNonNull(text)));
  }

  /** Reads one code unit, or returns -1 at the end. */
  read(): number;
  /** Reads up to `cbuf.length` code units, and returns how many, or -1 at the end. */
  read(cbuf: Uint16Array): number;
  /** Reads up to `len` code units into `cbuf` at `off`, and returns how many, or -1 at the end. */
  read(cbuf: Uint16Array, off: number, len: number): number;
  read(cbuf?: Uint16Array, off?: number, len?: number): number {
    const whole = off === undefined && len === undefined;
    checkDispatchDepth(this.#depth, 'read');
    this.#depth += 1;
    try {
      if (whole && cbuf === undefined) return this.readOne();
      checkChars(cbuf);
      return whole ? this.readRange(cbuf, 0, cbuf.length) : this.readRange(cbuf, off as number, len as number);
    } finally {
      this.#depth -= 1;
    }
  }

  /** Java's `read()`, for overriding. */
  protected readOne(): number {
    const one = new Uint16Array(1);
    let count = 0;
    while (count === 0) count = this.read(one, 0, 1);
    return count < 0 ? -1 : one[0];
  }

  /** Java's `read(cbuf, off, len)`, for overriding. The range has not been checked yet. */
  protected readRange(cbuf: Uint16Array, off: number, len: number): number {
    checkRange(cbuf, off, len);
    for (let count = 0; count < len; count++) {
      const unit = this.read();
      if (unit === -1) return count || -1;
      cbuf[off + count] = unit;
    }
    return len;
  }

  /**
   * Reads from 1 to `max` code units as a string, or returns `''` at the end.
   * @internal
   */
  [readText](max: number): string {
    if (!this.#scratch || this.#scratch.length < max) this.#scratch = new Uint16Array(max);
    const scratch = this.#scratch;
    let count = 0;
    while (count === 0) count = this.read(scratch, 0, max);
    return count < 0 ? '' : stringOf(scratch.subarray(0, count));
  }

  /** Reads to the end. */
  readAllAsString(): string {
    let text = '';
    this.transferTo({ write: (piece) => (text = joinText(text, piece)) });
    return text;
  }

  /** Reads to the end, and returns the lines without their LF, CR or CRLF. */
  readAllLines(): string[] {
    const lines = this.readAllAsString().split(/\r\n?|\n/);
    if (lines.at(-1) === '') lines.pop();
    return lines.map(standalone);
  }

  /**
   * Writes the rest of the text to a `Writer`, or anything else that takes strings, and returns its length.
   * No piece ends inside a surrogate pair, so `out` may encode each on its own.
   */
  transferTo(out: { write(text: string): unknown }): number {
    requireNonNull(out, 'out');
    let total = 0;
    let held = '';
    for (let piece; (piece = this[readText](PIECE_LENGTH)) !== ''; total += piece.length) {
      const text = held + piece;
      const length = lengthOfWholeCharacters(text);
      held = text.slice(length);
      if (length > 0) out.write(text.slice(0, length));
    }
    if (held !== '') out.write(held);
    return total;
  }

  /** Skips `n` code units, or fewer if the text ends first, and returns how many. */
  skip(n: number | bigint): number {
    const wanted = checkedSkipCount(n);
    let skipped = 0;
    while (skipped < wanted) {
      const { length } = this[readText](Math.min(wanted - skipped, PIECE_LENGTH));
      if (length === 0) break;
      skipped += length;
    }
    return skipped;
  }

  /** Whether the next read is sure not to wait. */
  ready(): boolean {
    return false;
  }

  /** Whether {@link mark} and {@link reset} work. */
  markSupported(): boolean {
    return false;
  }

  /** Remembers this place for {@link reset}, for at least `readAheadLimit` code units. */
  mark(_readAheadLimit: number): void {
    throw new IOException('mark() not supported');
  }

  /** Goes back to the mark. */
  reset(): void {
    throw new IOException('reset() not supported');
  }

  /** Frees what the reader holds. */
  close(): void {}

  /** Closes the reader at the end of a `using` block. */
  [dispose](): void {
    this.close();
  }
}

export function checkedSkipCount(n: number | bigint): number {
  const count = skipCount(n);
  if (count < 0) throw new IllegalArgumentException('skip value is negative');
  return count;
}

export function checkReadAheadLimit(limit: number): void {
  if (!isCount(limit)) throw new IllegalArgumentException('Read-ahead limit < 0');
}

class NullReader extends Reader {
  #isOpen = true;

  protected override readRange(cbuf: Uint16Array, off: number, len: number): number {
    checkRange(cbuf, off, len);
    requireOpen(this.#isOpen);
    return len === 0 ? 0 : -1;
  }

  override skip(): number {
    requireOpen(this.#isOpen);
    return 0;
  }

  override ready(): boolean {
    requireOpen(this.#isOpen);
    return false;
  }

  override close(): void {
    this.#isOpen = false;
  }
}

class TextReader extends Reader {
  #text: string | null;
  #position = 0;
  #mark = 0;

  constructor(text: string) {
    super();
    this.#text = text;
  }

  protected override readOne(): number {
    const text = requireOpen(this.#text);
    if (this.#position >= text.length) return -1;
    this.#position += 1;
    return text.charCodeAt(this.#position - 1);
  }

  protected override readRange(cbuf: Uint16Array, off: number, len: number): number {
    const text = requireOpen(this.#text);
    checkRange(cbuf, off, len);
    if (len === 0) return 0;
    const count = Math.min(len, text.length - this.#position);
    copyChars(text, this.#position, cbuf, off, count);
    this.#position += count;
    return count || -1;
  }

  /** A negative `n` goes back, but as in Java not once the end is reached. */
  override skip(n: number | bigint): number {
    const wanted = toLong(n);
    const left = requireOpen(this.#text).length - this.#position;
    if (left === 0 || skipCount(Math.abs(wanted)) < 0) return 0;
    const count = Math.max(Math.min(wanted, left), 0 - this.#position);
    this.#position += count;
    return count;
  }

  override ready(): boolean {
    requireOpen(this.#text);
    return true;
  }

  override markSupported(): boolean {
    return true;
  }

  override mark(readAheadLimit: number): void {
    checkReadAheadLimit(readAheadLimit);
    requireOpen(this.#text);
    this.#mark = this.#position;
  }

  override reset(): void {
    requireOpen(this.#text);
    this.#position = this.#mark;
  }

  override close(): void {
    this.#text = null;
  }
}
