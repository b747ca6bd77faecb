// What a worker does for readZip. Each object and array in a message is costly, so a batch has few of them.
import { GrowingOutput } from '../../codec/growing-output.js';
import { NO_BYTES } from '../../io/bytes.js';
import { decodeEntry, decodeEntryInSteps } from '../../zip/methods/decode-entry.js';
import type { Job } from '../job.js';
import { describeError, type ErrorData } from '../messages.js';

/** The numbers that describe an entry. */
export const enum Field {
  Method,
  Crc,
  Size,
  CompressedSize,
  /** Less than the compressed size if the archive is cut short. */
  RawLength,
  Allowed,
  Count,
}

/** Entries to decode. */
export interface RawEntries {
  /** A row of {@link Field}s for each. */
  readonly table: Float64Array;
  readonly isUnzip: boolean;
  /** Their bytes, end to end. */
  readonly raw: Uint8Array;
  /** Shared memory to put the files in, each at the next {@link aligned} position, in place of returning them. */
  readonly memory?: Uint8Array;
}

/** The data of the first entries, and why the next has none: an error, or else that it is longer than allowed. */
export interface Decoded {
  files: Uint8Array[];
  error?: ErrorData;
}

/** Where a file is decoded on its way to shared memory. */
let scratch: Uint8Array = NO_BYTES;

/** V8 copies shared memory at full speed only if both sides are aligned alike. */
export function aligned(position: number): number {
  return position + (-position & 7);
}

export const decodeEntries: Job<RawEntries, Decoded & { count: number }> = {
  name: 'decodeEntries',
  *run({ table, isUnzip, raw, memory }) {
    const files = [];
    let [count, read, written] = [0, 0, 0];
    try {
      for (let row = 0; row < table.length; row += Field.Count, count++) {
        const [size, allowed] = [table[row + Field.Size], table[row + Field.Allowed]];
        const [method, crc] = [table[row + Field.Method], table[row + Field.Crc]];
        const compressedSize = table[row + Field.CompressedSize];
        const header = { method, crc, size, compressedSize, isUnzip, name: '', flags: 0, dosTime: 0, extra: NO_BYTES };
        const input = raw.subarray(read, (read += table[row + Field.RawLength]));
        if (memory && size > scratch.length) scratch = new Uint8Array(size);
        const data = memory
          ? decodeEntry(
              input,
              header,
              allowed,
              new GrowingOutput(size, Math.min(size, allowed), scratch.subarray(0, size)),
            )
          : yield* decodeEntryInSteps(input, header, allowed);
        if (data === null) break;
        if (memory) memory.set(data, written);
        else files.push(data);
        written = aligned(written + size);
        yield;
      }
    } catch (error) {
      return { count, files, error: describeError(error) };
    }
    return { count, files };
  },
};
