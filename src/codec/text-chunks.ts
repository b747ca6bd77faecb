import { toBytes } from '../io/arguments.js';
import { type BinaryData, concatenate, NO_BYTES } from '../io/bytes.js';
import { lengthOfWholeCharacters } from '../io/text/chars.js';
import { encodeUtf8 } from '../io/text/encode-utf8.js';

/**
 * Turns chunks of text or bytes into bytes. Text that ends inside a surrogate pair keeps that half back for the next
 * chunk, even over a flush: half a character has no UTF-8. If bytes or the end come instead, it becomes U+FFFD.
 */
export class TextChunks {
  readonly #toUtf8: (text: string) => Uint8Array;
  #half = '';

  constructor(toUtf8 = encodeUtf8) {
    this.#toUtf8 = toUtf8;
  }

  /** The bytes that `chunk` completes. */
  encode(chunk: string | BinaryData): Uint8Array {
    if (typeof chunk !== 'string') {
      const bytes = toBytes(chunk);
      return this.#half && bytes.length > 0 ? concatenate([this.end(), bytes]) : bytes;
    }
    const text = this.#half + chunk;
    const length = lengthOfWholeCharacters(text);
    this.#half = text.slice(length);
    return this.#toUtf8(text.slice(0, length));
  }

  /** The bytes of what was kept back. */
  end(): Uint8Array {
    const half = this.#half;
    this.#half = '';
    return half ? this.#toUtf8(half) : NO_BYTES;
  }
}
