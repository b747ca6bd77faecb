import { copyBytes } from '../io/bytes.js';
import { Cursor } from '../io/cursor.js';
import { Deflate } from './format.js';

/** The history, and twice as much to decode into, so that sliding copies half a byte for each one decoded. */
const CAPACITY = 3 * Deflate.WindowSize;

/** A window that a finished stream has given up. Allocating one costs more than decoding a small stream. */
let spare: Window | undefined;

/**
 * An output that carries a stream's history from call to call. It is a straight buffer that slides, not a ring, so
 * that a match is always one plain copy.
 */
export class Window {
  readonly #output = new Cursor(new Uint8Array(CAPACITY));

  /** A window with no history. What an earlier stream left in it lies beyond any decoder's reach. */
  static acquire(): Window {
    const window = spare ?? new Window();
    spare = undefined;
    window.#output.position = 0;
    return window;
  }

  /** Gives this window up. The caller must not use it again. */
  release(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    spare = this;
  }

  /** The output to decode into, with room for up to `room` bytes, and for at least one if `room` is not 0. */
  open(room: number): Cursor {
    const output = this.#output;
    if (output.position === CAPACITY) this.#keepLast(Deflate.WindowSize);
    output.end = Math.min(output.position + room, CAPACITY);
    return output;
  }

  /** Adds history that was not decoded here. */
  append(bytes: Uint8Array, start: number, end: number): void {
    const output = this.#output;
    const length = Math.min(end - start, Deflate.WindowSize);
    if (length === Deflate.WindowSize || output.position + length > CAPACITY) {
      this.#keepLast(Deflate.WindowSize - length);
    }
    copyBytes(bytes, end - length, output.bytes, output.position, length);
    output.position += length;
  }

  #keepLast(length: number): void {
    const output = this.#output;
    output.bytes.copyWithin(0, output.position - length, output.position);
    output.position = length;
  }
}
