import { requireNonNull, toBigInt } from './arguments.js';
import { type ByteArray, MAX_INT } from './bytes.js';
import { FilterOutputStream } from './filter-output-stream.js';
import { checkString } from './text/chars.js';
import { encodeModifiedUtf8 } from './text/modified-utf8.js';

/** Writes Java's primitive types, big-endian: `java.io.DataOutputStream`. A number is cut to the bits that fit. */
export class DataOutputStream extends FilterOutputStream {
  /** How many bytes have been written, up to 2^31 - 1. */
  protected written = 0;
  readonly #valueBytes = new Uint8Array(8);
  readonly #value = new DataView(this.#valueBytes.buffer);

  protected override writeOne(b: number): void {
    this.#sendByte(b);
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    this.#send(b, off, len);
  }

  /** Writes a byte, 1 or 0. */
  writeBoolean(v: boolean): void {
    this.#sendByte(v ? 1 : 0);
  }

  /** Writes a byte. */
  writeByte(v: number): void {
    this.#sendByte(v);
  }

  /** Writes two bytes. */
  writeShort(v: number): void {
    this.#value.setInt16(0, v);
    this.#sendValue(2);
  }

  /** Writes a UTF-16 code unit, given as a number. */
  writeChar(v: number): void {
    this.writeShort(v);
  }

  /** Writes four bytes. */
  writeInt(v: number): void {
    this.#value.setInt32(0, v);
    this.#sendValue(4);
  }

  /** Writes eight bytes. */
  writeLong(v: number | bigint): void {
    this.#value.setBigInt64(0, toBigInt(v));
    this.#sendValue(8);
  }

  /** Writes an IEEE 754 number of four bytes. As in Java, every NaN has the same bits. */
  writeFloat(v: number): void {
    if (Number.isNaN(v)) return this.writeInt(0x7fc00000);
    this.#value.setFloat32(0, v);
    this.#sendValue(4);
  }

  /** Writes an IEEE 754 number of eight bytes. As in Java, every NaN has the same bits. */
  writeDouble(v: number): void {
    if (Number.isNaN(v)) return this.writeLong(0x7ff8000000000000n);
    this.#value.setFloat64(0, v);
    this.#sendValue(8);
  }

  /** Writes the low byte of each code unit. */
  writeBytes(s: string): void {
    checkString(s);
    for (let i = 0; i < s.length; i++) this.#sendByte((s.charCodeAt(i) << 24) >> 24);
  }

  /** Writes two bytes for each code unit. */
  writeChars(s: string): void {
    checkString(s);
    for (let i = 0; i < s.length; i++) this.writeChar(s.charCodeAt(i));
  }

  /**
   * Writes a string in modified UTF-8, after its length in two bytes.
   * @throws UTFDataFormatException if it takes more than 65,535 bytes. Nothing is written then.
   */
  writeUTF(str: string): void {
    checkString(str);
    const bytes = encodeModifiedUtf8(str);
    this.write(bytes, 0, bytes.length);
  }

  /** How many bytes have been written, up to 2^31 - 1. */
  size(): number {
    return this.written;
  }

  #sendByte(b: number): void {
    requireNonNull(this.out).write(b);
    this.#count(1);
  }

  #sendValue(length: number): void {
    this.#send(this.#valueBytes, 0, length);
  }

  #send(b: ByteArray, off: number, len: number): void {
    requireNonNull(this.out).write(b, off, len);
    this.#count(len);
  }

  #count(length: number): void {
    this.written = Math.min(this.written + length, MAX_INT);
  }
}
