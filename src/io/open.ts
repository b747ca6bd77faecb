import { IOException } from './exceptions.js';

/** Java's streams set fields to `null` on closing. Their types leave that out, so ported code needs no assertions. */
export const CLOSED = null as never;

/** Returns a field that closing sets to `null`, or throws if it has. */
export function requireOpen<T>(field: T | null): T {
  if (field == null) throw new IOException('Stream closed');
  return field;
}
