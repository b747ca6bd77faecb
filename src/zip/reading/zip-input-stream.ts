import { CRC32 } from '../../checksum/crc32.js';
import { Inflater } from '../../inflate/inflater.js';
import { InflaterInputStream } from '../../inflate/inflater-input-stream.js';
import { ensureOpen, outputMeter, ownsInflater, restartInflater } from '../../inflate/package-private.js';
import { poison } from '../../inflate/tail.js';
import { checkRange, requireNonNull } from '../../io/arguments.js';
import { type ByteArray, concatenate, copyBytes, MAX_INT, viewOf } from '../../io/bytes.js';
import { IllegalStateException, ZipException } from '../../io/exceptions.js';
import type { InputStream } from '../../io/input-stream.js';
import { PushbackInputStream } from '../../io/pushback-input-stream.js';
import { checkEntryCrc, checkEntrySize } from '../records/entry-checks.js';
import { type LocalHeader, readDescriptor, readLocalHeader } from '../records/local-header.js';
import { type Settings, settingsOf, type ZipOptions } from './options.js';
import { entryFields, peekName, takePeekedEntry } from '../package-private.js';
import { isRecord, Local, Method, SeeZip64 } from '../records/layout.js';
import { withZipConstants } from '../zip-constants.js';
import { type EntryFields, ZipEntry } from '../zip-entry.js';

/** As in Java: how much is asked of the source at a time, and so how much may have to be put back. */
const BUFFER_SIZE = 512;
const SKIP_SIZE = 8192;

/** The source, with room for what the inflater took from beyond an entry's end. */
class ZipSource extends PushbackInputStream {
  /** A view of the bytes that are put back. */
  held(): Uint8Array {
    return this.buf ? viewOf(this.buf, this.pos) : new Uint8Array(0);
  }
}

/** The entry whose data is being read. */
interface OpenEntry {
  readonly header: LocalHeader;
  /** The `ZipEntry`'s own, so that it learns its sizes from a descriptor, and its setters take effect, as in Java. */
  readonly fields: EntryFields;
  /** If the entry is stored, how many bytes are left. */
  remaining: number;
  /** What went wrong after the data. */
  failure?: unknown;
}

/**
 * Reads a zip archive from front to back, by its local headers: `java.util.zip.ZipInputStream`.
 * It never sees the central directory, so it knows no comments, and finds no entry if other data precedes the archive.
 */
export class ZipInputStream extends /* @__PURE__ */ withZipConstants(InflaterInputStream) {
  readonly #settings: Settings;
  readonly #crc = new CRC32();
  #entry: OpenEntry | null = null;
  #hasEntryEnded = false;
  /** A header that has been read ahead of `getNextEntry`. */
  #peeked: LocalHeader | null = null;
  /** What has been read in place of a header since the last one. */
  #strays: Uint8Array[] = [];
  #scrap: Uint8Array | undefined;

  /** Reads nothing yet. `charset` is for names that are not flagged as UTF-8. */
  constructor(source: InputStream, charset?: string, options?: ZipOptions);
  constructor(source: InputStream, options: ZipOptions);
  constructor(source: InputStream, second?: string | ZipOptions, third?: ZipOptions) {
    requireNonNull(source, 'in is null');
    const settings = settingsOf(second, third);
    super(source, new Inflater(true, settings), BUFFER_SIZE, { maxOutputBytes: settings.maxOutputBytes });
    this.in = new ZipSource(source, BUFFER_SIZE);
    this[ownsInflater] = true;
    this.#settings = settings;
  }

  get #source(): ZipSource {
    return this.in as ZipSource;
  }

  /**
   * Skips and checks the rest of the present entry, and moves to the next. Returns `null` if no local header follows,
   * which is also how an archive that is cut between entries ends.
   */
  getNextEntry(): ZipEntry | null {
    this[ensureOpen]();
    if (this.#entry) this.closeEntry();
    const header = this.#peeked ?? this.#readHeader();
    if (header && !this.#peeked) this.#hasEntryEnded = false;
    this.#peeked = null;
    if (header === null) return null;

    const entry = this.createZipEntry(header.name);
    entry[entryFields] = Object.assign(header.fields, { times: entry[entryFields].times });
    if (header.extra) entry.setExtra(header.extra);
    this.#begin(header);
    return entry;
  }

  /** Makes the object that {@link getNextEntry} fills in and returns. */
  protected createZipEntry(name: string): ZipEntry {
    return new ZipEntry(name);
  }

  #readHeader(): LocalHeader | null {
    const record = new Uint8Array(Local.Length);
    const count = this.in.readNBytes(record, 0, Local.Length);
    if (count < Local.Length || !isRecord(record, Local.Signature)) {
      if (count > 0) this.#strays.push(record.subarray(0, count));
      return null;
    }
    this.#strays = [];
    return readLocalHeader(record, this.in, this.#settings.charset);
  }

  #begin(header: LocalHeader): void {
    this.#entry = { header, fields: header.fields, remaining: header.fields.size };
    this.#crc.reset();
    this[restartInflater](0);
    this[outputMeter].reset();
  }

  /** Skips and checks the rest of the present entry. */
  closeEntry(): void {
    this[ensureOpen]();
    const scrap = (this.#scrap ??= new Uint8Array(SKIP_SIZE));
    while (this.read(scrap, 0, scrap.length) !== -1);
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

    let count;
    if (entry.fields.method === Method.Deflated) count = this.#readDeflated(entry, b, off, len);
    else if (entry.fields.method === Method.Stored) count = this.#readStored(entry, b, off, len);
    else throw new ZipException('invalid compression method');
    if (count === -1) {
      this.#entry = null;
      this.#hasEntryEnded = true;
    }
    return count;
  }

  #readDeflated(entry: OpenEntry, b: ByteArray, off: number, len: number): number {
    if (entry.failure) throw entry.failure;
    const count = super.readRange(b, off, len);
    if (count !== -1) {
      this.#crc.update(b, off, count);
      return count;
    }
    try {
      this.#finishDeflated(entry);
    } catch (error) {
      throw (entry.failure = error);
    }
    return -1;
  }

  #finishDeflated({ header, fields }: OpenEntry): void {
    const { inf } = this;
    const unused = inf.getRemaining();
    this.#source.unread(this.buf, this.len - unused, unused);
    inf.setInput(this.buf, 0, 0);

    const size = inf.getBytesWritten();
    const compressedSize = inf.getBytesRead();
    if (header.hasDescriptor) {
      readDescriptor(this.#source, header.isZip64 || Math.max(size, compressedSize) > SeeZip64.Long, fields);
    }
    checkEntrySize('size', fields.size, size);
    checkEntrySize('compressed size', fields.compressedSize, compressedSize);
    checkEntryCrc(fields.crc, this.#crc.getValue());
  }

  #readStored(entry: OpenEntry, b: ByteArray, off: number, len: number): number {
    if (entry.remaining <= 0) return -1;
    const meter = this[outputMeter];
    const allowed = meter.allowStored(Math.min(len, entry.remaining));

    // The source may be a decoder that scribbles on its own tail, so it gets `b` only if that is allowed here too.
    const { tail } = this.#settings;
    const isDirect = tail === 'undefined';
    const count = isDirect ? this.in.read(b, off, allowed) : this.in.read(this.buf, 0, Math.min(allowed, BUFFER_SIZE));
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
  override skip(n: number): number {
    const skipped = super.skip(n);
    if (skipped < Math.min(n, MAX_INT)) this.#hasEntryEnded = true;
    return skipped;
  }

  /** After an entry's end, or after {@link getNextEntry} gave `null`: what was taken from the source beyond it. */
  override remainingInput(): Uint8Array {
    const pieces = [...this.#strays, super.remainingInput(), this.#source.held()];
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
    const plain = new ZipInputStream(this.in, { maxOutputBytes: this.#settings.maxOutputBytes });
    plain.in = this.in;
    plain.#begin(this.#peeked as LocalHeader);
    this.#peeked = null;
    this.#hasEntryEnded = true;
    return plain;
  }
}
