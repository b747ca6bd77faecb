import { MAX_INT } from './bytes.js';
import { IllegalArgumentException } from './exceptions.js';

/** An array of the size that a constructor was given, which in Java could be no more than an `int`. */
export function newBuffer(size: number): Uint8Array {
  if (size > MAX_INT) throw new IllegalArgumentException('buffer size is not an int');
  return new Uint8Array(size);
}
