/// <reference lib="esnext.disposable" preserve="true" />
import { IOException } from './exceptions.js';

/** `Symbol.dispose`, or where the runtime has none, the symbol that compilers of `using` fall back on. */
export const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** The same for `await using`. */
export const asyncDispose: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** Java's streams set fields to `null` on closing. Their types leave that out, so ported code needs no assertions. */
export const CLOSED = null as never;

/** Returns a field that closing sets to `null` or `false`, or throws if it has. */
export function requireOpen<T>(field: T | null | false): T {
  if (field == null || field === false) throw new IOException('Stream closed');
  return field;
}
