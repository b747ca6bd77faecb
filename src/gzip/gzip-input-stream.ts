import { CRC32 } from '../checksum/crc32.js';
import { splitSize } from '../inflate/arguments.js';
import { Inflater } from '../inflate/inflater.js';
import { InflaterInputStream, type InflaterInputStreamOptions } from '../inflate/inflater-input-stream.js';
import { limitOf, type TrailingData, trailingDataOf } from '../inflate/options.js';
import { ensureOpen, ownsInflater, reachedEnd, restartInflater } from '../inflate/package-private.js';
import { type ByteArray, concatenate, type ResultBytes, viewOf } from '../io/bytes.js';
import { EOFException, IllegalStateException } from '../io/exceptions.js';
import type { InputStream } from '../io/input-stream.js';
import { GzipParser, Place } from './gzip-parser.js';
import { Gzip, type GzipHeader } from './header.js';

/** Options of a {@link GZIPInputStream}. */
export interface GZIPInputStreamOptions extends InflaterInputStreamOptions {
  /** Whether to go on after a member. The default is `true`; with `false`, {@link GZIPInputStream.nextMember} does. */
  concatenated?: boolean;
  /** What may follow a member. The default is `'lenient'`, as in Java. */
  trailingData?: TrailingData;
  /** `node:zlib`'s name for `trailingData: 'strict'`. */
  rejectGarbageAfterEnd?: boolean;
}

const SKIP_SIZE = 2048;

/**
 * Reads gzip data from another stream: `java.util.zip.GZIPInputStream`.
 * A member's CRC is checked by the read after its last byte, so the data is unverified until a read returns -1.
 */
export class GZIPInputStream extends InflaterInputStream {
  /** The first two bytes of a member, little-endian. */
  static readonly GZIP_MAGIC: number = Gzip.Magic;

  /** The CRC-32 of the present member's output so far. */
  protected crc = new CRC32();
  /** Whether the end has been reached. */
  protected eos = false;

  readonly #parser: GzipParser;
  /** Outside a body: how many bytes at the end of `buf[0, len)` the parser has still to see. */
  #unread = 0;

  /**
   * Reads the first header, and no more. `size` is how much is asked of the source at a time: 512 by default.
   * @throws ZipException if the data is not gzip, or EOFException if it ends in the header.
   */
  constructor(source: InputStream, size?: number, options?: GZIPInputStreamOptions);
  constructor(source: InputStream, options: GZIPInputStreamOptions);
  constructor(source: InputStream, second?: number | GZIPInputStreamOptions, third?: GZIPInputStreamOptions) {
    const [size, options] = splitSize(second, third);
    super(source, new Inflater(true, options), size, { maxOutputBytes: limitOf(options) });
    this[ownsInflater] = true;
    this.#parser = new GzipParser(trailingDataOf(options, 'lenient'), options?.concatenated ?? true, 0);
    this.#feedParser();
  }

  /** One read never spans two members. */
  protected override readRange(b: ByteArray, off: number, len: number): number {
    this[ensureOpen]();
    while (!this.eos) {
      const count = this.#readBody(b, off, len);
      if (count !== -1) return count;
      this.eos = !this.#leaveMember();
    }
    return -1;
  }

  #readBody(b: ByteArray, off: number, len: number): number {
    const count = super.readRange(b, off, len);
    if (count > 0) this.crc.update(b, off, count);
    return count;
  }

  /**
   * Checks the trailer, and returns whether a next member has begun. If the source throws, a later call goes on from
   * the same byte.
   */
  #leaveMember(): boolean {
    const { inf, crc } = this;
    if (this.#parser.place === Place.Body) {
      this.#parser.endBody(inf.getBytesRead(), crc.getValue(), inf.getBytesWritten());
      this.#unread = inf.getRemaining();
    }
    this.#feedParser();
    crc.reset();
    if (this.#parser.place === Place.End) return false;
    this[restartInflater](this.#unread);
    return true;
  }

  /** Gives the parser what it needs: first what is left in the buffer, then from the source, never a byte too many. */
  #feedParser(): void {
    const parser = this.#parser;
    while (parser.needsInput()) {
      // Zeros may go on for megabytes, and Java has no rule for how they are read.
      if (parser.padding > 0 && this.#unread === 0) {
        this.#unread = this.len = Math.max(this.in.read(this.buf, 0, this.buf.length), 0);
      }
      const unread = this.#unread;
      if (unread > 0) this.#unread = unread - 1;
      const byte = unread > 0 ? this.buf[this.len - unread] & 0xff : this.in.read();
      if (byte !== -1) parser.accept(byte);
      else this.#endOfInput();
    }
  }

  #endOfInput(): void {
    try {
      this.#parser.endOfInput();
    } catch (cause) {
      throw new EOFException(null, cause); // The JDK's has no message.
    }
  }

  /** The header of the member being read, or after the end, of the last one. */
  getHeader(): GzipHeader {
    return this.#parser.header as GzipHeader;
  }

  /** The offset in the source just past the last member whose trailer was checked. */
  getBytesConsumed(): number {
    return this.#parser.bytesConsumed;
  }

  /**
   * Skips the rest of this member, checks its trailer, and moves to the next. Returns `false` if there is none;
   * `trailingData` judges what follows. For use with `concatenated: false`.
   */
  nextMember(): boolean {
    this[ensureOpen]();
    const scrap = new Uint8Array(SKIP_SIZE);
    while (this.#readBody(scrap, 0, scrap.length) !== -1);
    this.#parser.requestMember();
    this.eos = false; // If the next line throws, a read must meet the same error.
    this.eos = !this.#leaveMember();
    this[reachedEnd] = this.eos;
    return !this.eos;
  }

  /** Exact unless what follows starts with the gzip magic and is damaged. */
  override remainingInput(): ResultBytes {
    if (this.#parser.place === Place.Body) return super.remainingInput();
    return concatenate([this.#parser.lookahead(), viewOf(this.buf, this.len - this.#unread, this.#unread)]);
  }

  override close(): void {
    super.close();
    this.eos = true;
  }

  /** Always an `IllegalStateException`: this stream does its own framing. */
  override resetInflater(): void {
    throw new IllegalStateException('A gzip stream does its own framing: use nextMember()');
  }
}
