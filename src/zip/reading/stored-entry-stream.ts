import { GrowingOutput } from '../../codec/growing-output.js';
import { OutputMeter } from '../../inflate/output-meter.js';
import { poison } from '../../inflate/tail.js';
import { checkBareRange, skipCount } from '../../io/arguments.js';
import { type ByteArray, MAX_INT, type ResultBytes } from '../../io/bytes.js';
import { ZipException } from '../../io/exceptions.js';
import { InputStream } from '../../io/input-stream.js';
import { type CentralRecord, locateData, plausibleLength } from '../records/central-record.js';
import type { Archive } from './archive.js';
import type { ReaderSettings } from './options.js';

/** Reads to the end. If `guess` is the length, that takes one allocation and no copy. */
export function readAllExpecting(stream: InputStream, guess: number): Uint8Array {
  const output = new GrowingOutput(Math.min(guess, MAX_INT));
  for (;;) {
    output.position += stream.readNBytes(output.bytes, output.position, output.end - output.position);
    const byte = output.position < output.end ? -1 : stream.read();
    if (byte === -1) return output.toBytes();
    output.grow();
    output.bytes[output.position++] = byte;
  }
}

/**
 * An entry's bytes as they stand in the archive: the source of the other streams, and itself that of a stored entry
 * that is not checked.
 * Each has its own position, so any number can be open at once.
 */
export class StoredEntryStream extends InputStream {
  readonly #archive: Archive;
  readonly #settings: ReaderSettings;
  readonly #meter: OutputMeter;
  readonly #record: CentralRecord;
  /** That of the next byte, once the local header has been read. */
  #position = -1;
  #remaining: number;

  constructor(archive: Archive, record: CentralRecord, settings: ReaderSettings) {
    super();
    this.#archive = archive;
    this.#settings = settings;
    this.#meter = new OutputMeter(settings.maxOutputBytes);
    this.#record = record;
    this.#remaining = record.compressedSize;
  }

  get isArchiveClosed(): boolean {
    return this.#archive.isClosed;
  }

  /** Moves to the data, if it has not yet. */
  #prepare(): void {
    if (this.#archive.isClosed) throw new ZipException('ZipFile closed');
    if (this.#position === -1) this.#position = this.#archive.parse(locateData(this.#record));
  }

  #advance(count: number): void {
    this.#position += count;
    this.#remaining -= count;
  }

  /** The next bytes, which must not be changed, or none at the end. They do not count as output. */
  nextChunk(maxLength = this.#archive.chunkSize): Uint8Array {
    this.#prepare();
    const chunk = this.#archive.slice(this.#position, Math.min(this.#remaining, maxLength));
    this.#advance(chunk.length);
    return chunk;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    this.#prepare();
    checkBareRange(b, off, len);
    if (this.#remaining === 0) return -1;
    if (len === 0) return 0;
    const wanted = this.#archive.clip(this.#position, Math.min(len, this.#remaining));
    const allowed = this.#meter.allowStored(wanted);
    const count = this.#archive.read(this.#position, b, off, allowed);
    if (count === 0) return -1;

    this.#advance(count);
    this.#meter.add(count);
    if (this.#settings.tail === 'poison') poison(b, off + count, off + len);
    return count;
  }

  override readAllBytes(): ResultBytes {
    return readAllExpecting(
      this,
      Math.min(plausibleLength(this.#record), this.#remaining, this.#settings.maxOutputBytes),
    );
  }

  override skip(n: number | bigint): number {
    this.#prepare();
    const count = Math.min(Math.max(skipCount(n), 0), this.#remaining);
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
