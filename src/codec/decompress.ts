import type { Format } from '../format/names.js';
import { type FormatDecoder, Step } from '../inflate/format-decoder.js';
import type { BinaryData, Cursor, ResultBytes } from '../io/bytes.js';
import { EOFException } from '../io/exceptions.js';
import { checkByteCount, type Given } from '../io/options.js';
import { compressedBytes, decodeAll, type OneCallOptions } from './decode-all.js';
import { createFormatDecoder, GuessedRawDecoder } from './formats.js';
import { storedSize } from './gunzip.js';
import { checkOptions } from './options.js';
import { detectFormat, formatHint } from './sniff.js';

/** Options of {@link decompress}. */
export interface DecompressOptions extends OneCallOptions {
  /** The default is `'auto'`: what is neither gzip nor zlib is taken for raw DEFLATE. */
  format?: Format | 'auto';
  /** Return what a cut stream holds, which no checksum has covered, in place of an `EOFException`. */
  allowTruncated?: boolean;
  /** Decode no more than this many bytes. If more follow, no checksum has covered them. */
  firstBytes?: number;
}

/** What {@link decompress} found. */
export interface DecompressResult {
  /** The output. */
  data: ResultBytes;
  /** The format that was given or detected. */
  format: Format;
  /** The length of the compressed data, without what follows it. If that is not `complete`, how much was used. */
  bytesRead: number;
  /** `false` if the input was cut short, or holds more than `firstBytes`. */
  complete: boolean;
}

/** Decodes gzip, zlib or raw DEFLATE data, and tells which it was and where it ended. It throws as `gunzip` does. */
export function decompress(data: BinaryData, options?: Given<DecompressOptions> | null): DecompressResult;
export function decompress(
  data: BinaryData,
  given?: Given<DecompressOptions> | null,
  last?: unknown,
): DecompressResult {
  const bytes = compressedBytes(data);
  const named = given?.format ?? 'auto';
  const format = named === 'auto' ? detectFormat(bytes) : named;
  const options = checkOptions(given, format, last);
  const firstBytes = checkByteCount('firstBytes', options.firstBytes ?? Infinity);
  const isGuessedRaw = named === 'auto' && format === 'deflate-raw';
  const whole = isGuessedRaw ? new GuessedRawDecoder(options) : createFormatDecoder(format, options);
  const decoder = new PrefixDecoder(whole, firstBytes, Boolean(options.allowTruncated));

  const sizeHint = Math.min(options.sizeHint ?? (format === 'gzip' ? storedSize(bytes) : 0), firstBytes);
  const output = decodeAll(decoder, bytes, { ...options, sizeHint }, (head) => formatHint(head, format));
  return { data: output, format, bytesRead: decoder.bytesConsumed, complete: decoder.stoppedAt === undefined };
}

/** Ends early: after `length` bytes of output, or where the input is cut short if that is allowed. */
class PrefixDecoder implements FormatDecoder {
  /** How much input it had used, if it has ended early. */
  stoppedAt: number | undefined;
  readonly #whole: FormatDecoder;
  readonly #allowTruncated: boolean;
  #left: number;

  constructor(whole: FormatDecoder, length: number, allowTruncated: boolean) {
    this.#whole = whole;
    this.#left = length;
    this.#allowTruncated = allowTruncated;
  }

  get bytesConsumed(): number {
    return this.stoppedAt ?? this.#whole.bytesConsumed;
  }

  advance(input: Cursor, output: Cursor): Step {
    const { position, end } = output;
    output.end = Math.min(end, position + this.#left);
    try {
      const step = this.#whole.advance(input, output, true);
      this.#left -= output.position - position;
      // A decoder pauses only when more output follows.
      if (step !== Step.Paused || this.#left > 0) return step;
    } catch (error) {
      const hasAll = output.position - position >= this.#left;
      if (!(error instanceof EOFException && (this.#allowTruncated || hasAll))) throw error;
    } finally {
      output.end = end;
    }
    this.stoppedAt = input.position;
    return Step.End;
  }
}
