import { adler32Combine } from '../../checksum/adler32-combine.js';
import { crc32Combine } from '../../checksum/crc32-combine.js';
import {
  type CompressOptions,
  dataToBytes,
  gzipSettings,
  rawSettings,
  zlibSettings,
} from '../../codec/compress-options.js';
import type { EncoderSettings } from '../../deflate/core/encode-all.js';
import { zlibTrailer } from '../../deflate/core/zlib-framing.js';
import type { Format } from '../../format/names.js';
import { gzipTrailer } from '../../gzip/gzip-framing.js';
import type { Call } from '../call.js';
import type { CompressOrder, InputPiece, PlainSettings } from './compress-job.js';
import { dispatch, tasksAhead, tuningOf } from '../dispatch.js';
import { inOrder, type Started } from '../in-order.js';
import { historyOf } from './pieces.js';

/** How a format's trailer is made from its pieces' checksums. */
interface Summing {
  checksum: CompressOrder['checksum'];
  initial: number;
  combine(first: number, second: number, secondLength: number): number;
  trailer(sum: number, size: number): Uint8Array;
}

const SETTINGS = { gzip: gzipSettings, deflate: zlibSettings, 'deflate-raw': rawSettings };
const SUMMINGS: Partial<Record<Format, Summing>> = {
  gzip: { checksum: 'crc32', initial: 0, combine: crc32Combine, trailer: gzipTrailer },
  deflate: { checksum: 'adler32', initial: 1, combine: adler32Combine, trailer: zlibTrailer },
};

/** Compresses one gzip, zlib or raw stream, several pieces at once. */
export class PieceEncoder {
  readonly settings: EncoderSettings;
  readonly tuning: PlainSettings;
  readonly #summing: Summing | undefined;
  readonly #dictionary: CompressOptions['dictionary'];

  /** Checks every option. `last` is the argument after them. */
  constructor(format: Format, options: CompressOptions | null | undefined, last?: unknown) {
    this.settings = SETTINGS[format](options, last);
    this.tuning = tuningOf(this.settings);
    this.#summing = SUMMINGS[format];
    this.#dictionary = options?.dictionary;
  }

  /** The first piece's history: a copy of the dictionary's end. */
  history(): Uint8Array | undefined {
    return this.#dictionary == null ? undefined : new Uint8Array(historyOf(dataToBytes(this.#dictionary)));
  }

  /** The stream, in arrays of their own. Until `mayUseWorkers()`, the work is done on this thread. */
  async *encode(
    pieces: Iterable<InputPiece> | AsyncIterable<InputPiece>,
    call: Call,
    mayUseWorkers = () => true,
  ): AsyncGenerator<Uint8Array> {
    const { settings, tuning } = this;
    const summing = this.#summing;
    async function* tasks(): AsyncGenerator<Started<[bytes: Uint8Array, checksum: number, size: number]>> {
      for await (const piece of pieces) {
        const size = piece.data.length;
        const delivery = dispatch([{ piece, tuning, checksum: summing?.checksum }], call, mayUseWorkers());
        yield { result: delivery.then(({ bytes, checksums }) => [bytes, checksums[0], size]) };
      }
    }

    let header = settings.framing?.header(settings.level, settings.strategy);
    let [sum, total] = [summing?.initial ?? 0, 0];
    for await (const [bytes, checksum, size] of inOrder(tasks(), () => tasksAhead(call))) {
      if (header) yield header;
      header = undefined;
      yield bytes;
      if (summing) sum = summing.combine(sum, checksum, size);
      total += size;
    }
    if (summing) yield summing.trailer(sum, total);
  }
}
