import { AsyncInputStream } from '../../async/async-input-stream.js';
import { SourcePump } from '../../async/source-pump.js';
import { ChunkDecoder } from '../../codec/chunk-decoder.js';
import { Step } from '../../inflate/format-decoder.js';
import { type Cursor, NO_BYTES } from '../../io/bytes.js';
import { IOException } from '../../io/exceptions.js';
import type { RangeSource } from '../../io/range/range-source.js';
import { decoderFor, EntryDecoder, jdkPadding, verifyEntry } from '../methods/entry-decoder.js';
import type { ReaderSettings } from '../reading/options.js';
import { type CentralRecord, locateData } from '../records/central-record.js';
import { Method } from '../records/layout.js';
import { RangeReader } from './range-reader.js';

/** What the streams of one `AsyncZipFile` share. */
export interface OpenArchive {
  /** `null` once it is closed. */
  source: RangeSource | null;
  readonly settings: ReaderSettings;
  /** Those that have begun to read and not ended, which closing the archive must interrupt. */
  readonly activePumps: Set<SourcePump>;
}

/** The stream of an entry of an `AsyncZipFile`. */
export class AsyncEntryStream extends AsyncInputStream {
  constructor(archive: OpenArchive, record: CentralRecord) {
    super(new EntryPump(archive, new RemoteEntry(archive, record)), archive.settings.tail);
  }
}

class EntryPump extends SourcePump {
  constructor(
    private readonly archive: OpenArchive,
    entry: RemoteEntry,
  ) {
    super(new ChunkDecoder(entry, archive.settings), entry);
    entry.pump = this;
  }

  override ensureOpen(): void {
    if (this.archive.source === null) throw new IOException('Stream closed');
    super.ensureOpen();
  }
}

/** Both ends of an entry's pump: it fetches the local header and the data by one request, and decodes and checks them. */
class RemoteEntry extends EntryDecoder implements AsyncIterable<Uint8Array> {
  pump!: SourcePump;
  private reader: RangeReader | undefined;
  private isHeaderChecked = false;

  constructor(
    private readonly archive: OpenArchive,
    private readonly record: CentralRecord,
  ) {
    super(decoderFor(record, archive.settings.rules));
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const { archive, record } = this;
    const { rules } = archive.settings;
    const reader = (this.reader = new RangeReader(archive.source as RangeSource));
    archive.activePumps.add(this.pump);
    try {
      const position = await reader.parse(locateData(record, rules));
      this.isHeaderChecked = true;
      yield* reader.chunks({ position, length: record.compressedSize });
      yield record.method === Method.Stored ? NO_BYTES : jdkPadding(rules);
    } finally {
      this.destroy();
    }
  }

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    // An empty entry needs no input, but its header must be read all the same.
    if (!this.isHeaderChecked) return Step.NeedsInput;
    const { rules, verifyCrc } = this.archive.settings;
    let step = super.advance(input, output, isLastInput && this.record.method !== Method.Stored);
    // As in the JDK, stored data ends with the file, whatever its size.
    if (step === Step.NeedsInput && isLastInput) step = Step.End;
    if (step === Step.End) this.destroy();
    if (step === Step.End && verifyCrc) verifyEntry(this.record, this.size, this.crc, rules);
    return step;
  }

  /** Drops the request. The pump calls this, as on a Node stream, if it is closed while it waits for a chunk. */
  destroy(): void {
    this.reader?.close();
    this.archive.activePumps.delete(this.pump);
  }
}
