import { CRC32 } from '../checksum/crc32.js';
import { Inflater } from '../inflate/inflater.js';
import { InflaterInputStream, type InflaterInputStreamOptions, splitSize } from '../inflate/inflater-input-stream.js';
import type { TrailingData } from '../inflate/options.js';
import { ensureOpen, ownsInflater, reachedEnd, restartInflater } from '../inflate/package-private.js';
import { type ByteArray, concatenate, viewOf } from '../io/bytes.js';
import { IllegalStateException } from '../io/exceptions.js';
import type { InputStream } from '../io/input-stream.js';
import { GzipFraming, Place } from './framing.js';
import { GZIP_MAGIC, type GzipHeader } from './header.js';

/** Options of a {@link GZIPInputStream}. */
export interface GZIPInputStreamOptions extends InflaterInputStreamOptions {
  /** Whether to go on after a member. The default is `true`; with `false`, {@link GZIPInputStream.nextMember} does. */
  concatenated?: boolean;
  /** What may follow a member. The default is `'lenient'`, as in Java. */
  trailingData?: TrailingData;
}

/** Like the JDK, the stream reads a field of up to this many bytes with `read()`, and a longer one in bulk. */
const LONGEST_NUMBER = 4;
const SKIP_SIZE = 16384;

/**
 * Reads gzip data from another stream: `java.util.zip.GZIPInputStream`.
 * A member's CRC is checked by the read after its last byte, so the data is unverified until a read returns -1.
 */
export class GZIPInputStream extends InflaterInputStream {
  /** The first two bytes of a member, little-endian. */
  static readonly GZIP_MAGIC = GZIP_MAGIC;

  /** The CRC-32 of the present member's output so far. */
  protected crc = new CRC32();
  /** Whether the end has been reached. */
  protected eos = false;

  readonly #framing: GzipFraming;
  readonly #concatenated: boolean;
  /** Outside a body: how many bytes at the end of `buf[0, len)` the framing has still to see. */
  #unread = 0;
  /** Whether the framing has been told to look for a member after the present one. */
  #hasLookedAhead = false;

  /**
   * Reads the first header, and no more. `size` is how much is asked of the source at a time: 512 by default.
   * @throws ZipException if the data is not gzip, or EOFException if it ends in the header.
   */
  constructor(source: InputStream, size?: number, options?: GZIPInputStreamOptions);
  constructor(source: InputStream, options: GZIPInputStreamOptions);
  constructor(source: InputStream, second?: number | GZIPInputStreamOptions, third?: GZIPInputStreamOptions) {
    const [size, options] = splitSize(second, third);
    super(source, new Inflater(true, options), size, { maxOutputBytes: options?.maxOutputBytes });
    this[ownsInflater] = true;
    this.#framing = new GzipFraming(options?.trailingData ?? 'lenient');
    this.#concatenated = options?.concatenated ?? true;
    this.#feedFraming();
  }

  /** One read never spans two members. */
  protected override readRange(b: ByteArray, off: number, len: number): number {
    this[ensureOpen]();
    while (!this.eos) {
      const count = this.#readBody(b, off, len);
      if (count !== -1) return count;
      this.eos = !this.#leaveMember(this.#concatenated);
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
  #leaveMember(wantsNext: boolean): boolean {
    const framing = this.#framing;
    const { inf } = this;
    if (framing.place === Place.Body) {
      framing.endBody(inf.getBytesRead(), this.crc.getValue(), inf.getBytesWritten());
      this.#unread = inf.getRemaining();
    }
    if (framing.place === Place.Crc || framing.place === Place.Size) this.#feedFraming();
    if (wantsNext && !this.#hasLookedAhead) {
      this.#hasLookedAhead = true;
      framing.expectMember();
    } else if (framing.place === Place.AfterMember) {
      framing.expectEnd();
    }
    if (this.#feedFraming() === Place.End) return false;

    this[restartInflater](this.#unread);
    this.crc.reset();
    this.#hasLookedAhead = false;
    return true;
  }

  /** Gives the framing what it wants: first what is left in the buffer, then from the source, never a byte too many. */
  #feedFraming(): Place {
    const framing = this.#framing;
    if (framing.failure) throw framing.failure;
    while (framing.wanted > 0) {
      let count;
      if (this.#unread > 0) {
        framing.accept(this.buf[this.len - this.#unread--] & 0xff);
      } else if (framing.wanted <= LONGEST_NUMBER) {
        count = this.in.read();
        if (count !== -1) framing.accept(count & 0xff);
      } else {
        const field = new Uint8Array(Math.min(framing.wanted, this.buf.length));
        count = this.in.read(field, 0, field.length);
        for (let i = 0; i < count; i++) framing.accept(field[i]);
      }
      if (count === -1) framing.endOfInput();
    }
    return framing.place;
  }

  /** The header of the member being read, or after the end, of the last one. */
  getHeader(): GzipHeader {
    return this.#framing.header as GzipHeader;
  }

  /** The offset in the source just past the last member whose trailer was checked. */
  getBytesConsumed(): number {
    return this.#framing.bytesConsumed;
  }

  /**
   * Skips the rest of this member, checks its trailer, and moves to the next. Returns `false` if there is none;
   * `trailingData` judges what follows. For use with `concatenated: false`.
   */
  nextMember(): boolean {
    this[ensureOpen]();
    const scrap = new Uint8Array(this.inf.finished() ? 1 : SKIP_SIZE);
    while (this.#readBody(scrap, 0, scrap.length) !== -1);
    this[reachedEnd] = this.eos = !this.#leaveMember(true);
    return !this.eos;
  }

  /** Exact unless what follows starts with the gzip magic and is damaged. */
  override remainingInput(): Uint8Array {
    const { place, unused } = this.#framing;
    if (place === Place.Body) return super.remainingInput();
    const unread = viewOf(this.buf, this.len - this.#unread, this.#unread);
    return concatenate([Uint8Array.from(unused), unread], unused.length + unread.length);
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
