import {
  bufferCursor,
  checkAttached,
  checkBytes,
  checkedCursor,
  checkedLength,
  requireNonNull,
} from '../io/arguments.js';
import type { ByteBuffer } from '../io/byte-buffer.js';
import { type ByteArray, copyBytes, Cursor, viewOf } from '../io/bytes.js';
import { dispose } from '../io/closeable.js';
import { IllegalArgumentException, IllegalStateException } from '../io/exceptions.js';
import { addHistory, type Encoder, Flush, release } from './core/encoder.js';
import { isLevel, isStrategy, resolveLevel, Strategy } from './core/levels.js';
import { MessageEncoder } from './core/message-encoder.js';
import { PendingOutput } from './core/pending-output.js';
import { ZlibFraming } from './core/zlib-framing.js';

/** Compresses input that the caller supplies in pieces to a zlib or raw DEFLATE stream: `java.util.zip.Deflater`. */
export class Deflater {
  // Accessors, because static fields would keep the class in every bundle.
  /** The one compression method. */
  static get DEFLATED(): 8 {
    return 8;
  }
  /** The level that only stores. */
  static get NO_COMPRESSION(): 0 {
    return 0;
  }
  /** The fastest level that compresses. */
  static get BEST_SPEED(): 1 {
    return 1;
  }
  /** The level with the smallest output. */
  static get BEST_COMPRESSION(): 9 {
    return 9;
  }
  /** Stands for level 6. */
  static get DEFAULT_COMPRESSION(): -1 {
    return -1;
  }
  /** The strategy for most data. */
  static get DEFAULT_STRATEGY(): 0 {
    return 0;
  }
  /** The strategy for small, scattered values, such as a PNG filter leaves: it passes over short matches. */
  static get FILTERED(): 1 {
    return 1;
  }
  /** The strategy that seeks no matches. */
  static get HUFFMAN_ONLY(): 2 {
    return 2;
  }
  /** Lets the deflater hold input back, which compresses best. */
  static get NO_FLUSH(): 0 {
    return 0;
  }
  /** Writes all that a reader needs to decode the input so far. */
  static get SYNC_FLUSH(): 2 {
    return 2;
  }
  /** The same, and a reader can also start afresh from here. */
  static get FULL_FLUSH(): 3 {
    return 3;
  }

  readonly #nowrap: boolean;
  /** As it was given: to Java, a change from -1 to 6 is a change. */
  #level: number;
  #strategy = Strategy.Default;
  /** Whether the encoder has yet to be told of the level and the strategy. */
  #hasNewParameters = false;
  /** Whether the input was given before they changed in mid-stream, and so keeps the old ones. */
  #isInputOlder = false;
  /** Whether they have changed since the last `deflate`. Java spends the next one on the change, even after `reset`. */
  #isCallForChange = false;
  /** Whether a block ends after the present input, as Java's does after a change in mid-stream. Programs flush so. */
  #endsBlockAfterInput = false;
  #zlib: ZlibFraming | undefined;
  #encoder!: Encoder;
  /** May be a `ByteBuffer`'s own. */
  #input!: Cursor;
  readonly #pending = new PendingOutput();
  #isFinishing = false;
  #bytesRead = 0;
  #bytesWritten = 0;
  #ended = false;

  /** `level` is 0 to 9, or -1 for 6. With `nowrap`, it writes raw DEFLATE, as inside gzip and zip; otherwise zlib. */
  constructor(level = -1, nowrap = false) {
    checkLevel(level);
    this.#level = level;
    this.#nowrap = nowrap;
    this.#startStream();
  }

  #startStream(): void {
    release(this.#encoder);
    this.#zlib = this.#nowrap ? undefined : new ZlibFraming();
    this.#encoder = new MessageEncoder({
      level: resolveLevel(this.#level),
      strategy: this.#strategy,
      framing: this.#zlib,
    });
    this.#input = new Cursor();
    this.#hasNewParameters = this.#endsBlockAfterInput = false;
  }

  /** Replaces the input. It is not copied: leave it alone until {@link needsInput}. A buffer advances as it is used. */
  setInput(input: ByteArray | ByteBuffer): void;
  /** Replaces the input with `input[off, off + len)`. */
  setInput(input: ByteArray, off: number, len: number): void;
  setInput(input: ByteArray | ByteBuffer, off?: number, len?: number): void {
    this.#input = checkedCursor(input, off, len);
    this.#isInputOlder = false;
  }

  /**
   * Supplies a preset dictionary, which is copied: before the first `deflate`, or for raw data also after a flush.
   * @throws IllegalArgumentException at any other time.
   */
  setDictionary(dictionary: ByteArray | ByteBuffer): void;
  /** Supplies `dictionary[off, off + len)` as the preset dictionary. */
  setDictionary(dictionary: ByteArray, off: number, len: number): void;
  setDictionary(dictionary: ByteArray | ByteBuffer, off?: number, len?: number): void {
    const cursor = checkedCursor(dictionary, off, len);
    this.#ensureOpen();
    const encoder = this.#encoder;
    if (!encoder.isFinished && cursor.position < cursor.end) {
      if (this.#nowrap ? !encoder.isBetweenBlocks : encoder.hasStarted) throw new IllegalArgumentException();
      checkAttached(cursor.bytes, cursor.end);
      const bytes = viewOf(cursor.bytes, cursor.position, cursor.end - cursor.position);
      this.#zlib?.addDictionary(bytes);
      addHistory(encoder, bytes);
    }
    cursor.position = cursor.end;
  }

  /**
   * Changes the level. Once the stream has begun, input that was already given keeps the old one, and the next `deflate`
   * holds none of its input back. Before that, the next `deflate` gives nothing if it has no input, flush or `finish()`.
   */
  setLevel(level: number): void {
    checkLevel(level, 'invalid compression level');
    this.#setParameters(level, this.#strategy);
  }

  /** Changes the strategy, as {@link setLevel} does the level. */
  setStrategy(strategy: number): void {
    if (!isStrategy(strategy, Strategy.HuffmanOnly)) throw new IllegalArgumentException();
    this.#setParameters(this.#level, strategy);
  }

  #setParameters(level: number, strategy: Strategy): void {
    if (level === this.#level && strategy === this.#strategy) return;
    const isSameEffect = resolveLevel(level) === resolveLevel(this.#level) && strategy === this.#strategy;
    this.#level = level;
    this.#strategy = strategy;
    this.#isCallForChange = true;
    if (isSameEffect) return;
    this.#hasNewParameters = true;
    this.#isInputOlder = this.#encoder.hasStarted;
  }

  /** Whether the input is used up. Output may still be pending. */
  needsInput(): boolean {
    return this.#input.position === this.#input.end;
  }

  /** Says that the stream ends with the current input. Call `deflate` until {@link finished}. */
  finish(): void {
    this.#isFinishing = true;
  }

  /** Whether the whole stream has been handed out. */
  finished(): boolean {
    return this.#encoder.isFinished && this.#pending.position === this.#pending.end;
  }

  /**
   * Compresses as much as fits, and returns the count. A short count means {@link needsInput} or {@link finished}.
   * After a full one, call again: more may be ready.
   */
  deflate(output: ByteArray | ByteBuffer): number;
  /** Compresses into a buffer. A flush is complete once a call with it leaves some of the buffer unfilled. */
  deflate(output: ByteBuffer, flush: number): number;
  /** Compresses into `output[off, off + len)`. A flush is complete once a call with it returns less than `len`. */
  deflate(output: ByteArray, off: number, len: number, flush?: number): number;
  deflate(output: ByteArray | ByteBuffer, off?: number, len?: number, flush: number = Flush.None): number {
    const buffer = len === undefined && bufferCursor(output, true);
    if (buffer) {
      checkAttached(buffer.bytes, buffer.end);
      const count = this.#deflate(buffer.bytes, buffer.position, buffer.end - buffer.position, off ?? Flush.None);
      buffer.position += count;
      return count;
    }
    checkBytes(output);
    const isWhole = off === undefined && len === undefined;
    return this.deflateRange(output, isWhole ? 0 : (off as number), isWhole ? output.length : (len as number), flush);
  }

  /** Java's `deflate(output, off, len, flush)`, for overriding. Each form of `deflate` that takes an array calls it. */
  protected deflateRange(output: ByteArray, off: number, len: number, flush: number = Flush.None): number {
    return this.#deflate(output, off, checkedLength(output, off, len), flush);
  }

  #deflate(output: ByteArray, off: number, len: number, flush: number): number {
    if (flush !== Flush.None && flush !== Flush.Sync && flush !== Flush.Full) throw new IllegalArgumentException();
    this.#ensureOpen();
    const input = this.#input;
    const pending = this.#pending;
    if (input.position < input.end) checkAttached(input.bytes, input.end);
    // Java code makes such a call just to apply the change, and throws its output away: the header must not be in it.
    const isPriming = this.#isCallForChange && !this.#encoder.hasStarted && input.position === input.end;
    this.#isCallForChange = false;
    if (isPriming && flush === Flush.None && !this.#isFinishing) return 0;
    const inputStart = input.position;
    let count = 0;
    while (count < len) {
      if (pending.position === pending.end) {
        const piece = this.#nextPiece(this.#isFinishing ? Flush.Finish : flush);
        if (!piece) break;
        pending.hold(piece);
      }
      const length = Math.min(pending.end - pending.position, len - count);
      copyBytes(pending.bytes, pending.position, output, off + count, length);
      pending.position += length;
      count += length;
    }
    this.#bytesRead += input.position - inputStart;
    this.#bytesWritten += count;
    return count;
  }

  #nextPiece(flush: Flush): Uint8Array | undefined {
    const encoder = this.#encoder;
    const input = this.#input;
    if (this.#hasNewParameters) {
      const piece = encoder.hasStarted && encoder.next(this.#isInputOlder ? input : new Cursor(), Flush.Block);
      if (piece) return piece;
      encoder.level = resolveLevel(this.#level);
      encoder.strategy = this.#strategy;
      this.#hasNewParameters = false;
      this.#endsBlockAfterInput = encoder.hasStarted;
    }
    const piece = encoder.next(input, this.#endsBlockAfterInput ? Math.max(flush, Flush.Block) : flush);
    if (input.position === input.end) this.#endsBlockAfterInput = false;
    return piece;
  }

  #ensureOpen(): void {
    if (this.#ended) throw new IllegalStateException('Deflater has been closed');
  }

  /** The Adler-32 of the input taken so far, or of the dictionary before that; signed. Always 1 for raw data. */
  getAdler(): number {
    this.#ensureOpen();
    return this.#zlib?.adler ?? 1;
  }

  /** Bytes of input taken so far. */
  getBytesRead(): number {
    this.#ensureOpen();
    return this.#bytesRead;
  }

  /** Compressed bytes handed out so far. */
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

  /** Gets ready for a new stream. Keeps the level and the strategy, and forgets all else. */
  reset(): void {
    this.#ensureOpen();
    this.#startStream();
    this.#pending.position = this.#pending.end;
    this.#isFinishing = false;
    this.#bytesRead = this.#bytesWritten = 0;
  }

  /** Lets go of the buffers. Most methods throw `IllegalStateException` afterwards. */
  end(): void {
    if (this.#ended) return;
    this.#ended = true;
    const wasFinished = Deflater.prototype.finished.call(this);
    this.#startStream();
    this.#pending.moveTo();
    this.#encoder.isFinished = wasFinished;
  }

  /** The same as {@link end}. */
  close(): void {
    this.end();
  }

  /** Closes the deflater at the end of a `using` block. */
  [dispose](): void {
    this.close();
  }
}

/** Returns what a stream was given as its deflater, and rejects anything else. */
export function requireDeflater(def: Deflater, nullMessage?: string): Deflater {
  if (typeof requireNonNull(def, nullMessage).deflate === 'function') return def;
  throw new TypeError('Expected a Deflater');
}

/** `message` is the JDK's, which would not help one who has passed `optimal()`. */
function checkLevel(level: number, message?: string): void {
  if (isLevel(level)) return;
  throw new IllegalArgumentException(Object(level).passes ? 'The Java classes take only levels from -1 to 9' : message);
}
