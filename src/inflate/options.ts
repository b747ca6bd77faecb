import { isCount } from '../io/arguments.js';
import type { BinaryData, ByteArray } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';

/**
 * What a call may do to the part of the caller's range that it does not fill.
 * - `'undefined'`: overwrite it, as the JDK's contract allows.
 * - `'preserve'`: leave it alone.
 * - `'poison'`: change every byte of it, to find code that relies on it.
 */
export type Tail = 'undefined' | 'preserve' | 'poison';

/**
 * What may follow the compressed data.
 * - `'lenient'`: anything, as in the JDK, even a gzip member with a damaged header.
 * - `'gzip'`: anything that does not start like a gzip member.
 * - `'strict'`: nothing.
 */
export type TrailingData = 'lenient' | 'gzip' | 'strict';

/** A format, by its name on the web: `'deflate'` is zlib. */
export type Format = 'gzip' | 'deflate' | 'deflate-raw';

/** The options of the one-call functions and of the streams that Java does not have. */
export interface DecodeOptions {
  /** One byte more than this, counted across members, is an `OutputLimitException`. */
  maxOutputBytes?: number;
  /** `node:zlib`'s name for `maxOutputBytes`. */
  maxOutputLength?: number;
  /** What may follow the compressed data. */
  trailingData?: TrailingData;
  /** Whether to go on after the first gzip member. The default is `true`. */
  concatenated?: boolean;
  /** The preset dictionary of zlib or raw data. */
  dictionary?: ByteArray;
}

/** Options as they may be passed: `null` for any of them means the default, and bytes may have any form. */
export type Given<Options> = {
  [Name in keyof Options]?: Options[Name] | null | (Uint8Array extends Options[Name] ? BinaryData : never);
};

/** Rejects a misspelt option, which would otherwise pass for the default. */
export function checkChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new IllegalArgumentException(`${name} must be one of ${choices.join(', ')}`);
}

export function checkTail(value?: Tail | null): Tail {
  return checkChoice('tail', value ?? 'undefined', ['undefined', 'preserve', 'poison']);
}

export function checkTrailingData(value: TrailingData): TrailingData {
  return checkChoice('trailingData', value, ['lenient', 'gzip', 'strict']);
}

export function checkFormat(value: Format): Format {
  return checkChoice('format', value, ['gzip', 'deflate', 'deflate-raw']);
}

/** Rejects what is neither a number of bytes nor `Infinity`. */
export function checkSize(name: string, value: number): number {
  if (isCount(value) || value === Infinity) return value;
  throw new IllegalArgumentException(`${name} must be a number of bytes`);
}

/** The most output that the options allow. */
export function limitOf(options: Given<DecodeOptions> | null | undefined, defaultLimit = Infinity): number {
  return checkSize('maxOutputBytes', options?.maxOutputBytes ?? options?.maxOutputLength ?? defaultLimit);
}
