import { checkRange, checkBufferSize, newBuffer, requireNonNull } from '../arguments.js';
import { requireOpen } from '../closeable.js';
import { copyChars, PIECE_LENGTH } from './chars.js';
import { checkSubstring, Writer } from './writer.js';

/** Gathers small writes of text into large ones: `java.io.BufferedWriter`. */
export class BufferedWriter extends Writer {
  #out: Writer | null;
  readonly #buffer: Uint16Array;
  #count = 0;

  /** `size` is the buffer's length. */
  constructor(out: Writer, size = PIECE_LENGTH) {
    super(requireNonNull(out));
    if (!(out instanceof Writer)) throw new TypeError('Expected a Writer: wrap a stream in an OutputStreamWriter');
    checkBufferSize(size, 'Buffer size <= 0');
    this.#out = out;
    this.#buffer = new Uint16Array(newBuffer(size * Uint16Array.BYTES_PER_ELEMENT).buffer);
  }

  /** Writes a line feed, on every system. */
  newLine(): void {
    this.write('\n');
  }

  protected override writeOne(c: number): void {
    const out = requireOpen(this.#out);
    if (this.#count === this.#buffer.length) this.#emptyBuffer(out);
    this.#buffer[this.#count] = c;
    this.#count += 1;
  }

  protected override writeRange(cbuf: Uint16Array, off: number, len: number): void {
    const out = requireOpen(this.#out);
    checkRange(cbuf, off, len);
    const bufferIsNoHelp = len >= this.#buffer.length;
    if (!bufferIsNoHelp) return this.#add(out, cbuf, off, off + len);
    this.#emptyBuffer(out);
    out.write(cbuf, off, len);
  }

  /** As in Java, a `len` that is negative writes nothing, and is no error. */
  protected override writeString(str: string, off: number, len: number): void {
    const out = requireOpen(this.#out);
    if (len <= 0) return;
    checkSubstring(str, off, off + len);
    this.#add(out, str, off, off + len);
  }

  #add(out: Writer, text: string | Uint16Array, start: number, end: number): void {
    const buffer = this.#buffer;
    while (start < end) {
      const length = Math.min(end - start, buffer.length - this.#count);
      if (typeof text === 'string') copyChars(text, start, buffer, this.#count, length);
      else buffer.set(text.subarray(start, start + length), this.#count);
      start += length;
      this.#count += length;
      if (this.#count === buffer.length) this.#emptyBuffer(out);
    }
  }

  #emptyBuffer(out: Writer): void {
    if (this.#count > 0) out.write(this.#buffer, 0, this.#count);
    this.#count = 0;
  }

  override flush(): void {
    const out = requireOpen(this.#out);
    this.#emptyBuffer(out);
    out.flush();
  }

  /** Passes on what is buffered, and closes the other writer even if that fails. A second call does nothing. */
  override close(): void {
    const out = this.#out;
    if (!out) return;
    this.#out = null;
    this.lock = this; // It was the other writer, which a closed one should not keep alive.
    try {
      this.#emptyBuffer(out);
    } finally {
      out.close();
    }
  }
}
