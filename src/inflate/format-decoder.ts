import { toBytes } from '../io/arguments.js';
import type { Cursor } from '../io/bytes.js';
import { ZipException } from '../io/exceptions.js';
import type { Given } from '../io/options.js';
import { type Decoder, Status } from './core/decoder.js';
import { trailingDataError, truncatedDataError } from './errors.js';
import { type DecodeOptions, trailingDataOf } from './options.js';

/** Why a {@link FormatDecoder} stopped. */
export const enum Step {
  /** All input is taken, and every byte that it determines has been written. */
  NeedsInput,
  /** There is more to do without new input, usually because the output is full. */
  Paused,
  /** A gzip header has been read. */
  MemberStart,
  /** A gzip trailer has been checked. */
  MemberEnd,
  /** There is no more output. */
  End,
  /** Between two blocks. Only a `ResumableDecoder` stops there, and only if it is asked to. */
  BlockEnd,
}

/**
 * Decodes all of an input in one format. To a {@link Decoder}, which reads a single stream, it adds the rest: gzip's
 * members, the dictionary, the rules for trailing data, and exceptions. It does no I/O.
 */
export interface FormatDecoder {
  /** The offset just past the last stream or member that was read to its end. */
  readonly bytesConsumed: number;
  /** Whether another gzip member has begun after that offset, if only with one byte. */
  readonly isInMember?: boolean | undefined;
  /** After a fault in a gzip header or trailer: where the wrong part starts. */
  readonly faultOffset?: number | undefined;
  /** If the output is known to be short: a length of buffer that is enough for it. */
  readonly chunkSize?: number;

  /**
   * Goes on to the next step, and moves both cursors. With `isLastInput`, running out of input is the end of the
   * source. When it throws, the output's position still counts every good byte.
   */
  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step;

  /** The input after `bytesConsumed` that it took in search of another member. */
  lookahead?(): Uint8Array;
}

/** The {@link FormatDecoder} of zlib and raw data, which hold one stream. */
export class SingleStreamDecoder implements FormatDecoder {
  bytesConsumed = 0;
  /** The offset of the first byte that it has not taken. */
  protected offset = 0;
  readonly #dictionary: Uint8Array | undefined;
  readonly #decoder: Decoder;
  readonly #isStrict: boolean;

  constructor(decoder: Decoder, options: Given<DecodeOptions>) {
    const { dictionary } = options;
    this.#decoder = decoder;
    this.#isStrict = trailingDataOf(options, 'gzip') === 'strict';
    if (dictionary != null) {
      this.#dictionary = new Uint8Array(toBytes(dictionary));
      // A raw decoder takes it now. A zlib one declines until its header asks.
      decoder.setDictionary(this.#dictionary, 0, this.#dictionary.length);
    }
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const start = input.position;
    let status = this.#decoder.decode(input, output);
    if (status === Status.NeedsDictionary) {
      this.#supplyDictionary();
      status = this.#decoder.decode(input, output);
    }
    this.offset += input.position - start;
    if (status !== Status.Finished) return stepOf(status, this.#decoder, isLastInput);

    this.bytesConsumed = this.offset;
    if (!this.#isStrict) return Step.End;
    if (input.position < input.end) throw trailingDataError(this.offset);
    return isLastInput ? Step.End : Step.NeedsInput;
  }

  #supplyDictionary(): void {
    if (this.#dictionary && this.#decoder.setDictionary(this.#dictionary, 0, this.#dictionary.length)) return;
    const id = (this.#decoder.adler >>> 0).toString(16).padStart(8, '0');
    const message = `${this.#dictionary ? 'Wrong' : 'Missing'} dictionary: the data needs the one with Adler-32 ${id}`;
    throw Object.assign(new ZipException(message), { code: 'Z_NEED_DICT' });
  }
}

/** The step, or the exception, for a decoder that has stopped before its end. */
export function stepOf(status: Status, decoder: Pick<Decoder, 'fault'>, isLastInput: boolean): Step {
  if (status === Status.Damaged) throw new ZipException(decoder.fault);
  if (status !== Status.NeedsInput) return status === Status.BlockEnd ? Step.BlockEnd : Step.Paused;
  if (isLastInput) throw truncatedDataError();
  return Step.NeedsInput;
}
