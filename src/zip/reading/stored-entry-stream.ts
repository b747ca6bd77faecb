import { OutputMeter } from '../../inflate/output-meter.js';
import { poison } from '../../inflate/tail.js';
import { checkBareRange, isCount } from '../../io/arguments.js';
import { type ByteArray, MAX_INT } from '../../io/bytes.js';
import { EOFException, ZipException } from '../../io/exceptions.js';
import { InputStream } from '../../io/input-stream.js';
import type { Archive } from './archive.js';
import type { Settings } from './options.js';
import { readAllExpecting } from './read-all.js';
import { isRecord, Local, uint16 } from '../records/layout.js';

/**
 * An entry's bytes as they stand in the archive: the stream of a stored entry, and the source of a deflated one.
 * Each has its own position, so any number can be open at once.
 */
export class StoredEntryStream extends InputStream {
  readonly #archive: Archive;
  readonly #settings: Settings;
  readonly #meter: OutputMeter;
  /** That of the local header until the first read, and of the next byte after it. */
  #position: number;
  #isPastHeader = false;
  #remaining: number;

  constructor(archive: Archive, headerPosition: number, length: number, settings: Settings) {
    super();
    this.#archive = archive;
    this.#settings = settings;
    this.#meter = new OutputMeter(settings.maxOutputBytes);
    this.#position = headerPosition;
    this.#remaining = length;
  }

  get isArchiveClosed(): boolean {
    return this.#archive.isClosed;
  }

  /** How many bytes are left, as far as the archive's length bears it out. */
  get plausibleLength(): number {
    return this.#archive.clip(this.#position, this.#remaining);
  }

  /** Moves to the data, if it has not yet. Of the local header, only the lengths matter. */
  #prepare(): void {
    if (this.#archive.isClosed) throw new ZipException('ZipFile closed');
    if (this.#isPastHeader) return;
    const header = this.#archive.slice(this.#position, Local.Length);
    if (header.length < Local.Length) throw new EOFException();
    if (!isRecord(header, Local.Signature)) throw new ZipException('ZipFile invalid LOC header (bad signature)');
    this.#position += Local.Length + uint16(header, Local.NameLength) + uint16(header, Local.ExtraLength);
    this.#isPastHeader = true;
  }

  #advance(count: number): void {
    this.#position += count;
    this.#remaining -= count;
  }

  /** The next bytes, which must not be changed, or none at the end. They do not count as output. */
  nextChunk(): Uint8Array {
    this.#prepare();
    const chunk = this.#archive.slice(this.#position, Math.min(this.#remaining, this.#archive.chunkSize));
    this.#advance(chunk.length);
    return chunk;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    this.#prepare();
    checkBareRange(b, off, len);
    if (this.#remaining === 0) return -1;
    if (len === 0) return 0;
    const wanted = Math.min(len, this.plausibleLength);
    const allowed = this.#meter.allowStored(wanted);
    const count = this.#archive.read(this.#position, b, off, allowed);
    if (count === 0) return -1;

    this.#advance(count);
    this.#meter.add(count);
    if (this.#settings.tail === 'poison') poison(b, off + count, off + len);
    return count;
  }

  override readAllBytes(): Uint8Array {
    return readAllExpecting(this, Math.min(this.plausibleLength, this.#settings.maxOutputBytes));
  }

  override skip(n: number): number {
    this.#prepare();
    const count = isCount(n) || n === Infinity ? Math.min(n, this.#remaining) : 0;
    this.#meter.add(count);
    this.#advance(count);
    return count;
  }

  override available(): number {
    return this.#archive.isClosed ? 0 : Math.min(this.#remaining, MAX_INT);
  }

  override close(): void {
    this.#remaining = 0;
  }
}
