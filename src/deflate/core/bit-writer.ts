// Writes bits, lowest first (RFC 1951 §3.1.1).
import { Deflate, distanceExtraBits, lengthBase, lengthExtraBits } from '../../format/deflate.js';
import { Slot, Packed, Size, SYMBOLS } from './workspace.js';

/**
 * A field is at most 24 bits, so that it fits in a word beside the 7 that may be waiting. Distance codes are kept short
 * enough for that, which costs next to nothing with 30 symbols.
 */
export const enum Field {
  MaxDistanceCodeLength = 24 - Deflate.MaxDistanceExtraBits,
}

/**
 * An entry of `FIELDS`. Shifts use only the low five bits of their count, which saves masking.
 *
 *   for a literal or length   bits 0-4 its width, bits 10-29 the code and then the extra bits
 *   for a distance symbol     bits 0-4 its width, bits 5-9 the code's length, bits 10-20 the code
 */
const enum Entry {
  WidthMask = 31,
  CodeLengthShift = 5,
  BitsShift = 10,
  /** Where the distance symbols start. */
  Distances = Packed.ValueMask + 1,
}

const FIELDS = /* @__PURE__ */ new Int32Array(Entry.Distances + Packed.DistanceMask + 1);
/** What one segment compresses to. */
const OUTPUT = /* @__PURE__ */ new Uint8Array(Size.Output);
const OUTPUT_WORDS = /* @__PURE__ */ new DataView(OUTPUT.buffer);

/** How many bytes of `OUTPUT` are full. */
let outputLength = 0;
/** The bits of the next byte. */
export let pendingBits = 0;
export let pendingCount = 0;

/** Empties the output, but for the bits that a stream's last segment left over. */
export function startOutput(bits: number, count: number): void {
  outputLength = 0;
  pendingBits = bits;
  pendingCount = count;
}

/** A view of the bytes that are full. */
export function viewOutput(): Uint8Array {
  return OUTPUT.subarray(0, outputLength);
}

/** Stores a whole word, and moves on by the bytes that are full. */
export function writeBits(value: number, width: number): void {
  pendingBits |= value << pendingCount;
  pendingCount += width;
  OUTPUT_WORDS.setInt32(outputLength, pendingBits, true);
  outputLength += pendingCount >> 3;
  pendingBits >>= pendingCount & 24;
  pendingCount &= 7;
}

/** Fills up the last byte with zeros. */
export function align(): void {
  writeBits(0, -pendingCount & 7);
}

/** Only once aligned. */
export function writeBytes(bytes: Uint8Array): void {
  OUTPUT.set(bytes, outputLength);
  outputLength += bytes.length;
}

/** Sets the codes that `writeSymbols` writes in. */
export function useCodes(codes: Int32Array, lengths: Uint8Array): void {
  for (let byte = 0; byte < Deflate.EndOfBlock; byte++) FIELDS[byte] = (codes[byte] << Entry.BitsShift) | lengths[byte];
  // The last symbol comes last, and takes the length 258 from the one before it.
  for (let symbol = Deflate.FirstLengthSymbol; symbol <= Deflate.LastLengthSymbol; symbol++) {
    const length = lengths[symbol];
    const extraBits = lengthExtraBits(symbol);
    const first = Packed.LengthOffset + lengthBase(symbol);
    for (let extra = 0; length > 0 && extra < 1 << extraBits; extra++) {
      FIELDS[first + extra] = ((codes[symbol] | (extra << length)) << Entry.BitsShift) | (length + extraBits);
    }
  }
  for (let symbol = 0; symbol < Deflate.MaxDistanceSymbols; symbol++) {
    const length = lengths[Slot.Distances + symbol];
    FIELDS[Entry.Distances + symbol] =
      (codes[Slot.Distances + symbol] << Entry.BitsShift) |
      (length << Entry.CodeLengthShift) |
      (length + distanceExtraBits(symbol));
  }
}

/** Writes the first `symbolCount` of `SYMBOLS`: `writeBits` in locals, once for a literal and twice for a match. */
export function writeSymbols(symbolCount: number): void {
  const symbols = SYMBOLS;
  const fields = FIELDS;
  const output = OUTPUT_WORDS;
  let length = outputLength | 0;
  let bits = pendingBits | 0;
  let count = pendingCount | 0;
  for (let i = 0; i < symbolCount; i++) {
    const symbol = symbols[i];
    let entry = fields[symbol & Packed.ValueMask];
    bits |= (entry >> Entry.BitsShift) << count;
    count = (count + (entry & Entry.WidthMask)) | 0;
    output.setInt32(length, bits, true);
    length = (length + (count >> 3)) | 0;
    bits >>= count & 24;
    count &= 7;
    if (symbol < Deflate.EndOfBlock) continue;

    entry = fields[Entry.Distances + ((symbol >> Packed.DistanceShift) & Packed.DistanceMask)];
    bits |= ((entry >> Entry.BitsShift) | ((symbol >> Packed.ExtraShift) << (entry >> Entry.CodeLengthShift))) << count;
    count = (count + (entry & Entry.WidthMask)) | 0;
    output.setInt32(length, bits, true);
    length = (length + (count >> 3)) | 0;
    bits >>= count & 24;
    count &= 7;
  }
  outputLength = length;
  pendingBits = bits;
  pendingCount = count;
}
