// The Node streams that stand in for those of node:zlib.
import type { Transform } from 'node:stream';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import type { CompressOptions, PlainData } from '../codec/compress-options.js';
import { checkFlush, FlushKind } from '../codec/flush-kinds.js';
import { createFormatDecoder, DetectingDecoder } from '../codec/formats.js';
import { checkOptions, type StreamOptions } from '../codec/options.js';
import type { Format } from '../format/names.js';
import { toBytes } from '../io/arguments.js';
import type { Given } from '../io/options.js';
import { DeflateTransform, type DeflateTransformOptions } from './deflate-transform.js';
import type { PumpOptions } from './node-pump.js';
import { ZlibStream } from './zlib-stream.js';

/** Options of the decoding Node streams. There is no limit by default, and `trailingData` is `'gzip'`. */
export interface InflateTransformOptions extends StreamOptions, PumpOptions {
  /** As in `node:zlib`, any value but `Z_FINISH` means `allowTruncated`. */
  finishFlush?: number;
}

/** A `Transform` with what `node:zlib`'s streams add to one. */
export interface ZlibTransform extends Transform {
  /** How much input has been used. What follows the compressed data does not count. */
  readonly bytesWritten: number;
  /** Calls back when the output of all earlier writes can be read. A compressor does a full flush. */
  flush(callback?: () => void): void;
  /** The same, with one of `node:zlib`'s constants, such as `Z_SYNC_FLUSH`. */
  flush(kind?: number, callback?: () => void): void;
  /** Destroys the stream, and calls back when it has closed. */
  close(callback?: () => void): void;
}

/** A {@link ZlibTransform} that can be used again. All the functions return this one type, so a variable can hold any. */
export interface ResettableTransform extends ZlibTransform {
  /**
   * Starts on new compressed data with the same options, and drops any input that has not been flushed. Call it when
   * the earlier writes have called back: until then, a compressor only does a full flush after them.
   * @throws IllegalStateException if the stream has been destroyed.
   */
  reset(): void;
  /**
   * Sets a compressor's level and strategy for the writes that follow, after a sync flush if that is a change. A decoder
   * only calls back, as in `node:zlib`.
   */
  params(level: CompressOptions['level'], strategy: number, callback?: () => void): void;
}

/** Decodes gzip data, in place of `zlib.createGunzip`. */
export function createGunzip(options?: Given<InflateTransformOptions> | null): ResettableTransform {
  return createDecoding('gzip', options);
}

/** Decodes zlib data, in place of `zlib.createInflate`. */
export function createInflate(options?: Given<InflateTransformOptions> | null): ResettableTransform {
  return createDecoding('deflate', options);
}

/** Decodes raw DEFLATE data, in place of `zlib.createInflateRaw`. */
export function createInflateRaw(options?: Given<InflateTransformOptions> | null): ResettableTransform {
  return createDecoding('deflate-raw', options);
}

/** Decodes gzip or zlib data, whichever comes, in place of `zlib.createUnzip`. */
export function createUnzip(options?: Given<InflateTransformOptions> | null): ResettableTransform {
  return createDecoding('gzip or zlib', options);
}

/** Compresses to gzip, in place of `zlib.createGzip`. */
export function createGzip(options?: Given<DeflateTransformOptions> | null): ResettableTransform {
  return new DeflateTransform('gzip', ownOptions(options));
}

/** Compresses to zlib data, in place of `zlib.createDeflate`. */
export function createDeflate(options?: Given<DeflateTransformOptions> | null): ResettableTransform {
  return new DeflateTransform('deflate', ownOptions(options));
}

/** Compresses to raw DEFLATE data, in place of `zlib.createDeflateRaw`. */
export function createDeflateRaw(options?: Given<DeflateTransformOptions> | null): ResettableTransform {
  return new DeflateTransform('deflate-raw', ownOptions(options));
}

/**
 * A copy that lasts for `reset`, whatever the caller does with its own. `node:zlib`'s streams ignore `info`, so a program
 * may share one object of options with its one-call functions.
 */
function ownOptions<T extends { dictionary?: PlainData | null }>(options: T | null | undefined): T {
  if (typeof options === 'function') return options;
  const given = options?.dictionary;
  const dictionary = given == null || typeof given === 'string' ? given : new Uint8Array(toBytes(given));
  return { ...options, dictionary, info: undefined } as object as T;
}

function createDecoding(
  format: Format | 'gzip or zlib',
  given?: Given<InflateTransformOptions> | null,
): ResettableTransform {
  const options = checkOptions(ownOptions(given), format);
  const mayBeCut = checkFlush('finishFlush', options.finishFlush ?? FlushKind.Finish) !== FlushKind.Finish;
  return new ZlibStream(() => {
    const decoder = format === 'gzip or zlib' ? new DetectingDecoder(options) : createFormatDecoder(format, options);
    return new ChunkDecoder(decoder, options, options.allowTruncated || mayBeCut);
  }, options);
}
