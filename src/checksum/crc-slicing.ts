// What the two CRCs share. Each has loops of its own, which the engine then compiles for one table and one set of views.
import { SCRATCH_MEMORY, Scratch } from './scratch.js';

/** A view of the scratch array whose element `i` is the word `distance` before word `i` of the data. */
export function wordsBack(distance: number): Int32Array {
  return new Int32Array(SCRATCH_MEMORY, Scratch.Start - 4 * distance, Scratch.Size / 4);
}

/** Entry `256 * k + byte` is what that byte adds to the CRC when `k` more bytes follow it. */
export function slicingTables(polynomial: number): Int32Array {
  const slices = new Int32Array(16 * 256);
  for (let i = 0; i < 256; i++) {
    let remainder = i;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 && polynomial);
    slices[i] = remainder;
  }
  for (let i = 256; i < 16 * 256; i++) slices[i] = (slices[i - 256] >>> 8) ^ slices[slices[i - 256] & 0xff];
  return slices;
}

/** What a word adds to the CRC, by the four slices from `first` on. */
export function sliceWord(slices: Int32Array, word: number, first: number): number {
  return (
    slices[first + 0x300 + (word & 0xff)] ^
    slices[first + 0x200 + ((word >> 8) & 0xff)] ^
    (slices[first + 0x100 + ((word >> 16) & 0xff)] ^ slices[first + (word >>> 24)])
  );
}
