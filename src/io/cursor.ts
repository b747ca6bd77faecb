import type { ByteArray } from './bytes.js';

/** A moving position in a byte array: `[position, end)` is what is left to read, or the room left to write. */
export class Cursor {
  position = 0;
  end: number;

  constructor(public bytes: ByteArray = NO_BYTES) {
    this.end = bytes.length;
  }

  /** Moves to `bytes[off, off + len)`. */
  moveTo(bytes: ByteArray = NO_BYTES, off = 0, len = bytes.length): void {
    this.bytes = bytes;
    this.position = off;
    this.end = off + len;
  }
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
