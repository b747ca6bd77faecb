import { checkRange, checkBufferSize, requireNonNull } from '../arguments.js';
import { requireOpen } from '../closeable.js';
import { CARRIAGE_RETURN, copyChars, joinText, LINE_FEED, PIECE_LENGTH, standalone } from './chars.js';
import { IOException } from '../exceptions.js';
import { checkedSkipCount, checkReadAheadLimit, Reader, readText } from './reader.js';

/** Global only for `lastIndex`, which is set before each search. */
const LINE_END = /[\n\r]/g;

/** A mark's limit is often just a very large number, which must not decide an allocation. */
const MAX_REFILL_LENGTH = 65536;

/** About the most that a short line keeps alive. */
const MIN_COPY_LENGTH = 256;

interface Mark {
  /** The text from the mark to the start of the buffer, once the buffer has moved on. */
  passed: string;
  /** Where the text after the mark starts in the buffer. */
  position: number;
  readonly limit: number;
  readonly afterCarriageReturn: boolean;
}

/** Reads text in large pieces, and adds lines, `mark` and `reset`: `java.io.BufferedReader`. */
export class BufferedReader extends Reader {
  #source: Reader | null;
  /** The buffer's capacity, which grows to a mark's limit. It decides how far past that limit a mark lasts. */
  #size: number;
  /** The buffer, unread from `#position` on. It is a string, so that the engine searches and copies it. */
  #text = '';
  #position = 0;
  /** A part of the buffer, from `#copyStart` on, that lines are cut from. */
  #copy = '';
  #copyStart = 0;
  /** A line ended in CR. Looking for its LF at once could wait for input, so the next read passes over it. */
  #afterCarriageReturn = false;
  #mark: Mark | null = null;
  #wasMarked = false;

  /** `size` is how many characters it asks of `source` at a time. */
  constructor(source: Reader, size = PIECE_LENGTH) {
    super(requireNonNull(source));
    if (!(source instanceof Reader)) throw new TypeError('Expected a Reader: wrap a stream in an InputStreamReader');
    checkBufferSize(size, 'Buffer size <= 0');
    this.#source = source;
    this.#size = size;
  }

  /** Reads a line without its LF, CR or CRLF, or returns `null` at the end. */
  readLine(): string | null {
    let line = '';
    while (this.#hasText()) {
      const text = this.#text;
      const start = (LINE_END.lastIndex = this.#position);
      const ended = LINE_END.test(text);
      this.#position = ended ? LINE_END.lastIndex : text.length;
      line = joinText(line, this.#cut(start, ended ? this.#position - 1 : text.length));
      if (ended) {
        this.#afterCarriageReturn = text.charCodeAt(this.#position - 1) === CARRIAGE_RETURN;
        return line;
      }
    }
    return line === '' ? null : line;
  }

  /** A slice of the buffer would keep all of it alive, and a copy of each line is slow. So a few lines share a copy. */
  #cut(start: number, end: number): string {
    if (end > this.#copyStart + this.#copy.length) {
      this.#copy = standalone(this.#text.slice(start, Math.max(end, start + MIN_COPY_LENGTH)));
      this.#copyStart = start;
    }
    return this.#copy.slice(start - this.#copyStart, end - this.#copyStart);
  }

  /** The remaining lines, each read when it is asked for. Leaving the loop does not close the reader. */
  *lines(): IterableIterator<string> {
    for (let line; (line = this.readLine()) !== null;) yield line;
  }

  protected override readOne(): number {
    if (!this.#hasText()) return -1;
    this.#position += 1;
    return this.#text.charCodeAt(this.#position - 1);
  }

  /** Goes on reading for as long as the source is ready. */
  protected override readRange(cbuf: Uint16Array, off: number, len: number): number {
    const source = requireOpen(this.#source);
    checkRange(cbuf, off, len);
    let total = 0;
    while (total < len && (total === 0 || source.ready())) {
      const count = this.#readPiece(source, cbuf, off + total, len - total);
      if (count <= 0) return total || count;
      total += count;
    }
    return total;
  }

  #readPiece(source: Reader, cbuf: Uint16Array, off: number, len: number): number {
    const bufferIsNoHelp = this.#unread() === 0 && len >= this.#size && !this.#mark && !this.#afterCarriageReturn;
    if (bufferIsNoHelp) return source.read(cbuf, off, len);
    if (!this.#hasText()) return -1;
    const count = Math.min(len, this.#unread());
    copyChars(this.#text, this.#position, cbuf, off, count);
    this.#position += count;
    return count;
  }

  #unread(): number {
    return this.#text.length - this.#position;
  }

  /** Waits for at least one character, and returns `false` at the end. */
  #hasText(): boolean {
    for (;;) {
      if (this.#unread() === 0 && !this.#refill()) return false;
      if (!this.#afterCarriageReturn) return true;
      this.#finishLineEnd();
    }
  }

  /** Passes over the LF of a CRLF. The buffer must not be empty. */
  #finishLineEnd(): void {
    if (this.#text.charCodeAt(this.#position) === LINE_FEED) this.#position += 1;
    this.#afterCarriageReturn = false;
  }

  /** Replaces a buffer that is used up, and tells whether anything came. */
  #refill(): boolean {
    const source = requireOpen(this.#source);
    const mark = this.#mark;
    if (mark) {
      mark.passed = joinText(mark.passed, this.#text.slice(mark.position));
      mark.position = 0;
      if (mark.passed.length >= mark.limit) this.#mark = null;
      else this.#size = Math.max(this.#size, mark.limit);
    }
    this.#setBuffer(''); // In case the source throws.
    this.#text = source[readText](Math.min(this.#size - (this.#mark?.passed.length ?? 0), MAX_REFILL_LENGTH));
    return this.#text !== '';
  }

  #setBuffer(text: string): void {
    this.#text = text;
    this.#copy = '';
    this.#position = this.#copyStart = 0;
  }

  override skip(n: number | bigint): number {
    const wanted = checkedSkipCount(n);
    requireOpen(this.#source);
    let skipped = 0;
    while (skipped < wanted && this.#hasText()) {
      const count = Math.min(wanted - skipped, this.#unread());
      this.#position += count;
      skipped += count;
    }
    return skipped;
  }

  override ready(): boolean {
    const source = requireOpen(this.#source);
    if (this.#afterCarriageReturn && (this.#unread() > 0 || (source.ready() && this.#refill()))) this.#finishLineEnd();
    return this.#unread() > 0 || source.ready();
  }

  override markSupported(): boolean {
    return true;
  }

  override mark(readAheadLimit: number): void {
    checkReadAheadLimit(readAheadLimit);
    requireOpen(this.#source);
    const afterCarriageReturn = this.#afterCarriageReturn;
    this.#mark = { passed: '', position: this.#position, limit: readAheadLimit, afterCarriageReturn };
    this.#wasMarked = true;
  }

  override reset(): void {
    requireOpen(this.#source);
    const mark = this.#mark;
    if (!mark) throw new IOException(this.#wasMarked ? 'Mark invalid' : 'Stream not marked');
    this.#setBuffer(joinText(mark.passed, this.#text));
    mark.passed = '';
    this.#position = mark.position;
    this.#afterCarriageReturn = mark.afterCarriageReturn;
  }

  override close(): void {
    const source = this.#source;
    this.#source = this.#mark = null;
    this.lock = this; // It was the source, which a closed reader should not keep alive.
    this.#setBuffer('');
    source?.close();
  }
}
