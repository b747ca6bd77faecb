import { Deflate } from '../format/deflate.js';
import { outputLimitError, withCode } from '../inflate/errors.js';
import { type FormatDecoder, Step } from '../inflate/format-decoder.js';
import { type DecodeOptions, limitOf } from '../inflate/options.js';
import { requireNonNull, toBytes } from '../io/arguments.js';
import { type BinaryData, type ByteArray, Cursor, MAX_INT, viewOf } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { checkByteCount, type Given } from '../io/options.js';
import { GrowingOutput } from './growing-output.js';

/** Compressed data that is all in memory. */
export type CompressedData = ByteArray | ArrayBufferLike;

/** Options of the one-call functions. `maxOutputBytes` is 1 GiB by default, and `trailingData` is `'gzip'`. */
export interface OneCallOptions extends DecodeOptions {
  /** The size of the output, if it is known. A wrong one costs only time and memory. */
  sizeHint?: number;
  /** An array to decode into. The result is a view of its start, and the rest of it may be overwritten. */
  into?: ByteArray;
}

const enum Size {
  DefaultLimit = 1 << 30,
  Scratch = 1 << 20,
}

/**
 * The first piece of an output of unknown size, so that a small result costs one allocation. All calls share it: none
 * runs any of its caller's code while it decodes, and each copies out what it has written.
 */
let scratch: Uint8Array | undefined;

export function compressedBytes(data: BinaryData): Uint8Array {
  return toBytes(requireNonNull(data));
}

function checkApart(into: Uint8Array, data: Uint8Array): Uint8Array {
  const gap = data.byteOffset - into.byteOffset;
  if (into.buffer === data.buffer && gap < into.length && -gap < data.length) {
    throw new IllegalArgumentException('into overlaps the data');
  }
  return into;
}

/** What the options say of the output: its array if they give one, its greatest length, and its likely one or 0. */
export function outputBounds(
  data: Uint8Array,
  options: Given<OneCallOptions>,
  statedSize: number,
): [into: Uint8Array | undefined, limit: number, guess: number] {
  const into = options.into == null ? undefined : checkApart(toBytes(options.into), data);
  const limit = Math.min(limitOf(options, Size.DefaultLimit), into?.length ?? Infinity);
  const sizeHint = checkByteCount('sizeHint', options.sizeHint ?? statedSize);
  return [into, limit, Math.min(sizeHint, limit, data.length * Deflate.MaxRatio, MAX_INT)];
}

/** Decodes all of `data`. `hint` says what else it may be, if it fails; `statedSize` is its own word on the output's. */
export function decodeAll(
  decoder: Pick<FormatDecoder, 'advance'>,
  data: Uint8Array,
  options: Given<OneCallOptions>,
  hint: (data: Uint8Array) => string,
  statedSize = 0,
): Uint8Array {
  const [into, limit, guess] = outputBounds(data, options, statedSize);
  const first = into ?? (guess > 0 ? undefined : (scratch ??= new Uint8Array(Size.Scratch)));

  const input = new Cursor(data);
  const output = new GrowingOutput(guess, limit, first);
  try {
    for (let step; (step = decoder.advance(input, output, true)) !== Step.End && output.length <= limit;) {
      if (step === Step.Paused) output.grow();
    }
  } catch (error) {
    // Past the limit, that is the first thing wrong.
    if (output.length <= limit) throw withCode(error, hint(data));
  }
  if (output.length > limit) throw outputLimitError(limit);
  return into ? viewOf(into, 0, output.length) : output.toBytes();
}
