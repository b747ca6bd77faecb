import { dataToBytes } from '../codec/compress-options.js';
import { encodeLatin1 } from '../io/text/encode-utf8.js';
import type { Input } from './types.js';

/** Text as UTF-8. Like pako, it takes each element of any array for a byte. */
export function plainBytes(data: Input): Uint8Array {
  const hasWideElements = Array.isArray(data) || ((data as Uint8Array | null)?.BYTES_PER_ELEMENT ?? 1) > 1;
  return hasWideElements ? new Uint8Array(data as ArrayLike<number>) : dataToBytes(data as Uint8Array | string);
}

/** pako 1 also takes compressed data as a string with a character for each byte. */
export function compressedBytes(data: Input): Uint8Array {
  return typeof data === 'string' ? encodeLatin1(data) : plainBytes(data);
}

/** A dictionary's bytes. An empty one is none. */
export function dictionaryOf(dictionary: Input | null | undefined): Uint8Array | undefined {
  const bytes = dictionary ? plainBytes(dictionary) : undefined;
  return bytes?.length ? bytes : undefined;
}

/** Refuses an option with zlib's message. The cause says which it was. */
export function checkRange(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new Error('stream error', { cause: new RangeError(`Invalid ${name}`) });
}
