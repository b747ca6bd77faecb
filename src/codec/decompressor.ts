import type { Format } from '../format/names.js';
import { toBytes } from '../io/arguments.js';
import { type BinaryData, concatenate, type ResultBytes } from '../io/bytes.js';
import type { Given } from '../io/options.js';
import { ChunkDecoder } from './chunk-decoder.js';
import { createFormatDecoder } from './formats.js';
import { checkOptions, type StreamOptions } from './options.js';
import { type DataCallback, PushPump, refuseLastFlag } from './push-pump.js';

/**
 * Decodes chunks as they are pushed, synchronously, in place of pako's `Inflate` and fflate's `Gunzip`.
 * An error is thrown by the call that meets it, after the good bytes, and by every later call.
 */
export class Decompressor {
  readonly #decoder: ChunkDecoder;
  readonly #pump: PushPump;
  /** Copies of the chunks that came after the one in which the data ended. */
  readonly #surplus: Uint8Array[] = [];

  /** `'auto'` tells the format by the first bytes. There is no limit by default, and `trailingData` is `'gzip'`. */
  constructor(format: Format | 'auto', onData: DataCallback, options?: Given<StreamOptions> | null) {
    const checked = checkOptions(options, format);
    this.#decoder = new ChunkDecoder(createFormatDecoder(format, checked), checked, checked.allowTruncated);
    this.#pump = new PushPump(this.#decoder, onData);
  }

  /** Whether the data has ended. For gzip it is true after a member, and false again once another begins. */
  get finished(): boolean {
    return this.#decoder.isComplete;
  }

  /** How much input has been used: once {@link finished}, the length of the compressed data. */
  get bytesRead(): number {
    return this.#decoder.bytesRead;
  }

  /** Calls `onData` with all that the input so far completes. The chunk may be reused once this returns. */
  push(chunk: BinaryData): void;
  push(chunk: BinaryData, flag?: unknown, third?: unknown): void {
    refuseLastFlag(flag, third);
    const decoder = this.#decoder;
    const hadEnded = decoder.hasEnded;
    this.#pump.run(() =>
      hadEnded ? this.#surplus.push(new Uint8Array(toBytes(chunk))) : decoder.push(toBytes(chunk)),
    );
    if (decoder.hasEnded && !hadEnded) decoder.close();
  }

  /** Says that there is no more input. Throws `EOFException` if the data is cut short, unless `allowTruncated`. */
  end(): void {
    this.#pump.end();
  }

  /** Once {@link finished}: a copy of all that has been pushed after the compressed data. */
  remainingInput(): ResultBytes {
    return concatenate(this.finished ? [this.#decoder.remainingInput(), ...this.#surplus] : []);
  }
}
