// Reads and makes the packed symbols that `workspace.ts` describes.
import { Deflate, distanceExtraBits, lengthExtraBits } from '../../format/deflate.js';
import { Packed, Slot } from '../core/workspace.js';

/** This inverts `distanceBase`. */
export function packMatch(length: number, distance: number): number {
  const offset = (distance - 1) | 0;
  const extraBits = (30 - Math.clz32(offset | 2)) | 0;
  return (
    (length + Packed.LengthOffset) |
    (((extraBits << 1) + (offset >> extraBits)) << Packed.DistanceShift) |
    ((offset & ~(-1 << extraBits)) << Packed.ExtraShift)
  );
}

/** How many bytes a symbol stands for. */
export function lengthOf(symbol: number): number {
  const length = (symbol & Packed.ValueMask) - Packed.LengthOffset;
  return length < Deflate.MinMatch ? 1 : length;
}

export function distanceSymbolOf(match: number): number {
  return (match >> Packed.DistanceShift) & Packed.DistanceMask;
}

/** The slot that counts a literal, or a match's length. */
export function slotOf(symbol: number): number {
  const value = symbol & Packed.ValueMask;
  if (value < Deflate.EndOfBlock) return value;
  const offset = value - Deflate.EndOfBlock;
  const extraBits = 29 - Math.clz32(offset | 4);
  return value === Packed.ValueMask
    ? Deflate.LastLengthSymbol
    : Deflate.FirstLengthSymbol + (extraBits << 2) + (offset >> extraBits);
}

export function extraBitsOf(slot: number): number {
  return slot < Slot.Distances ? lengthExtraBits(slot) : distanceExtraBits(slot - Slot.Distances);
}

/** The lesser of two integers that are less than 2^31 apart, even if they have wrapped around. It has no branch to mispredict. */
export function lesser(first: number, second: number): number {
  const difference = (first - second) | 0;
  return (second + (difference & (difference >> 31))) | 0;
}

export function greater(first: number, second: number): number {
  return first ^ second ^ lesser(first, second);
}

export function totalOf(counts: Int32Array, first: number, end: number): number {
  let total = 0;
  for (let slot = first; slot < end; slot++) total += counts[slot];
  return total;
}
