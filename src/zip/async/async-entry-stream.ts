import { AsyncInputStream } from '../../async/async-input-stream.js';
import { SourcePump } from '../../async/source-pump.js';
import { ChunkDecoder } from '../../codec/chunk-decoder.js';
import { Step } from '../../inflate/format-decoder.js';
import { IOException } from '../../io/exceptions.js';
import type { RangeSource } from '../../io/range/range-source.js';
import type { Turns } from '../../io/range/turns.js';
import { ListedEntryDecoder } from '../methods/entry-decoder.js';
import type { ReaderSettings } from '../reading/options.js';
import { type CentralRecord, locateData } from '../records/central-record.js';
import { RangeReader } from './range-reader.js';

/** What the streams of one `AsyncZipFile` share. */
export interface OpenArchive {
  /** `null` once it is closed. */
  source: RangeSource | null;
  readonly settings: ReaderSettings;
  /** Those that have begun to read and not ended, which closing the archive must interrupt. */
  readonly activePumps: Set<SourcePump>;
  /** For each stream's first read. No stream keeps a turn between reads, so one that is left open holds up no other. */
  readonly turns: Turns;
}

/** The stream of an entry of an `AsyncZipFile`. */
export class AsyncEntryStream extends AsyncInputStream {
  constructor(archive: OpenArchive, record: CentralRecord, settings = archive.settings) {
    super(new RangePump(archive, record, settings), settings.tail);
  }
}

/** An entry's data as it lies in the archive. It comes by one request with the local header. */
async function* rawChunks(reader: RangeReader, record: CentralRecord): AsyncGenerator<Uint8Array> {
  const position = await reader.parse(locateData(record));
  yield* reader.chunks({ position, length: record.compressedSize });
}

/** Feeds an entry's decoder from the archive, and drops the request and the buffers as soon as the entry is over. */
class RangePump extends SourcePump {
  private hasBegun = false;

  constructor(
    private readonly archive: OpenArchive,
    record: CentralRecord,
    settings: ReaderSettings,
    private readonly reader = new RangeReader(archive.source as RangeSource),
  ) {
    super(new ChunkDecoder(new ListedEntryDecoder(record, settings.verifyCrc), settings), rawChunks(reader, record));
  }

  override ensureOpen(): void {
    if (this.archive.source === null) throw new IOException('Stream closed');
    super.ensureOpen();
  }

  override async nextBytes(maxLength?: number): Promise<Uint8Array | undefined> {
    for (;;) {
      const step = await (this.hasBegun ? this.next(maxLength) : this.begin(maxLength));
      if (this.decoder.hasEnded) this.end();
      if (typeof step === 'object') return step;
      if (step === Step.End) return undefined;
    }
  }

  private begin(maxLength?: number): Promise<Uint8Array | Step> {
    this.ensureOpen();
    this.hasBegun = true;
    this.archive.activePumps.add(this);
    return this.waitFor(() => this.archive.turns.run(() => this.next(maxLength)));
  }

  override fail(error: unknown): unknown {
    this.end();
    return super.fail(error);
  }

  override close(): Promise<void> {
    this.end();
    return super.close();
  }

  private end(): void {
    this.reader.close();
    this.decoder.close();
    this.archive.activePumps.delete(this);
  }
}
