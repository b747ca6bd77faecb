import { checkDispatchDepth, checkRange, isCount, requireNonNull } from '../arguments.js';
import { dispose, requireOpen } from '../closeable.js';
import { IndexOutOfBoundsException } from '../exceptions.js';
import { checkChars, checkString, copyChars } from './chars.js';

/**
 * A sink for UTF-16 code units: `java.io.Writer`. A `char` is a number, and a `char[]` a `Uint16Array`.
 * A subclass overrides {@link writeOne}, {@link writeRange} or both; each defaults to the other.
 */
export abstract class Writer {
  /** What Java synchronises on. Nothing here uses it. */
  protected lock: object;
  #depth = 0;

  /** `lock` is this writer by default. */
  constructor(lock?: object) {
    this.lock = lock === undefined ? this : requireNonNull(lock);
  }

  /** A writer that discards what it is given. */
  static nullWriter(): Writer {
    return new NullWriter();
  }

  /** Writes the low 16 bits of a number, or all of a string or an array. */
  write(text: number | string | Uint16Array): void;
  /** Writes `len` code units from `off`. */
  write(text: string | Uint16Array, off: number, len: number): void;
  write(text: number | string | Uint16Array, off?: number, len?: number): void {
    const whole = off === undefined && len === undefined;
    checkDispatchDepth(this.#depth, 'write');
    this.#depth += 1;
    try {
      if (whole && typeof text === 'number') return this.writeOne(text);
      if (typeof text !== 'string') checkChars(text);
      const start = whole ? 0 : (off as number);
      const length = whole ? text.length : (len as number);
      return typeof text === 'string' ? this.writeString(text, start, length) : this.writeRange(text, start, length);
    } finally {
      this.#depth -= 1;
    }
  }

  /** Java's `write(int)`, for overriding. */
  protected writeOne(c: number): void {
    this.write(Uint16Array.of(c), 0, 1);
  }

  /** Java's `write(cbuf, off, len)`, for overriding. The range has not been checked yet. */
  protected writeRange(cbuf: Uint16Array, off: number, len: number): void {
    checkRange(cbuf, off, len);
    for (let i = 0; i < len; i++) this.write(cbuf[off + i]);
  }

  /** Java's `write(str, off, len)`, for overriding. The range has not been checked yet. */
  protected writeString(str: string, off: number, len: number): void {
    checkSubstring(str, off, off + len);
    const cbuf = new Uint16Array(len);
    copyChars(str, off, cbuf, 0, len);
    this.write(cbuf, 0, len);
  }

  /** Writes a code unit or a string, and returns this writer. As in Java, `null` is written as the word. */
  append(text: number | string | null): this;
  /** Writes `text[start, end)`, and returns this writer. */
  append(text: string | null, start: number, end: number): this;
  append(text: number | string | null, start?: number, end?: number): this {
    text ??= 'null';
    if (start !== undefined || end !== undefined) {
      checkString(text);
      checkSubstring(text, start as number, end as number);
      text = text.slice(start, end);
    }
    this.write(text);
    return this;
  }

  /** Passes on whatever is buffered. */
  flush(): void {}

  /** Frees what the writer holds. */
  close(): void {}

  /** Closes the writer at the end of a `using` block. */
  [dispose](): void {
    this.close();
  }
}

/** Rejects a range that does not lie inside a string, with the JDK's message. */
export function checkSubstring(text: string, start: number, end: number): void {
  if (!isCount(start) || !isCount(end) || start > end || end > text.length) {
    throw new IndexOutOfBoundsException(`Range [${start}, ${end}) out of bounds for length ${text.length}`);
  }
}

class NullWriter extends Writer {
  #isOpen = true;

  protected override writeRange(cbuf: Uint16Array | string, off: number, len: number): void {
    checkRange(cbuf, off, len);
    this.flush();
  }

  protected override writeString(str: string, off: number, len: number): void {
    this.writeRange(str, off, len);
  }

  override append(text: number | string | null, start?: number, end?: number): this {
    this.flush();
    return text === null ? this : super.append(text as string, start as number, end as number);
  }

  override flush(): void {
    requireOpen(this.#isOpen);
  }

  override close(): void {
    this.#isOpen = false;
  }
}
