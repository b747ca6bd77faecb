import { checkBareRange, requireInputStream } from '../arguments.js';
import { requireOpen } from '../closeable.js';
import { copyChars, isHighSurrogate, PIECE_LENGTH } from './chars.js';
import { type CharsetDecoder, charsetForName } from './charset.js';
import { IOException } from '../exceptions.js';
import type { InputStream } from '../input-stream.js';
import { Reader, readText } from './reader.js';

/** Decodes bytes as text: `java.io.InputStreamReader`. Malformed input becomes U+FFFD, and a byte order mark stays. */
export class InputStreamReader extends Reader {
  #source: InputStream | null;
  readonly #encoding: string;
  readonly #decode: CharsetDecoder;
  readonly #bytes = new Uint8Array(PIECE_LENGTH);
  /** Decoded text, which is unread from `#position` on. */
  #text = '';
  #position = 0;

  /** Throws `UnsupportedEncodingException` if the charset is neither built in nor known to `TextDecoder`. */
  constructor(source: InputStream, charsetName = 'UTF-8') {
    super(requireInputStream(source));
    const charset = charsetForName(charsetName);
    this.#source = source;
    this.#encoding = charset.encoding;
    this.#decode = charset.newDecoder();
  }

  /** The charset's name, for a built-in one Java's historical name such as `UTF8`; or `null` once closed. */
  getEncoding(): string | null {
    return this.#source ? this.#encoding : null;
  }

  protected override readOne(): number {
    if (!this.#hasText()) return -1;
    this.#position += 1;
    return this.#text.charCodeAt(this.#position - 1);
  }

  /** Goes on reading for as long as the source says that it has bytes at hand. */
  protected override readRange(cbuf: Uint16Array, off: number, len: number): number {
    requireOpen(this.#source);
    checkBareRange(cbuf, off, len);
    if (len === 0) return 0;
    if (!this.#hasText()) return -1;
    let total = 0;
    do {
      const count = Math.min(len - total, this.#text.length - this.#position);
      copyChars(this.#text, this.#position, cbuf, off + total, count);
      this.#position += count;
      total += count;
    } while (total < len && this.#sourceIsReady() && this.#decodeMore());

    // A surrogate pair stays together if it can, so that each read's result can be made a string.
    if (total > 1 && this.#position > 0 && isHighSurrogate(cbuf[off + total - 1])) {
      this.#position--;
      total--;
    }
    return total;
  }

  /**
   * Hands over the decoded string itself, unless a subclass has to see the reads.
   * @internal
   */
  override [readText](max: number): string {
    const { read, readRange } = InputStreamReader.prototype;
    if (this.read !== read || this.readRange !== readRange) return super[readText](max);
    if (!this.#hasText()) return '';
    const piece = this.#text.slice(this.#position, this.#position + max);
    this.#position += piece.length;
    return piece;
  }

  /** Waits for at least one character, and returns `false` at the end. */
  #hasText(): boolean {
    while (this.#position >= this.#text.length) {
      if (!this.#decodeMore()) return false;
    }
    return true;
  }

  /** Reads the source once, which may complete no character, and returns `false` at the end of the text. */
  #decodeMore(): boolean {
    const count = requireOpen(this.#source).read(this.#bytes, 0, this.#bytes.length);
    if (count === 0) throw new IOException('Underlying input stream returned zero bytes');
    this.#text = this.#decode(this.#bytes.subarray(0, Math.max(count, 0)), count < 0);
    this.#position = 0;
    return count > 0 || this.#text !== '';
  }

  #sourceIsReady(): boolean {
    try {
      return requireOpen(this.#source).available() > 0;
    } catch (error) {
      if (error instanceof IOException) return false; // The next read will meet it.
      throw error;
    }
  }

  override ready(): boolean {
    requireOpen(this.#source);
    return this.#position < this.#text.length || this.#sourceIsReady();
  }

  override close(): void {
    const source = this.#source;
    this.#source = null;
    this.lock = this; // It was the source, which a closed reader should not keep alive.
    this.#text = '';
    source?.close();
  }
}
