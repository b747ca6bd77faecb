import { checkBareRange, isCount, requireOutputStream } from '../arguments.js';
import { requireOpen } from '../closeable.js';
import { IndexOutOfBoundsException } from '../exceptions.js';
import type { OutputStream } from '../output-stream.js';
import { lengthOfWholeCharacters, PIECE_LENGTH, stringOf } from './chars.js';
import { charsetForName } from './charset.js';
import { type CharsetEncoder, newEncoder } from './encode.js';
import { checkSubstring, Writer } from './writer.js';

/**
 * Encodes text as bytes: `java.io.OutputStreamWriter`. A character that the charset lacks, or a lone surrogate, becomes
 * `?`. A surrogate pair may be split between two writes.
 */
export class OutputStreamWriter extends Writer {
  #out: OutputStream | null;
  readonly #encoding: string;
  readonly #encode: CharsetEncoder;
  /** Text that is not encoded yet. */
  #text = '';

  /** Throws `UnsupportedEncodingException` if the charset is not known, or can only be read. */
  constructor(out: OutputStream, charsetName = 'UTF-8') {
    super(requireOutputStream(out));
    const charset = charsetForName(charsetName);
    this.#out = out;
    this.#encoding = charset.encoding;
    this.#encode = newEncoder(charset);
  }

  /** The charset's name, as `InputStreamReader` gives it; or `null` once closed. */
  getEncoding(): string | null {
    return this.#out ? this.#encoding : null;
  }

  protected override writeOne(c: number): void {
    this.#add(String.fromCharCode(c), 0, 1);
  }

  protected override writeRange(cbuf: Uint16Array, off: number, len: number): void {
    requireOpen(this.#out);
    checkBareRange(cbuf, off, len);
    this.#add(cbuf, off, off + len);
  }

  protected override writeString(str: string, off: number, len: number): void {
    if (!isCount(len)) throw new IndexOutOfBoundsException();
    checkSubstring(str, off, off + len);
    this.#add(str, off, off + len);
  }

  #add(text: string | Uint16Array, start: number, end: number): void {
    const out = requireOpen(this.#out);
    for (; start < end; start += PIECE_LENGTH) {
      const stop = Math.min(start + PIECE_LENGTH, end);
      this.#text += typeof text === 'string' ? text.slice(start, stop) : stringOf(text.subarray(start, stop));
      if (this.#text.length >= PIECE_LENGTH) this.#send(out, lengthOfWholeCharacters(this.#text));
    }
  }

  #send(out: OutputStream, length: number): void {
    if (length === 0) return;
    const bytes = this.#encode(this.#text.slice(0, length));
    this.#text = this.#text.slice(length);
    out.write(bytes, 0, bytes.length);
  }

  /** Passes on all but the first half of a surrogate pair, which waits for its second. */
  override flush(): void {
    const out = requireOpen(this.#out);
    this.#send(out, lengthOfWholeCharacters(this.#text));
    out.flush();
  }

  /** Flushes, and closes the stream even if that fails. A second call does nothing. */
  override close(): void {
    const out = this.#out;
    if (!out) return;
    this.#out = null;
    this.lock = this; // It was the stream, which a closed writer should not keep alive.
    try {
      this.#send(out, this.#text.length);
      out.flush();
    } finally {
      out.close();
    }
  }
}
