import { bufferCursor, checkAttached, checkBytes, checkedCursor, checkRange } from '../io/arguments.js';
import type { ByteBuffer } from '../io/byte-buffer.js';
import { type ByteArray, Cursor, viewOf } from '../io/bytes.js';
import { dispose } from '../io/closeable.js';
import {
  ArrayIndexOutOfBoundsException,
  DataFormatException,
  IllegalArgumentException,
  IllegalStateException,
} from '../io/exceptions.js';
import { type Decoder, Status } from './core/decoder.js';
import { DeflateDecoder } from './core/deflate-decoder.js';
import { tailMode, unreadInput } from './package-private.js';
import { checkTail, poison, type Tail } from './tail.js';
import { ZlibDecoder } from './core/zlib-decoder.js';

/** Options of an {@link Inflater}. */
export interface InflaterOptions {
  /** What `inflate` may do to the part of the range that it does not fill. The default is `'undefined'`. */
  tail?: Tail;
}

/** Decodes a zlib or raw DEFLATE stream from input that the caller supplies in pieces: `java.util.zip.Inflater`. */
export class Inflater {
  /** @internal */
  readonly [tailMode]: Tail;
  readonly #Decoder: new () => Decoder;
  #decoder: Decoder;
  /** After `setInput(buffer)`, it is that buffer's own position and limit. */
  #input = new Cursor();
  readonly #output = new Cursor();
  #status = Status.NeedsInput;
  #bytesRead = 0;
  #bytesWritten = 0;
  #ended = false;

  /** With `nowrap`, the data is raw DEFLATE, as inside gzip and zip; otherwise it is zlib. */
  constructor(nowrap?: boolean, options?: InflaterOptions);
  /** For zlib data. */
  constructor(options: InflaterOptions);
  constructor(first?: boolean | InflaterOptions, options?: InflaterOptions) {
    const [nowrap, settings] = first && typeof first === 'object' ? [false, first] : [first, options];
    this[tailMode] = checkTail(settings?.tail);
    this.#Decoder = nowrap ? DeflateDecoder : ZlibDecoder;
    this.#decoder = new this.#Decoder();
  }

  /** Replaces the input, which is not copied: leave it alone until {@link needsInput}. A buffer advances as it is used. */
  setInput(input: ByteArray | ByteBuffer): void;
  /** Replaces the input with `input[off, off + len)`. */
  setInput(input: ByteArray, off: number, len: number): void;
  setInput(input: ByteArray | ByteBuffer, off?: number, len?: number): void {
    this.#input = checkedCursor(input, off, len);
  }

  /**
   * Supplies a preset dictionary, which is copied: for zlib data when {@link needsDictionary}, for raw data at any time.
   * @throws IllegalArgumentException if it is not the one that the zlib header names.
   */
  setDictionary(dictionary: ByteArray | ByteBuffer): void;
  /** Supplies `dictionary[off, off + len)` as the preset dictionary. */
  setDictionary(dictionary: ByteArray, off: number, len: number): void;
  setDictionary(dictionary: ByteArray | ByteBuffer, off?: number, len?: number): void {
    const cursor = checkedCursor(dictionary, off, len);
    this.#ensureOpen();
    if (!this.#decoder.setDictionary(cursor.bytes, cursor.position, cursor.end)) {
      throw new IllegalArgumentException(this.#decoder.fault);
    }
    cursor.position = cursor.end;
    if (this.#status === Status.NeedsDictionary) this.#status = Status.NeedsInput;
  }

  /**
   * Decodes as much as fits, and returns the count. A short count means {@link finished}, {@link needsDictionary} or
   * {@link needsInput}. After a full one, call again before supplying input: more may be ready.
   * @throws DataFormatException if the data is damaged, and again on each call until {@link reset}.
   */
  inflate(output: ByteArray | ByteBuffer): number;
  /** Decodes into `output[off, off + len)`. */
  inflate(output: ByteArray, off: number, len: number): number;
  inflate(output: ByteArray | ByteBuffer, off?: number, len?: number): number {
    const whole = off === undefined && len === undefined;
    const cursor = whole && bufferCursor(output, true);
    if (cursor) return this.#decodeInto(cursor);
    checkBytes(output);
    return whole
      ? this.inflateRange(output, 0, output.length)
      : this.inflateRange(output, off as number, len as number);
  }

  /** Java's `inflate(output, off, len)`, for overriding. The range has not been checked yet. */
  protected inflateRange(output: ByteArray, off: number, len: number): number {
    checkRange(output, off, len, ArrayIndexOutOfBoundsException);
    this.#output.moveTo(output, off, len);
    return this.#decodeInto(this.#output);
  }

  #decodeInto(target: Cursor): number {
    this.#ensureOpen();
    const source = this.#input;
    if (source.position < source.end) checkAttached(source.bytes, source.end);
    const inputStart = source.position;
    const outputStart = target.position;
    this.#status = this.#decoder.decode(source, target);
    const count = target.position - outputStart;
    this.#bytesRead += source.position - inputStart;
    this.#bytesWritten += count;
    if (this.#status === Status.Damaged) throw new DataFormatException(this.#decoder.fault);
    if (count > 0 && this[tailMode] === 'poison') poison(target.bytes, target.position, target.end);
    return count;
  }

  #ensureOpen(): void {
    if (this.#ended) throw new IllegalStateException('Inflater has been closed');
  }

  /** How much of the input is unused. Once {@link finished}, these are exactly the bytes after the stream. */
  getRemaining(): number {
    return this.#input.end - this.#input.position;
  }

  /** @internal */
  [unreadInput](): Uint8Array {
    return viewOf(this.#input.bytes, this.#input.position, this.#input.end - this.#input.position);
  }

  /** Whether the input is used up. Output may still be pending. */
  needsInput(): boolean {
    return this.#input.position === this.#input.end;
  }

  /** Whether decoding waits for {@link setDictionary}. {@link getAdler} then tells which. */
  needsDictionary(): boolean {
    return this.#status === Status.NeedsDictionary;
  }

  /** Whether the end of the stream has been reached, and a zlib trailer checked. */
  finished(): boolean {
    return this.#status === Status.Finished;
  }

  /** The Adler-32 of the output so far, or of the dictionary that is wanted; signed. Always 0 for raw data. */
  getAdler(): number {
    this.#ensureOpen();
    return this.#decoder.adler;
  }

  /** Compressed bytes used so far. */
  getBytesRead(): number {
    this.#ensureOpen();
    return this.#bytesRead;
  }

  /** Bytes produced so far. */
  getBytesWritten(): number {
    this.#ensureOpen();
    return this.#bytesWritten;
  }

  /** {@link getBytesRead}, wrapped to a Java `int`. */
  getTotalIn(): number {
    return this.getBytesRead() | 0;
  }

  /** {@link getBytesWritten}, wrapped to a Java `int`. */
  getTotalOut(): number {
    return this.getBytesWritten() | 0;
  }

  /** Gets ready for a new stream. Forgets the input, the dictionary, the counts and any error. */
  reset(): void {
    this.#ensureOpen();
    this.#decoder = new this.#Decoder();
    this.#input = new Cursor();
    this.#status = Status.NeedsInput;
    this.#bytesRead = this.#bytesWritten = 0;
  }

  /** Lets go of the buffers. Most methods throw `IllegalStateException` afterwards. */
  end(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#decoder = new this.#Decoder();
    this.#input = new Cursor();
    this.#output.moveTo();
  }

  /** The same as {@link end}. */
  close(): void {
    this.end();
  }

  /** Closes the inflater at the end of a `using` block. */
  [dispose](): void {
    this.close();
  }
}
