import type { Checksum } from './checksums.js';

/** The farthest that a match can reach back (RFC 1951 §3.2.5). */
export const WINDOW_SIZE = 32_768;

/** The decoded bytes. It holds only the window, so a stream of any length can be read. */
export class Output {
  /** The number of bytes written, in all members. */
  size = 0;
  /** The number of bytes of this stream and its dictionary: no match may reach back farther. */
  history = 0;
  readonly #window = new Uint8Array(WINDOW_SIZE);
  readonly #onByte?: (byte: number) => void;
  #checksum?: Checksum;

  constructor(onByte?: (byte: number) => void) {
    this.#onByte = onByte;
  }

  /** Starts a DEFLATE stream. A preset dictionary can be copied from, but is neither output nor checksummed. */
  start({ checksum, dictionary }: { checksum?: Checksum; dictionary?: Uint8Array }): void {
    this.history = 0;
    this.#checksum = checksum;
    for (const byte of dictionary ?? []) this.#remember(byte);
  }

  write(byte: number): void {
    this.#remember(byte);
    this.#checksum?.update(byte);
    this.#onByte?.(byte);
    this.size++;
  }

  /** Goes a byte at a time, so a match that is longer than its distance repeats what it has just written. */
  copy(length: number, distance: number): void {
    for (let copied = 0; copied < length; copied++) this.write(this.#window[(this.history - distance) % WINDOW_SIZE]);
  }

  #remember(byte: number): void {
    this.#window[this.history % WINDOW_SIZE] = byte;
    this.history++;
  }
}
