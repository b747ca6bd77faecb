import { checkedLength } from '../io/arguments.js';
import { type ByteArray, Cursor, viewOf } from '../io/bytes.js';
import { dispose } from '../io/closeable.js';
import { DataFormatException, IllegalArgumentException, IllegalStateException } from '../io/exceptions.js';
import { type Decoder, Status } from './core/decoder.js';
import { DeflateDecoder } from './core/deflate-decoder.js';
import { checkTail, type Tail } from './options.js';
import { tailMode, unreadInput } from './package-private.js';
import { poison } from './tail.js';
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
  readonly #input = new Cursor();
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

  /** Replaces the input. The array is not copied: leave it alone until {@link needsInput}. */
  setInput(input: ByteArray): void;
  /** Replaces the input with `input[off, off + len)`. */
  setInput(input: ByteArray, off: number, len: number): void;
  setInput(input: ByteArray, off?: number, len?: number): void {
    const length = checkedLength(input, off, len);
    this.#input.moveTo(input, off, length);
  }

  /**
   * Supplies a preset dictionary, which is copied: for zlib data when {@link needsDictionary}, for raw data at any time.
   * @throws IllegalArgumentException if it is not the one that the zlib header names.
   */
  setDictionary(dictionary: ByteArray): void;
  /** Supplies `dictionary[off, off + len)` as the preset dictionary. */
  setDictionary(dictionary: ByteArray, off: number, len: number): void;
  setDictionary(dictionary: ByteArray, off?: number, len?: number): void {
    const length = checkedLength(dictionary, off, len);
    this.#ensureOpen();
    const start = off ?? 0;
    if (!this.#decoder.setDictionary(dictionary, start, start + length))
      throw new IllegalArgumentException(this.#decoder.fault);
    if (this.#status === Status.NeedsDictionary) this.#status = Status.NeedsInput;
  }

  /**
   * Decodes as much as fits, and returns the count. A short count means {@link finished}, {@link needsDictionary} or
   * {@link needsInput}. After a full one, call again before supplying input: more may be ready.
   * @throws DataFormatException if the data is damaged, and again on each call until {@link reset}.
   */
  inflate(output: ByteArray): number;
  /** Decodes into `output[off, off + len)`. */
  inflate(output: ByteArray, off: number, len: number): number;
  inflate(output: ByteArray, off?: number, len?: number): number {
    const length = checkedLength(output, off, len);
    this.#ensureOpen();
    const source = this.#input;
    const target = this.#output;
    if (source.position < source.end && source.end > source.bytes.length) {
      throw new IllegalStateException('The input array has been detached or shrunk');
    }
    target.moveTo(output, off, length);
    const inputStart = source.position;
    const outputStart = target.position;
    this.#status = this.#decoder.decode(source, target);
    const count = target.position - outputStart;
    this.#bytesRead += source.position - inputStart;
    this.#bytesWritten += count;
    if (this.#status === Status.Damaged) throw new DataFormatException(this.#decoder.fault);
    if (count > 0 && this[tailMode] === 'poison') poison(output, target.position, target.end);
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
    this.#input.moveTo();
    this.#status = Status.NeedsInput;
    this.#bytesRead = this.#bytesWritten = 0;
  }

  /** Lets go of the buffers. Most methods throw `IllegalStateException` afterwards. */
  end(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#decoder = new this.#Decoder();
    this.#input.moveTo();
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
