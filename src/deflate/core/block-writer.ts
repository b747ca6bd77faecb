// Writes a block in whichever of the three forms is shortest (RFC 1951 §3.2.3).
import { BlockType, Deflate, distanceExtraBits, fillFixedCodeLengths, lengthExtraBits } from '../../format/deflate.js';
import { align, Field, pendingCount, useCodes, writeBits, writeBytes, writeSymbols } from './bit-writer.js';
import { planHeader, writeHeader } from './dynamic-header.js';
import { assignCodes, buildLengths } from './huffman.js';
import { Slot, BLOCK_COUNTS, WINDOW } from './workspace.js';

export const FIXED_LENGTHS = /* @__PURE__ */ fillFixedCodeLengths(/* @__PURE__ */ new Uint8Array(Slot.Size));
const DYNAMIC_LENGTHS = /* @__PURE__ */ new Uint8Array(Slot.Size);
const CODES = /* @__PURE__ */ new Int32Array(Slot.Size);
/** Whether `CODES` and the bit writer hold the fixed codes. To set them takes longer than to write a tiny block. */
let holdsFixed = false;

/** Sets `lengths` to Huffman's codes for both alphabets. */
export function buildCodes(counts: Int32Array, lengths: Uint8Array): void {
  buildLengths(counts, lengths, 0, Slot.Distances, Deflate.MaxCodeLength);
  buildLengths(counts, lengths, Slot.Distances, Slot.Size, Field.MaxDistanceCodeLength);
}

/** In bits: padding, LEN and NLEN, the bytes, and five bytes for each further block that they take. */
export function storedSize(length: number, bitsBefore: number): number {
  return (-(bitsBefore + 3) & 7) + 8 * (4 + length + 5 * (((length - 1) / Deflate.MaxStoredLength) | 0));
}

/**
 * Writes the first `symbolCount` symbols, which `BLOCK_COUNTS` counts, and clears the counts. They stand for
 * `WINDOW[start, end)`. A negative `start` means that the window no longer holds all of that, so it can't be stored.
 */
export function writeBlock(
  symbolCount: number,
  start: number,
  end: number,
  isLast: boolean,
  mustBeFixed = false,
  build = buildCodes,
): void {
  const counts = BLOCK_COUNTS;
  counts[Deflate.EndOfBlock] = 1;
  if (!mustBeFixed) build(counts, DYNAMIC_LENGTHS);

  // Sizes are in bits, after the three that start every block.
  let fixedSize = 0;
  let dynamicSize = mustBeFixed ? Infinity : planHeader(DYNAMIC_LENGTHS);
  for (let symbol = 0; symbol < Slot.Size; symbol++) {
    const count = counts[symbol];
    if (count === 0) continue;
    const extraBits = symbol < Slot.Distances ? lengthExtraBits(symbol) : distanceExtraBits(symbol - Slot.Distances);
    fixedSize += count * (FIXED_LENGTHS[symbol] + extraBits);
    dynamicSize += count * (DYNAMIC_LENGTHS[symbol] + extraBits);
    counts[symbol] = 0;
  }
  if (start >= 0 && storedSize(end - start, pendingCount) <= Math.min(fixedSize, dynamicSize)) {
    return writeStored(start, end, isLast);
  }

  const isFixed = fixedSize <= dynamicSize;
  const lengths = isFixed ? FIXED_LENGTHS : DYNAMIC_LENGTHS;
  writeBits(+isLast | ((isFixed ? BlockType.Fixed : BlockType.Dynamic) << 1), 3);
  if (!isFixed) writeHeader();
  if (!isFixed || !holdsFixed) {
    // Cleared first, in case the stack overflows.
    holdsFixed = false;
    assignCodes(lengths, CODES, 0, Slot.Distances);
    assignCodes(lengths, CODES, Slot.Distances, Slot.Size);
    useCodes(CODES, lengths);
    holdsFixed = isFixed;
  }
  writeSymbols(symbolCount);
  writeBits(CODES[Deflate.EndOfBlock], lengths[Deflate.EndOfBlock]);
}

/** Writes `WINDOW[start, end)` as one stored block or more (§3.2.4). An empty one is the marker of a flush. */
export function writeStored(start: number, end: number, isLast: boolean): void {
  do {
    const length = Math.min(end - start, Deflate.MaxStoredLength);
    writeBits(+(isLast && start + length === end) | (BlockType.Stored << 1), 3);
    align();
    writeBits(length, 16);
    writeBits(length ^ 0xffff, 16);
    if (length > 0) writeBytes(WINDOW.subarray(start, (start += length)));
  } while (start < end);
}
