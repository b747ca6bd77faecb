import type { ByteArray } from '../io/bytes.js';
import { checkByteCount, checkChoice, type Given } from '../io/options.js';

/**
 * What may follow the compressed data.
 * - `'lenient'`: anything, as in the JDK, even a gzip member with a damaged header.
 * - `'gzip'`: anything that does not start like a gzip member.
 * - `'strict'`: nothing.
 */
export type TrailingData = 'lenient' | 'gzip' | 'strict';

/** The options of the one-call functions and of the streams that Java does not have. */
export interface DecodeOptions {
  /** One byte more than this, counted across members, is an `OutputLimitException`. */
  maxOutputBytes?: number;
  /** `node:zlib`'s name for `maxOutputBytes`. */
  maxOutputLength?: number;
  /** What may follow the compressed data. */
  trailingData?: TrailingData;
  /** `node:zlib`'s name for `trailingData: 'strict'`. */
  rejectGarbageAfterEnd?: boolean;
  /** Whether to go on after the first gzip member. The default is `true`. */
  concatenated?: boolean;
  /** The preset dictionary of zlib or raw data. */
  dictionary?: ByteArray;
}

/** What the options allow to follow the compressed data. */
export function trailingDataOf(options: Given<DecodeOptions> | null | undefined, fallback: TrailingData): TrailingData {
  const rule = options?.trailingData ?? (options?.rejectGarbageAfterEnd ? 'strict' : fallback);
  return checkChoice('trailingData', rule, ['lenient', 'gzip', 'strict']);
}

/** The most output that the options allow. */
export function limitOf(options: Given<DecodeOptions> | null | undefined, defaultLimit = Infinity): number {
  return checkByteCount('maxOutputBytes', options?.maxOutputBytes ?? options?.maxOutputLength ?? defaultLimit);
}
