import { OutputLimitException } from './exceptions.js';

/** Java's `byte[]`. A Node `Buffer` is a `Uint8Array`. */
export type ByteArray = Uint8Array | Int8Array;

/** Bytes in any form: an `ArrayBuffer`, a `SharedArrayBuffer`, or a view of one. */
export type BinaryData = ArrayBufferView | ArrayBufferLike;

/**
 * A `Uint8Array` that is returned. `Blob` and `Response` take it, though they refuse a plain `Uint8Array`, whose memory
 * might be shared. A method that overrides one of ours may still be declared to return a plain `Uint8Array`.
 */
export interface ResultBytes extends Uint8Array {
  /** The memory that holds the bytes. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- no other type allows both uses
  readonly buffer: any;
  /** A view of the same memory, from `begin` up to `end`. */
  subarray(begin?: number, end?: number): ResultBytes;
}

/** Java's `Integer.MAX_VALUE`. */
export const MAX_INT = 0x7fffffff;

export const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** A moving position in a byte array: `[position, end)` is what is left to read, or the space left to write. */
export class Cursor {
  position = 0;
  end = 0;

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

/** A plain `Uint8Array` over the same memory as `bytes[off, off + len)`. */
export function viewOf(bytes: ByteArray, off = 0, len = bytes.length - off): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + off, len);
}

/** A copy of `bytes[start, end)`. `slice` will not do: a `Buffer`'s shares memory, and an `Int8Array`'s is signed. */
export function copyOf(bytes: ByteArray, start: number, end: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(bytes.subarray(start, end));
}

const enum Copy {
  /** Below this length, a loop beats making the view that `set` needs. */
  ShortLength = 24,
}

/** Its method is called on other arrays. Through `super` it reaches the built-in getters, whatever they override. */
class BuiltIn extends Uint8Array {
  range(from: number, length: number): Uint8Array {
    return length === super.length ? this : new Uint8Array(super.buffer, super.byteOffset + from, length);
  }
}

/**
 * Copies `length` bytes. Both ranges must lie inside their arrays, and must not overlap. It calls no method or getter
 * of an array's subclass, which could run while a shared workspace is in use, and look into it.
 */
export function copyBytes(source: ByteArray, from: number, target: ByteArray, to: number, length: number): void {
  if (length < Copy.ShortLength) for (let i = 0; i < length; i++) target[to + i] = source[from + i];
  else Uint8Array.prototype.set.call(target, BuiltIn.prototype.range.call(source, from, length), to);
}

/** A new array for output. One that the engine cannot make is a limit like any other, not a `RangeError`. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(length);
  } catch (error) {
    throw new OutputLimitException('Output is too long for an array', error);
  }
}

/** Joins pieces into a new array that fills its own `ArrayBuffer`. */
export function concatenate(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = allocate(pieces.reduce((length, piece) => length + piece.length, 0));
  let position = 0;
  for (const piece of pieces) {
    whole.set(piece, position);
    position += piece.length;
  }
  return whole;
}
