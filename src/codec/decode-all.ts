import { outputLimitError } from '../inflate/errors.js';
import { checkSize, type DecodeOptions, type Format } from '../inflate/options.js';
import { type FormatDecoder, Step } from '../inflate/format-decoder.js';
import { checkBytes } from '../io/arguments.js';
import { type ByteArray, Cursor, MAX_INT, viewOf } from '../io/bytes.js';
import { EOFException, IllegalArgumentException, ZipException } from '../io/exceptions.js';
import { GrowingOutput, trustedSize } from './growing-output.js';
import { formatHint } from './sniff.js';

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
  /** No DEFLATE data expands further: two bits can stand for 258 bytes. */
  MaxRatio = 1032,
}

/**
 * The first piece of an output of unknown size, so that a small result costs one allocation. All calls share it: none
 * runs any of its caller's code while it decodes, and each copies out what it has written.
 */
let scratch: Uint8Array | undefined;

export function bytesOf(data: CompressedData): ByteArray {
  const bytes = data?.[Symbol.toStringTag]?.endsWith('ArrayBuffer') ? new Uint8Array(data as ArrayBuffer) : data;
  checkBytes(bytes);
  return bytes;
}

function checkInto(into: ByteArray, data: ByteArray): void {
  checkBytes(into);
  const gap = data.byteOffset - into.byteOffset;
  if (into.buffer === data.buffer && gap < into.length && -gap < data.length) {
    throw new IllegalArgumentException('into overlaps the data');
  }
}

/** The last member's ISIZE, if that is what the data ends in and it can be believed; otherwise 0. */
function storedSize(data: ByteArray): number {
  let size = 0;
  for (let i = 1; i <= 4; i++) size = 256 * size + (data[data.length - i] & 0xff);
  return trustedSize(size, data.length);
}

/** Decodes all of `data`. If it is cut short and there is an `onTruncated`, that is called in place of a throw. */
export function decodeAll(
  decoder: FormatDecoder,
  format: Format,
  data: ByteArray,
  { maxOutputBytes = Size.DefaultLimit, sizeHint = format === 'gzip' ? storedSize(data) : 0, into }: OneCallOptions,
  onTruncated?: () => void,
): Uint8Array {
  if (into !== undefined) checkInto(into, data);
  const limit = Math.min(checkSize('maxOutputBytes', maxOutputBytes), into?.length ?? Infinity);
  const expected = Math.min(checkSize('sizeHint', sizeHint), limit, data.length * Size.MaxRatio, MAX_INT);
  const first = into ?? (expected > 0 ? undefined : (scratch ??= new Uint8Array(Size.Scratch)));

  const input = new Cursor(data);
  const output = new GrowingOutput(expected, limit, first);
  let failure;
  try {
    for (let step; output.length <= limit && (step = decoder.advance(input, output, true)) !== Step.End;) {
      if (step === Step.Paused && output.length <= limit) output.grow();
    }
  } catch (error) {
    failure = error;
  }

  if (output.length > limit) throw outputLimitError(limit);
  if (failure) {
    const isTruncated = failure instanceof EOFException;
    if (!isTruncated || !onTruncated) {
      if (isTruncated || failure instanceof ZipException) (failure as Error).message += formatHint(data, format);
      throw failure;
    }
    onTruncated();
  }
  return into ? viewOf(into, 0, output.length) : output.toBytes();
}
