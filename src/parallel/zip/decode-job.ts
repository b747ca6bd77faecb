// What a worker does for readZip.
import { NO_BYTES } from '../../io/bytes.js';
import { decodeEntryInSteps } from '../../zip/methods/decode-entry.js';
import type { Header } from '../../zip/records/entry-checks.js';
import type { Job } from '../job.js';
import { describeError, type ErrorData } from '../messages.js';

/** An entry to decode. Its raw bytes are sent apart. */
export interface RawEntry extends Pick<Header, 'method' | 'crc' | 'size' | 'compressedSize' | 'isUnzip'> {
  /** How many raw bytes there are: fewer than its compressed size if the archive is cut short. */
  readonly rawLength: number;
  readonly allowed: number;
}

/** The data of the first entries, and why the next has none: an error, or else that it is longer than allowed. */
export interface Decoded {
  files: Uint8Array[];
  error?: ErrorData;
}

/** `raw` holds the entries' bytes end to end, since each array is costly to send. */
export const decodeEntries: Job<{ entries: RawEntry[]; raw: Uint8Array }, Decoded> = {
  name: 'decodeEntries',
  *run({ entries, raw }) {
    const files = [];
    let position = 0;
    try {
      for (const entry of entries) {
        const header = { ...entry, name: '', flags: 0, dosTime: 0, extra: NO_BYTES };
        const data = yield* decodeEntryInSteps(
          raw.subarray(position, (position += entry.rawLength)),
          header,
          entry.allowed,
        );
        if (data === null) break;
        files.push(data);
      }
    } catch (error) {
      return { files, error: describeError(error) };
    }
    return { files };
  },
};
