import { checkedLength, requireNonNull, skipCount } from './arguments.js';
import type { ByteArray } from './bytes.js';
import { CARRIAGE_RETURN, joinText, LINE_FEED, stringOf } from './text/chars.js';
import { EOFException, IndexOutOfBoundsException } from './exceptions.js';
import { FilterInputStream } from './filter-input-stream.js';
import { decodeModifiedUtf8 } from './text/modified-utf8.js';
import { PushbackInputStream } from './pushback-input-stream.js';

/** A line is collected in pieces of this many bytes. */
const LINE_PIECE_LENGTH = 256;

/**
 * Reads Java's primitive types, big-endian: `java.io.DataInputStream`.
 * A value that the end of the stream cuts short is an `EOFException`.
 */
export class DataInputStream extends FilterInputStream {
  readonly #valueBytes = new Uint8Array(8);
  readonly #value = new DataView(this.#valueBytes.buffer);
  #linePiece: Uint8Array | undefined;

  /** Reads a string in modified UTF-8, after its length in two bytes, from anything that has these methods. */
  static readUTF(source: Pick<DataInputStream, 'readUnsignedShort' | 'readFully'>): string {
    const bytes = new Uint8Array(requireNonNull(source).readUnsignedShort());
    source.readFully(bytes, 0, bytes.length);
    return decodeModifiedUtf8(bytes);
  }

  /** Fills `b`. */
  readFully(b: ByteArray): void;
  /** Fills `b[off, off + len)`. */
  readFully(b: ByteArray, off: number, len: number): void;
  readFully(b: ByteArray, off?: number, len?: number): void {
    this.#fill(b, off ?? 0, checkedLength(b, off, len, IndexOutOfBoundsException));
  }

  #fill(b: ByteArray, off: number, len: number): void {
    for (let filled = 0; filled < len;) {
      const count = requireNonNull(this.in).read(b, off + filled, len - filled);
      if (count < 0) throw new EOFException();
      filled += count;
    }
  }

  #readValue(length: number): DataView {
    this.#fill(this.#valueBytes, 0, length);
    return this.#value;
  }

  /** Skips `n` bytes, or fewer if the source will not, and returns how many. It never throws `EOFException`. */
  skipBytes(n: number | bigint): number {
    const wanted = skipCount(n);
    let total = 0;
    while (total < wanted) {
      const count = requireNonNull(this.in).skip(wanted - total);
      if (count <= 0) break;
      total += count;
    }
    return total;
  }

  /** Reads a byte, and tells whether it is other than 0. */
  readBoolean(): boolean {
    return this.readUnsignedByte() !== 0;
  }

  /** Reads a byte, from -128 to 127. */
  readByte(): number {
    return (this.readUnsignedByte() << 24) >> 24;
  }

  /** Reads a byte, from 0 to 255. */
  readUnsignedByte(): number {
    const byte = requireNonNull(this.in).read();
    if (byte < 0) throw new EOFException();
    return byte;
  }

  /** Reads two bytes, signed. */
  readShort(): number {
    return this.#readValue(2).getInt16(0);
  }

  /** Reads two bytes, unsigned. */
  readUnsignedShort(): number {
    return this.#readValue(2).getUint16(0);
  }

  /** Reads a UTF-16 code unit, as a number. */
  readChar(): number {
    return this.#readValue(2).getUint16(0);
  }

  /** Reads four bytes, signed. */
  readInt(): number {
    return this.#readValue(4).getInt32(0);
  }

  /** Reads eight bytes, signed. */
  readLong(): bigint {
    return this.#readValue(8).getBigInt64(0);
  }

  /** Reads an IEEE 754 number of four bytes. */
  readFloat(): number {
    return this.#readValue(4).getFloat32(0);
  }

  /** Reads an IEEE 754 number of eight bytes. */
  readDouble(): number {
    return this.#readValue(8).getFloat64(0);
  }

  /** Reads a string in modified UTF-8, after its length in two bytes. */
  readUTF(): string {
    return DataInputStream.readUTF(this);
  }

  /**
   * Reads a line of ISO-8859-1 without its LF, CR or CRLF, or returns `null` at the end.
   * @deprecated As in Java: `BufferedReader` knows other charsets.
   */
  readLine(): string | null {
    const piece = (this.#linePiece ??= new Uint8Array(LINE_PIECE_LENGTH));
    let line = '';
    let count = 0;
    let byte = requireNonNull(this.in).read();
    if (byte < 0) return null;
    for (; byte >= 0 && byte !== LINE_FEED && byte !== CARRIAGE_RETURN; byte = this.in.read()) {
      piece[count++] = byte;
      if (count < piece.length) continue;
      line = joinText(line, stringOf(piece));
      count = 0;
    }
    if (byte === CARRIAGE_RETURN) this.#skipLineFeed();
    return joinText(line, stringOf(piece.subarray(0, count)));
  }

  /** To put back a byte that is no line feed, `in` becomes a `PushbackInputStream`, as it does in Java. */
  #skipLineFeed(): void {
    const next = this.in.read();
    if (next < 0 || next === LINE_FEED) return;
    const source = this.in instanceof PushbackInputStream ? this.in : new PushbackInputStream(this.in);
    source.unread(next);
    this.in = source;
  }
}
