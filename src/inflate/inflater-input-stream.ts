import { checkRange, checkBufferSize, newBuffer, requireNonNull, zipSkipCount } from '../io/arguments.js';
import { type ByteArray, type ResultBytes, viewOf } from '../io/bytes.js';
import { DataFormatException, IOException, ZipException } from '../io/exceptions.js';
import { FilterInputStream } from '../io/filter-input-stream.js';
import { firstPieceSize, type InputStream } from '../io/input-stream.js';
import { splitInflater, splitSize } from './arguments.js';
import { truncatedDataError } from './errors.js';
import { Inflater, type InflaterOptions } from './inflater.js';
import { limitOf } from './options.js';
import { OutputMeter } from './output-meter.js';
import {
  ensureOpen,
  outputMeter,
  ownsInflater,
  reachedEnd,
  restartInflater,
  tailMode,
  unreadInput,
} from './package-private.js';
import { poison } from './tail.js';

/** Options of an {@link InflaterInputStream}. `tail` is for the inflater that the stream makes itself. */
export interface InflaterInputStreamOptions extends InflaterOptions {
  /** One byte more than this is an `OutputLimitException`. There is no limit by default. */
  maxOutputBytes?: number;
  /** `node:zlib`'s name for `maxOutputBytes`. */
  maxOutputLength?: number;
}

const DEFAULT_BUFFER_SIZE = 512;
/** Clearing an array of the JDK's 16 KiB takes a good part of a small stream's time. */
const FIRST_PIECE_SIZE = 5120;

/** Reads zlib or raw DEFLATE data from another stream: `java.util.zip.InflaterInputStream`. */
export class InflaterInputStream extends FilterInputStream {
  /** The decoder. */
  protected inf: Inflater;
  /** The buffer for compressed data. */
  protected buf: ByteArray;
  /** How much the last {@link fill} put in `buf`. */
  protected len = 0;
  /** Whether the stream has been closed. */
  protected closed = false;

  /** @internal */
  [ownsInflater]: boolean;
  /** @internal */
  [reachedEnd] = false;
  /** @internal */
  readonly [outputMeter]: OutputMeter;
  #oneByte: Uint8Array | undefined;
  /** Whether the last `inflate` filled its output, so that there may be more without new input. */
  #mayHoldOutput: boolean | undefined;
  /** An inflater forgets its input when it is ended. */
  #remainingAtClose: number | undefined;

  /**
   * Reads nothing yet. Without an `inflater` the data is zlib; pass `new Inflater(true)` for raw DEFLATE.
   * `size` is how much is asked of the source at a time: 512 by default, as in Java.
   */
  constructor(source: InputStream, inflater?: Inflater, size?: number, options?: InflaterInputStreamOptions);
  constructor(source: InputStream, inflater: Inflater | undefined, options: InflaterInputStreamOptions);
  constructor(source: InputStream, options: InflaterInputStreamOptions);
  constructor(
    source: InputStream,
    second?: Inflater | InflaterInputStreamOptions,
    third?: number | InflaterInputStreamOptions,
    fourth?: InflaterInputStreamOptions,
  ) {
    super(requireNonNull(source));
    const [size = DEFAULT_BUFFER_SIZE, lastOptions] = splitSize(third, fourth);
    const [inflater, options] = splitInflater(second, lastOptions);
    checkBufferSize(size, 'buffer size <= 0');
    this.buf = newBuffer(size);
    this.inf = inflater ?? new Inflater(false, options);
    this[ownsInflater] = !inflater;
    this[firstPieceSize] = FIRST_PIECE_SIZE;
    this[outputMeter] = new OutputMeter(limitOf(options));
  }

  protected override readOne(): number {
    this[ensureOpen]();
    const one = (this.#oneByte ??= new Uint8Array(1));
    return this.read(one, 0, 1) === -1 ? -1 : one[0];
  }

  /**
   * Returns as soon as it has any bytes, and -1 at the end or if the inflater wants a dictionary.
   * @throws ZipException if the data is damaged, or EOFException if the source ends first.
   */
  protected override readRange(b: ByteArray, off: number, len: number): number {
    this[ensureOpen]();
    checkRange(b, off, len);
    if (len === 0) return 0;
    const meter = this[outputMeter];
    const allowed = meter.allow(len);
    if (allowed === 0) return this.#expectEnd();
    const count = this.#inflateSome(b, off, allowed);
    if (count > 0) {
      meter.add(count);
      if (allowed < len && this.inf[tailMode] === 'poison') poison(b, off + allowed, off + len);
    }
    return count;
  }

  /** At the limit, one more byte is too many, even if the call that makes it goes on to meet a fault. */
  #expectEnd(): number {
    const before = this.inf.getBytesWritten();
    try {
      return this.#inflateSome(new Uint8Array(1), 0, 1);
    } finally {
      this[outputMeter].add(this.inf.getBytesWritten() - before);
    }
  }

  #inflateSome(b: ByteArray, off: number, len: number): number {
    let count = 0;
    while (count <= 0) {
      if (this.inf.finished() || this.inf.needsDictionary()) {
        this[reachedEnd] = true;
        return -1;
      }
      // The caller's inflater may already have been given input, and hold output from it.
      this.#mayHoldOutput ??= !this[ownsInflater] && this.inf.getBytesRead() > 0;
      if (this.inf.needsInput() && !this.#mayHoldOutput) this.fill();
      this.#mayHoldOutput = false;
      try {
        count = this.inf.inflate(b, off, len);
      } catch (error) {
        throw error instanceof DataFormatException ? new ZipException(error.message) : error;
      }
      this.#mayHoldOutput = count === len;
    }
    return count;
  }

  /** Reads once from the source into `buf`, and gives that to the inflater. */
  protected fill(): void {
    this[ensureOpen]();
    this.len = this.in.read(this.buf, 0, this.buf.length);
    if (this.len === -1) throw truncatedDataError();
    this.inf.setInput(this.buf, 0, this.len);
  }

  /** 0 once the end has been seen, and 1 before. It is no count of bytes. */
  override available(): number {
    this[ensureOpen]();
    this[reachedEnd] ||= this.inf.finished();
    return this[reachedEnd] ? 0 : 1;
  }

  /** Decodes and drops `n` bytes, at most 2^31 - 1, or as many as there are. `Infinity` skips to the end. */
  override skip(n: number | bigint): number {
    const wanted = zipSkipCount(n);
    this[ensureOpen]();
    const scrap = new Uint8Array(Math.min(wanted, DEFAULT_BUFFER_SIZE));
    let skipped = 0;
    while (skipped < wanted) {
      const count = this.read(scrap, 0, Math.min(scrap.length, wanted - skipped));
      if (count === -1) {
        this[reachedEnd] = true;
        break;
      }
      skipped += count;
    }
    return skipped;
  }

  /** Closes the source, and ends the inflater if the stream made it. */
  override close(): void {
    if (this.closed) return;
    this.#remainingAtClose ??= this.inf.getRemaining();
    if (this[ownsInflater]) this.inf.end();
    this.in.close();
    this.closed = true;
  }

  override markSupported(): boolean {
    return false;
  }

  override mark(_readlimit: number): void {}

  override reset(): void {
    throw new IOException('mark/reset not supported');
  }

  /** Bytes produced since the start or the last {@link resetInflater}. */
  getTotalOut(): number {
    return this[outputMeter].delivered;
  }

  /** Starts on a new compressed stream, at the first byte that the last one left. */
  resetInflater(): void {
    this[ensureOpen]();
    const unread = this.#unread();
    this[restartInflater](0);
    if (unread.length > 0) this.inf.setInput(unread, 0, unread.length);
    this[reachedEnd] = false;
    this[outputMeter].reset();
  }

  /**
   * After the end: a copy of the bytes taken from the source and not used. These, and then what the source still
   * holds, are the data that follows the compressed stream.
   */
  remainingInput(): ResultBytes {
    return this.#unread().slice();
  }

  #unread(): Uint8Array {
    const count = this.#remainingAtClose ?? this.inf.getRemaining();
    // More than the buffer had is input that the inflater came with.
    return count > this.len && count > 0
      ? this.inf[unreadInput]()
      : viewOf(this.buf, Math.max(this.len - count, 0), count);
  }

  /**
   * Resets the inflater, and gives it the last `unread` bytes of `buf[0, len)`.
   * @internal
   */
  [restartInflater](unread: number): void {
    this.inf.reset();
    if (unread > 0) this.inf.setInput(this.buf, this.len - unread, unread);
    this.#mayHoldOutput = false;
  }

  /** @internal */
  [ensureOpen](): void {
    if (this.closed) throw new IOException('Stream closed');
  }
}
