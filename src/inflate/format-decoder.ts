import { checkBytes } from '../io/arguments.js';
import type { ByteArray, Cursor } from '../io/bytes.js';
import { ZipException } from '../io/exceptions.js';
import { type Decoder, Status } from './core/decoder.js';
import { trailingDataError, truncatedDataError } from './errors.js';
import { checkTrailingData, type TrailingData } from './options.js';

/** The options that every face without a Java twin takes. */
export interface DecodeOptions {
  /** One byte more than this, counted across members, is an `OutputLimitException`. */
  maxOutputBytes?: number;
  /** What may follow the compressed data. */
  trailingData?: TrailingData;
  /** Whether to go on after the first gzip member. The default is `true`. */
  concatenated?: boolean;
  /** The preset dictionary of zlib or raw data. */
  dictionary?: ByteArray;
}

/** Why an {@link Unpacker} stopped. */
export const enum Step {
  /** All input is taken, and every byte that it determines has been written. */
  NeedsInput,
  /** The output is full, and what comes next needs room. */
  NeedsRoom,
  /** A gzip header has been read. */
  MemberStart,
  /** A gzip trailer has been checked. */
  MemberEnd,
  /** There is no more output. */
  End,
}

/** Takes a whole source apart, to its end: framing, checksums, dictionary and trailing data. It does no I/O. */
export interface Unpacker {
  /** The offset just past the last stream or member that was read to its end. */
  readonly bytesConsumed: number;

  /**
   * Goes on to the next step, and moves both cursors. With `isLastInput`, running out of input is the end of the
   * source. It throws what the Java streams throw; the output's position then still counts every good byte.
   */
  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step;
}

/** The {@link Unpacker} of one zlib or raw stream. */
export class DeflateUnpacker implements Unpacker {
  bytesConsumed = 0;
  readonly #dictionary: Uint8Array | undefined;
  readonly #decoder: Decoder;
  readonly #isStrict: boolean;
  #offset = 0;

  constructor(decoder: Decoder, { dictionary, trailingData = 'gzip' }: DecodeOptions) {
    this.#decoder = decoder;
    this.#isStrict = checkTrailingData(trailingData) === 'strict';
    if (dictionary !== undefined) {
      checkBytes(dictionary);
      this.#dictionary = new Uint8Array(dictionary);
      // A raw decoder takes it now. A zlib one declines until its header asks.
      decoder.setDictionary(dictionary, 0, dictionary.length);
    }
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const start = input.position;
    let status = this.#decoder.decode(input, output);
    if (status === Status.NeedsDictionary) {
      this.#supplyDictionary();
      status = this.#decoder.decode(input, output);
    }
    this.#offset += input.position - start;
    if (status !== Status.Finished) return stepOf(status, this.#decoder, isLastInput);

    this.bytesConsumed = this.#offset;
    if (!this.#isStrict) return Step.End;
    if (input.position < input.end) throw trailingDataError(this.#offset);
    return isLastInput ? Step.End : Step.NeedsInput;
  }

  #supplyDictionary(): void {
    if (this.#dictionary && this.#decoder.setDictionary(this.#dictionary, 0, this.#dictionary.length)) return;
    const id = (this.#decoder.adler >>> 0).toString(16).padStart(8, '0');
    throw new ZipException(
      `${this.#dictionary ? 'Wrong' : 'Missing'} dictionary: the data needs the one with Adler-32 ${id}`,
    );
  }
}

/** What it means to an unpacker that its decoder stopped before the end. */
export function stepOf(status: Status, decoder: Decoder, isLastInput: boolean): Step {
  if (status === Status.Damaged) throw new ZipException(decoder.fault);
  if (status === Status.NeedsRoom) return Step.NeedsRoom;
  if (isLastInput) throw truncatedDataError();
  return Step.NeedsInput;
}
