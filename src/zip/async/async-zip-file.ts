import type { AsyncInputStream } from '../../async/async-input-stream.js';
import { withCode } from '../../inflate/errors.js';
import { asyncDispose } from '../../io/closeable.js';
import type { Given } from '../../io/options.js';
import { bytesOfRange, type RangeInput, toRangeSource } from '../../io/range/range-source.js';
import { Turns } from '../../io/range/turns.js';
import { dropDirectory, recordOf } from '../package-private.js';
import { settingsOf, type ZipFileOptions } from '../reading/options.js';
import { asStored } from '../reading/raw-data.js';
import { ZipListing } from '../reading/zip-listing.js';
import { type CentralDirectory, readDirectory } from '../records/central-directory.js';
import { TAIL_LENGTH } from '../records/end-record.js';
import type { ZipEntry } from '../zip-entry.js';
import { AsyncEntryStream, type OpenArchive } from './async-entry-stream.js';
import { AsyncRawZipData } from './async-raw-data.js';
import { RangeReader } from './range-reader.js';

/** How many streams may be fetching their first bytes at once. Each then holds its buffers, and up to 1 MiB of input. */
const MAX_FIRST_READS = 64;

/**
 * Reads the entries of a zip archive in any order, and at the same time, from a source that is read by ranges:
 * `ZipFile`, with promises. It fetches the directory and the entries that are read, and checks their CRCs.
 */
export class AsyncZipFile extends ZipListing {
  readonly #archive: OpenArchive;

  private constructor(directory: CentralDirectory, archive: OpenArchive) {
    super(directory);
    this.#archive = archive;
  }

  /**
   * Reads and checks the directory. The archive takes the source over, and closes it if it cannot be opened.
   * @throws ZipException if it is no archive, or a damaged one.
   */
  static async open(input: RangeInput, options?: Given<ZipFileOptions> | null): Promise<AsyncZipFile> {
    const source = toRangeSource(input);
    let reader;
    try {
      const settings = settingsOf(options, 'unzip');
      // A copy, since a source may reuse its array for the next read.
      const tail = new Uint8Array(await bytesOfRange(source, Math.max(source.size - TAIL_LENGTH, 0), TAIL_LENGTH));
      reader = new RangeReader(source, tail);
      const directory = await reader.parse(readDirectory(source.size, settings.rules));
      return new AsyncZipFile(directory, {
        source,
        settings,
        activePumps: new Set(),
        turns: new Turns(MAX_FIRST_READS),
      });
    } catch (error) {
      await Promise.allSettled([(async () => source.close?.())()]);
      throw withCode(error);
    } finally {
      reader?.close();
    }
  }

  /** Always `''`, as for a `ZipFile` of bytes. */
  getName(): string {
    return '';
  }

  /**
   * A stream of the entry's data, which asks the source for nothing until it is read. Close one that you leave before
   * its end. As from `ZipFile`, it is `null` for an entry from elsewhere whose name is not in this archive.
   */
  getInputStream(entry: ZipEntry): AsyncInputStream {
    const record = this[recordOf](entry);
    return (record ? new AsyncEntryStream(this.#archive, record) : null) as AsyncInputStream;
  }

  /**
   * The entry's data as it lies in the archive, of any method, for `writeZipStream` to copy. Nothing is read yet, so
   * keep the archive open until it has been. It is `null` where {@link getInputStream} is.
   */
  getRawData(entry: ZipEntry): AsyncRawZipData {
    const record = this[recordOf](entry);
    if (!record) return null as never;
    const archive = this.#archive;
    return new AsyncRawZipData(record, () => new AsyncEntryStream(archive, ...asStored(record, archive.settings)));
  }

  /** Closes the archive, all of its streams, and its source. Reads that are pending reject. */
  async close(): Promise<void> {
    const { source, activePumps } = this.#archive;
    this.#archive.source = null;
    this[dropDirectory]();
    await Promise.all([...activePumps].map((pump) => pump.close()));
    await source?.close?.();
  }

  /** Closes the archive at the end of an `await using` block. */
  [asyncDispose](): Promise<void> {
    return this.close();
  }
}
