import { CRC32 } from '../../checksum/crc32.js';
import { DeflaterOutputStream } from '../../deflate/deflater-output-stream.js';
import { Deflater } from '../../deflate/deflater.js';
import { usesDefaultDeflater } from '../../deflate/package-private.js';
import { checkRange, requireNonNull } from '../../io/arguments.js';
import { type ByteArray, NO_BYTES } from '../../io/bytes.js';
import { IllegalArgumentException, IOException, ZipException } from '../../io/exceptions.js';
import { checkWritable, type OutputStream } from '../../io/output-stream.js';
import { charsetForName } from '../../io/text/charset.js';
import { entryFields } from '../package-private.js';
import { MAX_RECORD_LENGTH, Method } from '../records/layout.js';
import { withZipConstants } from '../zip-constants.js';
import { ZipEntry } from '../zip-entry.js';
import { jdkDialect } from './jdk-dialect.js';
import { ZipWriter } from './zip-writer.js';

/** Writes a zip archive, entry by entry: `java.util.zip.ZipOutputStream`. */
export class ZipOutputStream extends /* @__PURE__ */ withZipConstants(DeflaterOutputStream) {
  /** The method of an entry that is not compressed. */
  static readonly STORED = 0;
  /** The method of an entry that is compressed with DEFLATE. */
  static readonly DEFLATED = 8;

  readonly #writer: ZipWriter;
  readonly #crc = new CRC32();
  /** The open entry. One whose end could not be written stays open. */
  #entry: ZipEntry | null = null;
  #storedSize = 0;
  #method = Method.Deflated;
  #comment: Uint8Array = NO_BYTES;
  #finished = false;
  #closed = false;

  /** `charset` is that of names and comments. */
  constructor(out: OutputStream, charset = 'UTF-8') {
    super(out, new Deflater(Deflater.DEFAULT_COMPRESSION, true));
    this[usesDefaultDeflater] = true;
    this.#writer = new ZipWriter(jdkDialect(charsetForName(requireNonNull(charset, 'charset is null'))));
  }

  /** Sets the archive's comment. */
  setComment(comment: string | null): void {
    const bytes = this.#writer.encode(comment);
    if (bytes.length > MAX_RECORD_LENGTH) throw new IllegalArgumentException('ZIP file comment too long');
    this.#comment = bytes;
  }

  /** Sets the method of later entries that have none. It is {@link DEFLATED} at first. */
  setMethod(method: number): void {
    if (method !== Method.Stored && method !== Method.Deflated) {
      throw new IllegalArgumentException('invalid compression method');
    }
    this.#method = method;
  }

  /** Sets the compression level of later entries. */
  setLevel(level: number): void {
    this.def.setLevel(level);
  }

  /**
   * Closes the open entry, and starts another. A stored entry needs its size and CRC beforehand. The entry is kept and
   * changed: it gets a method and the present time if it has none, and its sizes and CRC when it is closed.
   */
  putNextEntry(entry: ZipEntry): void {
    this.#ensureOpen();
    if (this.#entry) this.closeEntry();
    if (!(requireNonNull(entry) instanceof ZipEntry))
      throw new TypeError('Expected a ZipEntry: use new ZipEntry(name)');
    const fields = entry[entryFields];
    if (fields.dosTime === -1) entry.setTime(Date.now());
    if (fields.method === -1) fields.method = this.#method;
    const header = this.#writer.startEntry(entry);
    this.#entry = entry;
    // As in the JDK, a stored entry whose header could not be written then fails the check of its size.
    this.#storedSize = header.length;
    this.#writeRecord(header);
    this.#storedSize = 0;
  }

  /** @internal */
  override [checkWritable](): void {
    this.#ensureOpen();
    super[checkWritable]();
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    this.#ensureOpen();
    checkRange(b, off, len);
    if (len === 0) return;
    const entry = this.#entry;
    if (!entry) throw new ZipException('no current ZIP entry');
    if (entry[entryFields].method === Method.Deflated) {
      super.writeRange(b, off, len);
    } else {
      this.#storedSize += len;
      this.#writer.checkStoredSize(this.#storedSize);
      this.out.write(b, off, len);
    }
    this.#crc.update(b, off, len);
  }

  /** Ends the open entry, if there is one, and checks any sizes and CRC that were given for it. */
  closeEntry(): void {
    this.#ensureOpen();
    const entry = this.#entry;
    if (!entry) return;
    if (entry[entryFields].method === Method.Deflated) this.#endDeflatedEntry();
    else this.#writer.endEntry(this.#storedSize, this.#storedSize, this.#crc.getValue());
    this.#crc.reset();
    this.#storedSize = 0;
    this.#entry = null;
  }

  #endDeflatedEntry(): void {
    const { def } = this;
    try {
      def.finish();
      while (!def.finished()) this.deflate();
      this.#writeRecord(this.#writer.endEntry(def.getBytesRead(), def.getBytesWritten(), this.#crc.getValue()));
    } catch (error) {
      // Unless it is the entry that failed its check, bytes are lost. With no deflater, later calls throw.
      if (!(error instanceof ZipException)) def.end();
      throw error;
    }
    def.reset();
  }

  /** Closes the open entry, and writes the central directory. `out` is neither flushed nor closed. */
  override finish(): void {
    this.#ensureOpen();
    if (this.#finished) return;
    if (this.#entry) this.closeEntry();
    for (const record of this.#writer.finish(this.#comment)) this.#writeRecord(record);
    this.#finished = true;
  }

  /** Finishes the archive, and closes `out` even if that fails. A second call does nothing. */
  override close(): void {
    if (this.#closed) return;
    super.close();
    this.#closed = true;
  }

  #writeRecord(record: Uint8Array): void {
    if (record.length > 0) this.out.write(record, 0, record.length);
  }

  #ensureOpen(): void {
    if (this.#closed) throw new IOException('Stream closed');
  }
}
