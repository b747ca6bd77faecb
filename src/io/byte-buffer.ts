import {
  checkAttached,
  checkBareRange,
  checkBytes,
  checkedLength,
  checkRange,
  isCount,
  newBuffer,
  requireNonNull,
  toBigInt,
  typeName,
  getCursor,
} from './arguments.js';
import { ByteOrder } from './byte-order.js';
import { type ByteArray, Cursor, MAX_INT, type ResultBytes, viewOf } from './bytes.js';
import {
  BufferOverflowException,
  BufferUnderflowException,
  IllegalArgumentException,
  IndexOutOfBoundsException,
  InvalidMarkException,
  ReadOnlyBufferException,
} from './exceptions.js';

const NO_MARK = -1;
const LITTLE_ENDIAN = ByteOrder.LITTLE_ENDIAN;

/** A class of its own, so that the engine goes on knowing its fields for small integers whatever other cursors hold. */
class BufferCursor extends Cursor {}

/**
 * A part of a byte array, with a position and a limit: `java.nio.ByteBuffer`.
 * A `get` or `put` without an index works at the position, and advances it. One with an index leaves it alone.
 */
export class ByteBuffer {
  readonly #array: ByteArray;
  readonly #arrayOffset: number;
  /** Over this buffer's part of the array. Its `end` is the limit. */
  readonly #cursor: Cursor;
  readonly #view: DataView;
  readonly #isReadOnly: boolean;
  #mark = NO_MARK;
  /** Not a boolean: a comparison, whose type the engine knows, is faster as an argument of `DataView`'s methods. */
  #order = ByteOrder.BIG_ENDIAN;

  private constructor(array: ByteArray, offset: number, capacity: number, isReadOnly: boolean) {
    this.#array = array;
    this.#arrayOffset = offset;
    this.#cursor = new BufferCursor(viewOf(array, offset, capacity));
    this.#view = new DataView(array.buffer, array.byteOffset + offset, capacity);
    this.#isReadOnly = isReadOnly;
  }

  /** A buffer of `capacity` zeros. */
  static allocate(capacity: number): ByteBuffer {
    if (!isCount(capacity)) throw new IllegalArgumentException(`capacity < 0: (${capacity} < 0)`);
    return ByteBuffer.wrap(newBuffer(capacity));
  }

  /** The same as {@link allocate}. */
  static allocateDirect(capacity: number): ByteBuffer {
    return ByteBuffer.allocate(capacity);
  }

  /** A buffer that shares all of `array`. */
  static wrap(array: ByteArray): ByteBuffer;
  /** A buffer that shares all of `array`, with its position at `offset` and `length` bytes remaining. */
  static wrap(array: ByteArray, offset: number, length: number): ByteBuffer;
  static wrap(array: ByteArray, offset?: number, length?: number): ByteBuffer {
    checkBytes(array);
    if (array.length > MAX_INT) throw new IllegalArgumentException('capacity is not an int');
    const buffer = new ByteBuffer(array, 0, array.length, false);
    if (offset === undefined && length === undefined) return buffer;
    checkBareRange(array, offset as number, length as number);
    buffer.#cursor.moveTo(buffer.#cursor.bytes, offset, length);
    return buffer;
  }

  /** @internal */
  [getCursor](forWriting?: boolean): Cursor {
    if (forWriting) this.#requireWritable();
    checkAttached(this.#cursor.bytes, this.#cursor.end);
    return this.#cursor;
  }

  // Position, limit and mark

  /** How many bytes the buffer has. */
  capacity(): number {
    return this.#cursor.bytes.length;
  }

  /** The index of the next byte. */
  position(): number;
  /** Sets the position, and drops a mark that lies past it. */
  position(newPosition: number): this;
  position(newPosition?: number): number | this {
    if (newPosition === undefined) return this.#cursor.position;
    checkBound('newPosition', newPosition, 'limit', this.#cursor.end);
    this.#cursor.position = newPosition;
    if (this.#mark > newPosition) this.#mark = NO_MARK;
    return this;
  }

  /** The index of the first byte that may not be read or written. */
  limit(): number;
  /** Sets the limit. A position past it is moved back to it. */
  limit(newLimit: number): this;
  limit(newLimit?: number): number | this {
    if (newLimit === undefined) return this.#cursor.end;
    checkBound('newLimit', newLimit, 'capacity', this.capacity());
    this.#cursor.end = newLimit;
    return this.position(Math.min(this.#cursor.position, newLimit));
  }

  /** How many bytes lie between the position and the limit. */
  remaining(): number {
    return this.#cursor.end - this.#cursor.position;
  }

  /** Whether the position is before the limit. */
  hasRemaining(): boolean {
    return this.#cursor.position < this.#cursor.end;
  }

  /** Remembers the position for {@link reset}. */
  mark(): this {
    this.#mark = this.#cursor.position;
    return this;
  }

  /** Goes back to the mark. */
  reset(): this {
    if (this.#mark === NO_MARK) throw new InvalidMarkException();
    return this.position(this.#mark);
  }

  /** Goes back to the start, and drops the mark. */
  rewind(): this {
    this.#mark = NO_MARK;
    return this.position(0);
  }

  /** Gets ready to read what has been written: the position becomes the limit, and goes back to the start. */
  flip(): this {
    return this.limit(this.position()).rewind();
  }

  /** Gets ready to write from the start. No byte is erased. */
  clear(): this {
    return this.limit(this.capacity()).rewind();
  }

  /** Moves the remaining bytes to the start, and gets ready to write after them. */
  compact(): this {
    const { bytes, position, end } = this[getCursor](true);
    bytes.copyWithin(0, position, end);
    return this.clear().position(end - position);
  }

  // Views. As in Java, each starts out big-endian.

  /** A buffer that shares the remaining bytes. */
  slice(): ByteBuffer;
  /** A buffer that shares `length` bytes from `index`. */
  slice(index: number, length: number): ByteBuffer;
  slice(index?: number, length?: number): ByteBuffer {
    if (index === undefined && length === undefined) return this.slice(this.position(), this.remaining());
    this.#checkRange(index as number, length as number);
    return new ByteBuffer(this.#array, this.#arrayOffset + (index as number), length as number, this.#isReadOnly);
  }

  /** A buffer that shares all the bytes, and has a position, limit and mark of its own. */
  duplicate(): ByteBuffer {
    return this.#duplicate(this.#isReadOnly);
  }

  /** A {@link duplicate} through which nothing can be changed. */
  asReadOnlyBuffer(): ByteBuffer {
    return this.#duplicate(true);
  }

  #duplicate(isReadOnly: boolean): ByteBuffer {
    const copy = new ByteBuffer(this.#array, this.#arrayOffset, this.capacity(), isReadOnly);
    copy.limit(this.limit()).position(this.position());
    copy.#mark = this.#mark;
    return copy;
  }

  /** Whether every `put` is refused. */
  isReadOnly(): boolean {
    return this.#isReadOnly;
  }

  /** Always `false`. */
  isDirect(): boolean {
    return false;
  }

  /** Whether {@link array} may be called, which it may unless the buffer is read-only. */
  hasArray(): boolean {
    return !this.#isReadOnly;
  }

  /** The array behind the buffer. After `wrap` it is the very array that was given, even an `Int8Array`. */
  array(): ResultBytes {
    this.#requireWritable();
    return this.#array as ResultBytes;
  }

  /** Where the buffer's first byte lies in {@link array}. */
  arrayOffset(): number {
    this.#requireWritable();
    return this.#arrayOffset;
  }

  // Bytes

  /** Reads a byte, from -128 to 127. */
  get(index?: number): number;
  /** Fills `dst`. */
  get(dst: ByteArray): this;
  get(index: number, dst: ByteArray): this;
  /** Fills `dst[offset, offset + length)`. */
  get(dst: ByteArray, offset: number, length: number): this;
  get(index: number, dst: ByteArray, offset: number, length: number): this;
  get(first?: number | ByteArray, second?: number | ByteArray, third?: number, fourth?: number): number | this {
    if (first !== undefined && typeof first !== 'number') {
      const target = rangeOf(first, second as number, third);
      target.set(viewOf(this.#cursor.bytes, this.#placeToGet(undefined, target.length), target.length));
    } else if (second === undefined) {
      return this.#view.getInt8(this.#placeToGet(first, 1));
    } else {
      checkBytes(second);
      const source = this.#range(first as number, fourth ?? second.length);
      rangeOf(second, third, fourth).set(source);
    }
    return this;
  }

  /** Writes the low 8 bits of a number, all of an array, or what remains of another buffer, which it advances. */
  put(src: number | ByteArray | ByteBuffer): this;
  put(index: number, src: number | ByteArray): this;
  /** Writes `src[offset, offset + length)`. A buffer's position stays as it is. */
  put(src: ByteArray, offset: number, length: number): this;
  put(index: number, src: ByteArray | ByteBuffer, offset: number, length: number): this;
  put(
    first: number | ByteArray | ByteBuffer,
    second?: number | ByteArray | ByteBuffer,
    third?: number,
    fourth?: number,
  ): this {
    this.#requireWritable();
    if (typeof first !== 'number') {
      if (first instanceof ByteBuffer) this.#putRemainderOf(first);
      else this.#putBytes(rangeOf(first, second as number, third));
    } else if (second === undefined || typeof second === 'number') {
      this.#view.setInt8(this.#placeToPut(first, second, 1), second ?? first);
    } else if (second instanceof ByteBuffer) {
      this.#range(first, fourth as number).set(second.#range(third as number, fourth as number));
    } else {
      checkBytes(second);
      this.#range(first, fourth ?? second.length).set(rangeOf(second, third, fourth));
    }
    return this;
  }

  #putRemainderOf(source: ByteBuffer): void {
    if (source === this) throw new IllegalArgumentException('The source buffer is this buffer');
    this.#putBytes(source.#range(source.position(), source.remaining()));
    source.position(source.limit());
  }

  #putBytes(bytes: Uint8Array): void {
    this.#cursor.bytes.set(bytes, this.#advance(bytes.length, BufferOverflowException));
  }

  // Values of several bytes

  /** The byte order of values of several bytes. It is big-endian at first. */
  order(): ByteOrder;
  /** Sets the byte order. */
  order(order: ByteOrder): this;
  order(order?: ByteOrder): ByteOrder | this {
    if (order === undefined) return this.#order;
    if (order !== null && !(order instanceof ByteOrder)) {
      throw new TypeError(`Expected a ByteOrder, got ${typeName(order)}: pass ByteOrder.BIG_ENDIAN or LITTLE_ENDIAN`);
    }
    this.#order = order ?? LITTLE_ENDIAN; // As in Java.
    return this;
  }

  /** Reads a UTF-16 code unit, as a number. */
  getChar(index?: number): number {
    return this.#view.getUint16(this.#placeToGet(index, 2), this.#order === LITTLE_ENDIAN);
  }

  /** Writes a UTF-16 code unit. */
  putChar(value: number): this;
  putChar(index: number, value: number): this;
  putChar(first: number, second?: number): this {
    this.#view.setUint16(this.#placeToPut(first, second, 2), second ?? first, this.#order === LITTLE_ENDIAN);
    return this;
  }

  /** Reads two bytes, signed. */
  getShort(index?: number): number {
    return this.#view.getInt16(this.#placeToGet(index, 2), this.#order === LITTLE_ENDIAN);
  }

  /** Writes two bytes. */
  putShort(value: number): this;
  putShort(index: number, value: number): this;
  putShort(first: number, second?: number): this {
    this.#view.setInt16(this.#placeToPut(first, second, 2), second ?? first, this.#order === LITTLE_ENDIAN);
    return this;
  }

  /** Reads four bytes, signed. */
  getInt(index?: number): number {
    return this.#view.getInt32(this.#placeToGet(index, 4), this.#order === LITTLE_ENDIAN);
  }

  /** Writes four bytes. */
  putInt(value: number): this;
  putInt(index: number, value: number): this;
  putInt(first: number, second?: number): this {
    this.#view.setInt32(this.#placeToPut(first, second, 4), second ?? first, this.#order === LITTLE_ENDIAN);
    return this;
  }

  /** Reads eight bytes, signed. */
  getLong(index?: number): bigint {
    return this.#view.getBigInt64(this.#placeToGet(index, 8), this.#order === LITTLE_ENDIAN);
  }

  /** Writes eight bytes. */
  putLong(value: number | bigint): this;
  putLong(index: number, value: number | bigint): this;
  putLong(first: number | bigint, second?: number | bigint): this {
    const value = toBigInt(second ?? first);
    this.#view.setBigInt64(this.#placeToPut(first as number, second, 8), value, this.#order === LITTLE_ENDIAN);
    return this;
  }

  /** Reads an IEEE 754 number of four bytes. */
  getFloat(index?: number): number {
    return this.#view.getFloat32(this.#placeToGet(index, 4), this.#order === LITTLE_ENDIAN);
  }

  /** Writes an IEEE 754 number of four bytes. */
  putFloat(value: number): this;
  putFloat(index: number, value: number): this;
  putFloat(first: number, second?: number): this {
    this.#view.setFloat32(this.#placeToPut(first, second, 4), second ?? first, this.#order === LITTLE_ENDIAN);
    return this;
  }

  /** Reads an IEEE 754 number of eight bytes. */
  getDouble(index?: number): number {
    return this.#view.getFloat64(this.#placeToGet(index, 8), this.#order === LITTLE_ENDIAN);
  }

  /** Writes an IEEE 754 number of eight bytes. */
  putDouble(value: number): this;
  putDouble(index: number, value: number): this;
  putDouble(first: number, second?: number): this {
    this.#view.setFloat64(this.#placeToPut(first, second, 8), second ?? first, this.#order === LITTLE_ENDIAN);
    return this;
  }

  // Comparison, which looks only at the remaining bytes

  /** How far past the positions the two buffers first differ, or -1 if they are equal. */
  mismatch(that: ByteBuffer): number {
    const length = Math.min(this.remaining(), requireNonNull(that).remaining());
    for (let i = 0; i < length; i++) if (this.#ahead(i) !== that.#ahead(i)) return i;
    return this.remaining() === that.remaining() ? -1 : length;
  }

  /** Negative, zero or positive as this buffer sorts before, with or after `that`. Bytes count as signed. */
  compareTo(that: ByteBuffer): number {
    const i = this.mismatch(that);
    const isPrefix = i < 0 || i === this.remaining() || i === that.remaining();
    return isPrefix ? this.remaining() - that.remaining() : this.#ahead(i) - that.#ahead(i);
  }

  /** Whether `other` is a buffer with the same remaining bytes. */
  equals(other: unknown): boolean {
    return other instanceof ByteBuffer && this.remaining() === other.remaining() && this.mismatch(other) < 0;
  }

  /** The same number as in Java. */
  hashCode(): number {
    let hash = 1;
    for (let i = this.remaining() - 1; i >= 0; i--) hash = (31 * hash + this.#ahead(i)) | 0;
    return hash;
  }

  /** The position, limit and capacity, in Java's words. */
  toString(): string {
    const type = this.#isReadOnly ? 'HeapByteBufferR' : 'HeapByteBuffer';
    return `java.nio.${type}[pos=${this.position()} lim=${this.limit()} cap=${this.capacity()}]`;
  }

  #ahead(distance: number): number {
    return this.#view.getInt8(this.#cursor.position + distance);
  }

  // Checks. Every index is an `int`, and `| 0` tells the engine so.

  /** Where a `get` of `size` bytes reads. */
  #placeToGet(index: number | undefined, size: number): number {
    return index === undefined ? this.#advance(size, BufferUnderflowException) : this.#checkIndex(index, size);
  }

  /** Where a `put` of `size` bytes writes, given its arguments: `(value)` or `(index, value)`. */
  #placeToPut(first: number, second: unknown, size: number): number {
    this.#requireWritable();
    return second === undefined ? this.#advance(size, BufferOverflowException) : this.#checkIndex(first, size);
  }

  /** Moves past `size` bytes, and returns the index of the first. */
  #advance(size: number, Failure: new () => Error): number {
    const cursor = this.#cursor;
    const { position } = cursor;
    if (size > ((cursor.end - position) | 0)) fail(Failure);
    cursor.position = (position + size) | 0;
    return position;
  }

  #checkIndex(index: number, size: number): number {
    if ((index | 0) !== index || index < 0 || index > ((this.#cursor.end - size) | 0)) fail(IndexOutOfBoundsException);
    return index;
  }

  #checkRange(index: number, length: number): void {
    checkRange({ length: this.#cursor.end }, index, length);
  }

  /** A view of bytes that must lie before the limit. */
  #range(index: number, length: number): Uint8Array {
    this.#checkRange(index, length);
    return viewOf(this.#cursor.bytes, index, length);
  }

  #requireWritable(): void {
    if (this.#isReadOnly) throw new ReadOnlyBufferException();
  }
}

/** V8 compiles a caller's loop better with a call inlined into it than with a `throw`. */
function fail(Failure: new () => Error): never {
  throw new Failure();
}

function checkBound(name: string, value: number, boundName: string, bound: number): void {
  if (!isCount(value)) throw new IllegalArgumentException(`${name} < 0: (${value} < 0)`);
  if (value > bound) throw new IllegalArgumentException(`${name} > ${boundName}: (${value} > ${bound})`);
}

/** A view of the bytes that `(b)` or `(b, off, len)` means. */
function rangeOf(b: ByteArray, off: number | undefined, len: number | undefined): Uint8Array {
  return viewOf(b, off, checkedLength(b, off, len, IndexOutOfBoundsException));
}
