import { type ByteArray, viewOf } from './bytes.js';

/**
 * A moving position in a byte array: `[position, end)` is what is left to read, or the room left to write.
 * Hot loops see every kind of array through the same two types, so the engine compiles them once.
 */
export class Cursor {
  bytes: Uint8Array;
  words: DataView;
  position = 0;
  end: number;
  readonly #array: ByteArray;

  constructor(array: ByteArray) {
    this.#array = array;
    this.bytes = viewOf(array);
    this.words = new DataView(array.buffer, array.byteOffset, array.length);
    this.end = array.length;
  }

  /** A cursor on `array[off, off + len)`: this one if it is on that array, since views are slow to make. */
  over(array: ByteArray, off: number, len: number): Cursor {
    // An array on a resizable buffer can change its length. NO_BYTES is shared, but has only one range.
    const cursor = array === this.#array && array.length === this.bytes.length ? this : new Cursor(array);
    cursor.position = off;
    cursor.end = off + len;
    return cursor;
  }
}

/** What a cursor field holds before it has an array. */
export const NO_BYTES = /* @__PURE__ */ new Cursor(/* @__PURE__ */ new Uint8Array(0));
