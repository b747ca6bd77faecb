import { CRC32 } from '../../checksum/crc32.js';
import { Inflater } from '../../inflate/inflater.js';
import { InflaterInputStream } from '../../inflate/inflater-input-stream.js';
import { ensureOpen, outputMeter, ownsInflater, restartInflater } from '../../inflate/package-private.js';
import { poison } from '../../inflate/tail.js';
import { checkRange, requireNonNull, skipCount } from '../../io/arguments.js';
import {
  type ByteArray,
  concatenate,
  copyBytes,
  type Cursor,
  MAX_INT,
  NO_BYTES,
  type ResultBytes,
  viewOf,
} from '../../io/bytes.js';
import { IllegalStateException, ZipException } from '../../io/exceptions.js';
import type { InputStream } from '../../io/input-stream.js';
import { PushbackInputStream } from '../../io/pushback-input-stream.js';
import { StreamedEntryDecoder } from '../methods/entry-decoder.js';
import { entryFields, peekName, takePeekedEntry } from '../package-private.js';
import {
  checkEntryCrc,
  isReadable,
  lacksDeflatedData,
  type Totals,
  whyJdkCannotRead,
} from '../records/entry-checks.js';
import { Local, Method } from '../records/layout.js';
import { runParser, type StreamParser } from '../records/parsers.js';
import { cutShortError, type LocalHeader, refusalToRead, StreamFraming } from '../records/stream-framing.js';
import { withZipConstants } from '../zip-constants.js';
import { ZipEntry } from '../zip-entry.js';
import { EntryPump } from './entry-pump.js';
import { javaSettingsOf, type ReaderSettings, type ZipOptions } from './options.js';
import { PumpInflater } from './pump-inflater.js';
import { fillStreamedEntry } from './zip-listing.js';

/** How much is asked of the source at a time, and so how much may have to be put back. */
const enum BufferSize {
  Jdk = 512,
  Unzip = 8192,
}
const SKIP_SIZE = 8192;
/** This much stored data is worth a read of its own, into its place, which saves a copy. */
const MIN_DIRECT_READ = 4096;

/** The source, with room for what the inflater took from beyond an entry's end. */
class ZipSource extends PushbackInputStream {
  /** A view of the bytes that are put back. */
  held(): Uint8Array {
    return this.buf ? viewOf(this.buf, this.pos) : NO_BYTES;
  }

  parse<Result>(parser: StreamParser<Result>): Result {
    return runParser(parser, (request) => {
      if (typeof request !== 'number') {
        this.unread(request);
        return NO_BYTES;
      }
      const bytes = new Uint8Array(request);
      const count = this.readNBytes(bytes, 0, request);
      return count === request ? bytes : bytes.subarray(0, count);
    });
  }
}

/** The entry whose data is being read. */
interface OpenEntry {
  readonly header: LocalHeader;
  /** The `ZipEntry`'s own, so that it learns its sizes from a descriptor, and its setters take effect, as in Java. */
  readonly fields: Totals & { method: number };
  /** Under `'unzip'`, what decodes the data, in place of the inflater. */
  readonly pump: EntryPump<StreamedEntryDecoder> | null;
  /** Under `'jdk'`, how many bytes of a stored entry are left. */
  remaining: number;
}

/**
 * Reads a zip archive from front to back, by its local headers: `java.util.zip.ZipInputStream`.
 * Its entries have no comments or Unix modes, and it finds none if other data precedes the archive.
 */
export class ZipInputStream extends /* @__PURE__ */ withZipConstants(InflaterInputStream) {
  readonly #settings: ReaderSettings;
  readonly #framing: StreamFraming;
  readonly #crc = new CRC32();
  #entry: OpenEntry | null = null;
  #hasEntryEnded = false;
  /** A header that has been read ahead of `getNextEntry`. */
  #peeked: LocalHeader | null = null;
  /** What went wrong between two entries' data. Boxed, since a source can throw `undefined`. */
  #failure: { error: unknown } | undefined;
  #skipBuffer: Uint8Array | undefined;

  /** Reads nothing yet. `charset` is for names that are not flagged as UTF-8. */
  constructor(source: InputStream, charset?: string, options?: ZipOptions);
  constructor(source: InputStream, options: ZipOptions);
  constructor(source: InputStream, second?: string | ZipOptions, third?: ZipOptions) {
    requireNonNull(source, 'in is null');
    const settings = javaSettingsOf(second, third);
    const size = settings.rules.isUnzip ? BufferSize.Unzip : BufferSize.Jdk;
    const inflater = new (settings.rules.isUnzip ? PumpInflater : Inflater)(true, settings);
    super(source, inflater, size, { maxOutputBytes: settings.maxOutputBytes });
    this.in = new ZipSource(source, size + Local.Length);
    this[ownsInflater] = true;
    this.#settings = settings;
    this.#framing = new StreamFraming(settings.rules);
  }

  get #source(): ZipSource {
    return this.in as ZipSource;
  }

  /**
   * Skips and checks the rest of the present entry, and moves to the next, or returns `null`. Under `'jdk'` that is
   * also how a file ends that is no archive, or is cut between entries. Under `'unzip'` those are errors.
   */
  getNextEntry(): ZipEntry | null {
    this[ensureOpen]();
    if (this.#entry) this.closeEntry();
    const header = this.#peeked ?? this.#readHeader();
    if (header && !this.#peeked) this.#hasEntryEnded = false;
    this.#peeked = null;
    if (header === null) return null;

    const entry = this.createZipEntry(header.name);
    this.#begin(entry, header);
    return entry;
  }

  /** Makes the object that {@link getNextEntry} fills in and returns. */
  protected createZipEntry(name: string): ZipEntry {
    return new ZipEntry(name);
  }

  #readHeader(): LocalHeader | null {
    const parser = this.#framing.readHeader();
    // After a bad header, the JDK looks for another where it stopped.
    return this.#settings.rules.isUnzip ? this.#parseOrFail(parser) : this.#source.parse(parser);
  }

  /** A parser cannot take up again where it failed, so its failure is final. */
  #parseOrFail<Result>(parser: StreamParser<Result>): Result {
    if (this.#failure) throw this.#failure.error;
    try {
      return this.#source.parse(parser);
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  #begin(entry: ZipEntry, header: LocalHeader): void {
    fillStreamedEntry(entry, header);
    const pump = header.isUnzip
      ? new EntryPump(new StreamedEntryDecoder(header), this[outputMeter], this.#settings.tail, this.#refill)
      : null;
    this.#entry = { header, fields: entry[entryFields], pump, remaining: header.size };
    this.#crc.reset();
    if (!pump) this[restartInflater](0);
    // As in Java, the inflater knows nothing of stored data of a known size.
    if (this.inf instanceof PumpInflater) {
      this.inf.pump = header.method === Method.Stored && !header.hasDescriptor ? null : pump;
    }
    this[outputMeter].reset();
  }

  readonly #refill = (input: Cursor, { bytes, position, end }: Cursor): boolean => {
    const stored = Math.min(this.#entry?.pump?.decoder.storedLength ?? 0, end - position);
    // The source may be a decoder that scribbles on its own tail.
    if (stored >= MIN_DIRECT_READ && this.#settings.tail === 'undefined') {
      const count = this.in.read(bytes, position, stored);
      if (count === -1) throw cutShortError();
      input.moveTo(bytes, position, count);
    } else {
      this.fill();
      input.moveTo(this.buf, 0, this.len);
    }
    return true;
  };

  /** Skips and checks the rest of the present entry. */
  closeEntry(): void {
    this[ensureOpen]();
    const buffer = (this.#skipBuffer ??= new Uint8Array(SKIP_SIZE));
    const entry = this.#entry;
    if (entry?.pump && !isReadable(entry.header)) {
      while (this.#readDecoded(entry, entry.pump, buffer, 0, buffer.length) !== -1);
      this.#entry = null;
    }
    while (this.read(buffer, 0, buffer.length) !== -1);
    this.#hasEntryEnded = true;
  }

  /**
   * Reads from the present entry, and returns -1 at its end. Its data is unverified until then.
   * @throws ZipException if the data is damaged, or its size or CRC is not what the archive claims.
   */
  protected override readRange(b: ByteArray, off: number, len: number): number {
    this[ensureOpen]();
    checkRange(b, off, len);
    if (len === 0) return 0;
    const entry = this.#entry;
    if (entry === null) return -1;

    const { header, fields, pump } = entry;
    let count;
    if (pump && isReadable(header)) count = this.#readDecoded(entry, pump, b, off, len);
    else if (!pump && fields.method === Method.Deflated) count = this.#readInflated(entry, b, off, len);
    else if (!pump && fields.method === Method.Stored) count = this.#readStored(entry, b, off, len);
    else throw refusalToRead(header);
    if (count === -1) {
      this.#entry = null;
      this.#hasEntryEnded = true;
    }
    return count;
  }

  protected override fill(): void {
    try {
      super.fill();
    } catch (error) {
      throw this.len === -1 && this.#settings.rules.isUnzip ? cutShortError() : error;
    }
  }

  #readDecoded(
    entry: OpenEntry,
    pump: EntryPump<StreamedEntryDecoder>,
    b: ByteArray,
    off: number,
    len: number,
  ): number {
    if (this.#failure) throw this.#failure.error;
    const count = pump.read(b, off, len);
    if (count === -1)
      this.#finish(pump.input.end - pump.input.position, pump.decoder.finish(this.#framing, entry.fields));
    return count;
  }

  /** After an entry's data: puts back the input that it did not use, and runs the parser of what follows. */
  #finish(unused: number, parser: StreamParser<void>): void {
    if (unused > 0) this.#source.unread(this.buf, this.len - unused, unused);
    this.inf.setInput(this.buf, 0, 0);
    this.#parseOrFail(parser);
  }

  #readInflated({ header, fields }: OpenEntry, b: ByteArray, off: number, len: number): number {
    if (this.#failure) throw this.#failure.error;
    let count;
    try {
      count = super.readRange(b, off, len);
    } catch (error) {
      const lacksData = !header.hasDescriptor && lacksDeflatedData(header);
      if (lacksData && error instanceof ZipException) error.cause = whyJdkCannotRead(header);
      throw error;
    }
    if (count !== -1) {
      this.#crc.update(b, off, count);
      return count;
    }

    const { inf } = this;
    const actual = { crc: this.#crc.getValue(), size: inf.getBytesWritten(), compressedSize: inf.getBytesRead() };
    this.#finish(inf.getRemaining(), this.#framing.finishEntry(header, fields, actual));
    return -1;
  }

  #readStored(entry: OpenEntry, b: ByteArray, off: number, len: number): number {
    if (entry.remaining <= 0) return -1;
    const meter = this[outputMeter];
    const allowed = meter.allowStored(Math.min(len, entry.remaining));

    // The source may be a decoder that scribbles on its own tail, so it gets `b` only if that is allowed here too.
    const { tail } = this.#settings;
    const isDirect = tail === 'undefined';
    const count = isDirect
      ? this.in.read(b, off, allowed)
      : this.in.read(this.buf, 0, Math.min(allowed, BufferSize.Jdk));
    if (count === -1) throw new ZipException('unexpected EOF');
    if (!isDirect) copyBytes(this.buf, 0, b, off, count);

    meter.add(count);
    this.#crc.update(b, off, count);
    entry.remaining -= count;
    if (entry.remaining === 0) checkEntryCrc(entry.fields.crc, this.#crc.getValue());
    if (tail === 'poison' && count > 0) poison(b, off + count, off + len);
    return count;
  }

  /** 0 once the end of the present entry has been seen, and 1 before. It is no count of bytes. */
  override available(): number {
    this[ensureOpen]();
    return this.#hasEntryEnded ? 0 : 1;
  }

  /** Skips within the present entry. */
  override skip(n: number | bigint): number {
    const skipped = super.skip(n);
    if (skipped < Math.min(skipCount(n), MAX_INT)) this.#hasEntryEnded = true;
    return skipped;
  }

  /** After an entry's end, or after {@link getNextEntry} gave `null`: what was taken from the source beyond it. */
  override remainingInput(): ResultBytes {
    const pieces = [...this.#framing.lookahead, super.remainingInput(), this.#source.held()];
    return concatenate(pieces);
  }

  /** Always an `IllegalStateException`: this stream does its own framing. */
  override resetInflater(): void {
    throw new IllegalStateException('A zip stream does its own framing: use getNextEntry()');
  }

  /**
   * Between entries: reads the next header and returns its name, leaving the entry for {@link getNextEntry}.
   * It calls nothing overridable, so a constructor may use it.
   * @internal
   */
  [peekName](): string | undefined {
    this.#peeked = this.#readHeader();
    if (this.#peeked) this.#hasEntryEnded = false;
    return this.#peeked?.name;
  }

  /**
   * Gives the entry just peeked at to a plain stream on the same source, which must be read to its end. No method of
   * a subclass sees it, so a constructor may use this too.
   * @internal
   */
  [takePeekedEntry](): InputStream {
    const { maxOutputBytes, rules } = this.#settings;
    const header = this.#peeked as LocalHeader;
    const plain = new ZipInputStream(this.in, { maxOutputBytes, rules: rules.isUnzip ? 'unzip' : 'jdk' });
    plain.in = this.in;
    plain.#begin(new ZipEntry(header.name), header);
    this.#peeked = null;
    this.#hasEntryEnded = true;
    return plain;
  }
}
