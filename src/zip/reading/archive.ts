import { checkAttached } from '../../io/arguments.js';
import { type ByteArray, copyBytes, NO_BYTES, viewOf } from '../../io/bytes.js';
import { type RangeParser, runParser } from '../records/parsers.js';

/** The bytes of a zip archive, read by position. A position is never negative, but may lie past the end. */
export abstract class Archive {
  isClosed = false;

  constructor(
    readonly name: string,
    readonly length: number,
    /** The longest slice worth asking for while streaming. */
    readonly chunkSize: number,
  ) {}

  /** Up to `length` bytes: fewer only at the end. They may be the archive's own, so they must not be changed. */
  abstract slice(position: number, length: number): Uint8Array;

  /** Fills `b[off, off + len)`, or less of it at the end, and returns the count. */
  abstract read(position: number, b: ByteArray, off: number, len: number): number;

  /** How many of the `length` bytes at `position` exist. */
  clip(position: number, length: number): number {
    return Math.max(Math.min(length, this.length - position), 0);
  }

  parse<Result>(parser: RangeParser<Result>): Result {
    return runParser(parser, ({ position, length }) => this.slice(position, length));
  }

  close(): void {
    this.isClosed = true;
  }
}

/** An archive in memory. Nothing of it is copied but stored data that is read. */
export class MemoryArchive extends Archive {
  #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super('', bytes.length, bytes.length);
    // A plain view, since a `Buffer` is slow to slice.
    this.#bytes = viewOf(bytes);
  }

  override slice(position: number, length: number): Uint8Array {
    checkAttached(this.#bytes, this.length);
    return this.#bytes.subarray(position, position + length);
  }

  override read(position: number, b: ByteArray, off: number, len: number): number {
    checkAttached(this.#bytes, this.length);
    const count = this.clip(position, len);
    copyBytes(this.#bytes, position, b, off, count);
    return count;
  }

  override close(): void {
    super.close();
    this.#bytes = NO_BYTES;
  }
}
