import type { ByteArray } from '../io/bytes.js';
import { checkChoice } from '../io/options.js';

/**
 * What a call may do to the part of the caller's range that it does not fill.
 * - `'undefined'`: overwrite it, as the JDK's contract allows.
 * - `'preserve'`: leave it alone.
 * - `'poison'`: change every byte of it, to find code that relies on it.
 */
export type Tail = 'undefined' | 'preserve' | 'poison';

export function checkTail(value?: Tail | null): Tail {
  return checkChoice('tail', value ?? 'undefined', ['undefined', 'preserve', 'poison']);
}

/** Changes every byte of `b[start, end)`. The step is odd, so a byte takes 256 calls to come back to its value. */
export function poison(b: ByteArray, start: number, end: number): void {
  for (let i = start; i < end; i++) b[i] += 0xa5;
}
