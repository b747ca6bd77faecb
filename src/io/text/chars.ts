import { requireNonNull, typeName } from '../arguments.js';
import { IOException } from '../exceptions.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** What stands for malformed input. */
export const REPLACEMENT = '\ufffd';

/** How many characters the readers and writers move at a time. */
export const PIECE_LENGTH = 8192;

/** Engines limit the number of arguments in a call, the strictest to 65,535. */
const MAX_ARGUMENTS = 8192;

/** The string of these UTF-16 code units. Bytes are thereby read as ISO-8859-1. */
export function stringOf(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += MAX_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(start, start + MAX_ARGUMENTS)) as string;
  }
  return text;
}

/** Whether a code unit is the first half of a pair. */
export function isHighSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xd800;
}

/** The length of a text, less the first half of a surrogate pair at its end. */
export function lengthOfWholeCharacters(text: string): number {
  return isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.length - 1 : text.length;
}

/** Rejects all but a string. */
export function checkString(value: unknown): asserts value is string {
  if (typeof requireNonNull(value) !== 'string') throw new TypeError(`Expected a string, got ${typeName(value)}`);
}

/** Rejects all but a `Uint16Array`, which is Java's `char[]`, from any realm. */
export function checkChars(value: unknown): asserts value is Uint16Array {
  const tag = typeName(requireNonNull(value));
  if (!ArrayBuffer.isView(value) || tag !== 'Uint16Array') {
    throw new TypeError(`Expected chars, got ${tag}: pass a Uint16Array`);
  }
}

/** Copies `length` code units of a string into an array. */
export function copyChars(text: string, from: number, target: Uint16Array, to: number, length: number): void {
  for (let i = 0; i < length; i++) target[to + i] = text.charCodeAt(from + i);
}

/** Joins two strings whose length the input decides, and so can take past the engine's limit. */
export function joinText(first: string, second: string): string {
  try {
    return first + second;
  } catch (error) {
    throw new IOException(`Text is too long for a string: ${first.length + second.length} characters so far`, error);
  }
}

/** A copy of a slice. In most engines the slice itself keeps the whole of the string that it was cut from alive. */
export function standalone(slice: string): string {
  return joinText(' ', slice).slice(1);
}

/** Java's `String.hashCode()`. */
export function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}
