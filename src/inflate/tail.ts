import type { ByteArray } from '../io/bytes.js';

/** Changes every byte of `b[start, end)`. The step is odd, so a byte takes 256 calls to come back to its value. */
export function poison(b: ByteArray, start: number, end: number): void {
  for (let i = start; i < end; i++) b[i] += 0xa5;
}
