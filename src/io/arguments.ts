// The checks that public functions and methods make on their arguments.
import type { ByteBuffer } from './byte-buffer.js';
import { type BinaryData, type ByteArray, Cursor, MAX_INT } from './bytes.js';
import {
  ArrayIndexOutOfBoundsException,
  IllegalArgumentException,
  IllegalStateException,
  IndexOutOfBoundsException,
  NullPointerException,
} from './exceptions.js';

const DETACHED = 'The array has been detached or shrunk';

/** Rejects `null` and `undefined` as Java rejects `null`. */
export function requireNonNull<T>(value: T | null | undefined, message?: string): T {
  if (value == null) throw new NullPointerException(message);
  return value;
}

/** Names a value's type. The tag recognises the arrays and buffers of other realms, which fail `instanceof`. */
export function typeName(value: unknown): string {
  return value === null ? 'null' : ((value as ByteArray | undefined)?.[Symbol.toStringTag] ?? typeof value);
}

/** Rejects all but Java's `byte[]`. */
export function checkBytes(value: unknown): asserts value is ByteArray {
  if (value instanceof Uint8Array) return;
  const tag = typeName(requireNonNull(value));
  if (!ArrayBuffer.isView(value) || (tag !== 'Uint8Array' && tag !== 'Int8Array')) {
    throw new TypeError(`Expected bytes, got ${tag}: pass a Uint8Array, Int8Array or Buffer`);
  }
}

/** The bytes of a buffer or of any view, uncopied. The result may be `data` itself, and so a `Buffer`. */
export function toBytes(data: BinaryData): Uint8Array {
  if (data instanceof Uint8Array && data.length > 0) return data;
  const isView = ArrayBuffer.isView(data);
  if (!isView && !typeName(data).endsWith('ArrayBuffer')) {
    throw new TypeError(`Expected bytes, got ${typeName(data)}: pass a Uint8Array, an ArrayBuffer or a view of one`);
  }
  try {
    return isView ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data);
  } catch {
    throw new IllegalStateException(DETACHED);
  }
}

/** Rejects an array that reached to `end` when it was handed over, and no longer does. */
export function checkAttached(bytes: ByteArray, end: number): void {
  if (end > bytes.length) throw new IllegalStateException(DETACHED);
}

/** Whether a value can be an offset, length or size. NaN and fractions count as negative. */
export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

/** Rejects a buffer's size unless it is 1 or more. Each of Java's classes has its own message. */
export function checkBufferSize(size: number, message: string): void {
  if (!isCount(size) || size === 0) throw new IllegalArgumentException(message);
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
export function checkedLength(
  b: ByteArray,
  off: number | undefined,
  len: number | undefined,
  Failure: typeof IndexOutOfBoundsException = ArrayIndexOutOfBoundsException,
): number {
  checkBytes(b);
  if (off === undefined && len === undefined) return b.length;
  checkRange(b, off as number, len as number, Failure);
  return len as number;
}

/** The key of the method by which a `ByteBuffer` is known and used, so that a class can take one without importing it. */
export const getCursor = /* @__PURE__ */ Symbol();

/**
 * The cursor of a `ByteBuffer`, or `undefined` for any other value. It is the buffer's own position and limit: advance
 * it, and never move it to another array.
 * @throws ReadOnlyBufferException if it is wanted for writing, and the buffer is read-only.
 * @throws IllegalStateException if the buffer's array has been detached.
 */
export function bufferCursor(value: unknown, forWriting?: boolean): Cursor | undefined {
  return (value as ByteBuffer | undefined)?.[getCursor]?.(forWriting);
}

/** Checks the arguments of Java's `(buffer)`, `(b)` and `(b, off, len)` overloads, and returns a cursor over them. */
export function checkedCursor(b: ByteArray | ByteBuffer, off?: number, len?: number, forWriting?: boolean): Cursor {
  let cursor = off === undefined && len === undefined && bufferCursor(b, forWriting);
  if (!cursor) (cursor = new Cursor()).moveTo(b as ByteArray, off, checkedLength(b as ByteArray, off, len));
  return cursor;
}

/** An array of the size that a constructor was given, which in Java could be no more than an `int`. */
export function newBuffer(size: number): Uint8Array {
  if (size > MAX_INT) throw new IllegalArgumentException('buffer size is not an int');
  return new Uint8Array(size);
}

/** Java's `long` as a number, which is exact up to 2^53. */
export function toLong(value: number | bigint): number {
  return typeof value === 'bigint' ? Number(value) : value;
}

/** Java's `long` where all 64 bits count. */
export function toBigInt(value: number | bigint): bigint {
  if (typeof value === 'bigint' || Number.isInteger(value)) return BigInt(value);
  throw new IllegalArgumentException(`Not a long: ${value}`);
}

/** How many bytes `skip(n)` asks for: `Infinity` for all, or -1 if `n` is negative, NaN or a fraction. */
export function skipCount(n: number | bigint): number {
  const count = toLong(n);
  return isCount(count) || count === Infinity ? count : -1;
}

/** The same for the streams of `java.util.zip`, which refuse a negative count, and cut a finite one to an `int`. */
export function zipSkipCount(n: number | bigint): number {
  const count = skipCount(n);
  if (count < 0) throw new IllegalArgumentException('negative skip length');
  return count === Infinity ? count : Math.min(count, MAX_INT);
}

/**
 * Rejects all but a subclass, or a plain object whose `read` or `write` works as Java's does. A Node stream (`pipe`), a
 * `FileHandle` (`createReadStream`), a web reader or writer (`releaseLock`), a web file (`getWriter`) and an async iterable have
 * methods of those names too, which ignore `(off, len)` or return a promise.
 */
function requireStream<T>(stream: T, method: 'read' | 'write', type: string): T {
  const object = Object(stream);
  if (
    !object[`${method}One`] &&
    (typeName(object[method]) !== 'function' ||
      [Symbol.asyncIterator, 'pipe', 'createReadStream', 'releaseLock', 'getWriter'].some((key) => object[key]))
  ) {
    throw new TypeError(`Expected an ${type}: use a ByteArray${type}, a File${type} or the Async classes`);
  }
  return stream;
}

/** Returns an `InputStream`, or a plain object with its `read`, and rejects anything else. */
export function requireInputStream<T>(source: T | null | undefined, nullMessage?: string): T {
  return requireStream(requireNonNull(source, nullMessage), 'read', 'InputStream');
}

/** Returns an `OutputStream`, or a plain object with its `write`, and rejects anything else. */
export function requireOutputStream<T>(out: T | null | undefined, nullMessage?: string): T {
  return requireStream(requireNonNull(out, nullMessage), 'write', 'OutputStream');
}

/** More nested calls on one stream than a program makes on purpose, and fewer than overflow any engine's stack. */
const MAX_DISPATCH_DEPTH = 200;

/**
 * A subclass that overrides neither hook, or that has Java's `super.read(…)` ported word for word, comes back to `read`
 * without end. This turns the stack overflow into advice.
 */
export function checkDispatchDepth(depth: number, method: 'read' | 'write'): void {
  if (depth >= MAX_DISPATCH_DEPTH) {
    throw new IllegalStateException(
      `${method}() calls itself: override ${method}One() or ${method}Range(), and in them call ` +
        `super.${method}One() or super.${method}Range(), not super.${method}()`,
    );
  }
}
