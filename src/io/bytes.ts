import {
  ArrayIndexOutOfBoundsException,
  IndexOutOfBoundsException,
  NullPointerException,
  OutputLimitException,
} from './exceptions.js';

/** Java's `byte[]`. A Node `Buffer` is a `Uint8Array`. */
export type ByteArray = Uint8Array | Int8Array;

/** Java's `Integer.MAX_VALUE`. */
export const MAX_INT = 0x7fffffff;

/** Rejects `null` and `undefined` as Java rejects `null`. */
export function requireNonNull<T>(value: T | null | undefined, message?: string): T {
  if (value == null) throw new NullPointerException(message);
  return value;
}

/** Rejects all but byte arrays. The tag recognises those of other realms, which fail `instanceof`. */
export function checkBytes(value: unknown): asserts value is ByteArray {
  if (value instanceof Uint8Array) return;
  const tag = (requireNonNull(value) as ByteArray)[Symbol.toStringTag];
  if (!ArrayBuffer.isView(value) || (tag !== 'Uint8Array' && tag !== 'Int8Array')) {
    throw new TypeError(`Expected bytes, got ${tag ?? typeof value}: pass a Uint8Array, Int8Array or Buffer`);
  }
}

/** Whether a value can be an offset, length or size. NaN and fractions count as negative. */
export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

/** Rejects a range that does not lie inside an array, with the JDK's message. */
export function checkRange(
  array: { readonly length: number },
  off: number,
  len: number,
  Failure: typeof IndexOutOfBoundsException = IndexOutOfBoundsException,
): void {
  if (!isCount(off) || !isCount(len) || len > array.length - off) {
    throw new Failure(`Range [${off}, ${off} + ${len}) out of bounds for length ${array.length}`);
  }
}

/** The same check for the classes whose exception has no message in the JDK. */
export function checkBareRange(array: { readonly length: number }, off: number, len: number): void {
  if (!isCount(off) || !isCount(len) || len > array.length - off) throw new IndexOutOfBoundsException();
}

/** Checks the arguments of Java's `(b)` and `(b, off, len)` overloads, and returns the length that they mean. */
export function checkedLength(b: ByteArray, off: number | undefined, len: number | undefined): number {
  checkBytes(b);
  if (off === undefined && len === undefined) return b.length;
  checkRange(b, off as number, len as number, ArrayIndexOutOfBoundsException);
  return len as number;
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

/** Copies `length` bytes. Both ranges must lie inside their arrays, and must not overlap. */
export function copyBytes(source: ByteArray, from: number, target: ByteArray, to: number, length: number): void {
  if (length >= Copy.ShortLength) target.set(length === source.length ? source : viewOf(source, from, length), to);
  else for (let i = 0; i < length; i++) target[to + i] = source[from + i];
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
