import { AsyncInputStream } from '../../async/async-input-stream.js';
import type { AsyncSource } from '../../async/chunk-source.js';
import { SourcePump } from '../../async/source-pump.js';
import { ChunkDecoder } from '../../codec/chunk-decoder.js';
import { withCode } from '../../inflate/errors.js';
import { Step } from '../../inflate/format-decoder.js';
import { IllegalStateException, type ZipException } from '../../io/exceptions.js';
import type { Given } from '../../io/options.js';
import { entryFields } from '../package-private.js';
import { settingsOf, type ZipOptions } from '../reading/options.js';
import { fillStreamedEntry } from '../reading/zip-listing.js';
import type { Rules } from '../records/rules.js';
import { refusalToRead } from '../records/stream-framing.js';
import { ZipEntry } from '../zip-entry.js';
import { ZipStreamDecoder } from './zip-stream-decoder.js';

/** A pump whose bytes end with each entry. */
class EntriesPump extends SourcePump {
  isInEntry = false;
  /** Why the present entry cannot be read. Unlike a fault in the data, it does not end the stream. */
  refusal: ZipException | null = null;

  override async nextBytes(maxLength?: number): Promise<Uint8Array | undefined> {
    this.ensureOpen();
    if (this.refusal) throw withCode(this.refusal);
    while (this.isInEntry) {
      const step = await this.next(maxLength);
      if (typeof step === 'object') return step;
      this.isInEntry = step !== Step.MemberEnd;
    }
    return undefined;
  }
}

/**
 * Reads a zip archive from front to back, from an asynchronous source: `ZipInputStream`, with promises. The reading
 * methods, and iteration, end with the present entry. Its data is unverified until then.
 */
export class AsyncZipInputStream extends AsyncInputStream {
  readonly #pump: EntriesPump;
  readonly #decoder: ZipStreamDecoder;
  readonly #rules: Rules;
  #hasBegun = false;

  /** Reads nothing yet. */
  constructor(source: AsyncSource, options?: Given<ZipOptions> | null) {
    const { rules, maxOutputBytes, tail } = settingsOf(options, 'unzip');
    const decoder = new ZipStreamDecoder(rules);
    const pump = new EntriesPump(new ChunkDecoder(decoder, { maxOutputBytes }), source);
    super(pump, tail);
    this.#pump = pump;
    this.#decoder = decoder;
    this.#rules = rules;
  }

  /**
   * Skips and checks the rest of the present entry, and moves to the next. After the last it reads the directory, which
   * must list the same entries, and gives `null`.
   */
  getNextEntry(): Promise<ZipEntry | null> {
    const pump = this.#pump;
    return pump.enqueue(async () => {
      await this.#skipEntry();
      let step;
      do step = await pump.next();
      while (step !== Step.MemberStart && step !== Step.End);
      if (step === Step.End) return null;

      const { header } = this.#decoder;
      pump.isInEntry = this.#hasBegun = true;
      pump.refusal = refusalToRead(header);
      pump.decoder.restartCount();
      const entry = this.createZipEntry(header.name);
      fillStreamedEntry(entry, header);
      this.#decoder.claimed = entry[entryFields];
      return entry;
    });
  }

  /** Makes the object that {@link getNextEntry} fills in and gives. */
  protected createZipEntry(name: string): ZipEntry {
    return new ZipEntry(name);
  }

  /** Skips and checks the rest of the present entry. */
  closeEntry(): Promise<void> {
    return this.#pump.enqueue(() => this.#skipEntry());
  }

  async #skipEntry(): Promise<void> {
    if (this.#rules.isUnzip) this.#pump.refusal = null;
    while (await this.#pump.nextBytes());
  }

  /** 0 once the end of the present entry has been seen, and 1 before. It is no count of bytes. */
  override available(): number {
    this.#pump.ensureOpen();
    return this.#hasBegun && !this.#pump.isInEntry ? 0 : 1;
  }

  /** Always an `IllegalStateException`: this stream does its own framing. */
  resetInflater(): void {
    throw new IllegalStateException('A zip stream does its own framing: use getNextEntry()');
  }
}
