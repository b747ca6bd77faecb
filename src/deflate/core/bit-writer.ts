// Writes bits to `OUTPUT`, lowest first (RFC 1951 §3.1.1).
import { Deflate, distanceExtraBits, lengthBase, lengthExtraBits } from '../../format/deflate.js';
import { Alphabet, OUTPUT, Packed, SYMBOLS } from './workspace.js';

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
const OUTPUT_WORDS = /* @__PURE__ */ new DataView(OUTPUT.buffer);

/** Stores a whole word after each field, and moves on by the bytes that are full. */
export class BitWriter {
  /** How many bytes of `OUTPUT` are full. */
  length = 0;
  /** The bits of the next byte, which outlast `OUTPUT`. */
  bits = 0;
  bitCount = 0;

  write(value: number, width: number): void {
    const bits = this.bits | (value << this.bitCount);
    const count = this.bitCount + width;
    OUTPUT_WORDS.setInt32(this.length, bits, true);
    this.length += count >> 3;
    this.bits = bits >> (count & 24);
    this.bitCount = count & 7;
  }

  /** Fills up the last byte with zeros. */
  align(): void {
    this.write(0, -this.bitCount & 7);
  }
}

/** Writes the first `symbolCount` of `SYMBOLS` in the given codes, and the end of the block. */
export function writeSymbols(writer: BitWriter, symbolCount: number, codes: Int32Array, lengths: Uint8Array): void {
  fillFields(codes, lengths);
  writeFields(writer, symbolCount);
  writer.write(codes[Deflate.EndOfBlock], lengths[Deflate.EndOfBlock]);
}

function fillFields(codes: Int32Array, lengths: Uint8Array): void {
  const fields = FIELDS;
  for (let byte = 0; byte < Deflate.EndOfBlock; byte++) fields[byte] = (codes[byte] << Entry.BitsShift) | lengths[byte];
  // The last symbol comes last, and takes the length 258 from the one before it.
  for (let symbol = Deflate.FirstLengthSymbol; symbol <= Deflate.LastLengthSymbol; symbol++) {
    const length = lengths[symbol];
    const extraBits = lengthExtraBits(symbol);
    const first = Packed.LengthOffset + lengthBase(symbol);
    for (let extra = 0; length > 0 && extra < 1 << extraBits; extra++) {
      fields[first + extra] = ((codes[symbol] | (extra << length)) << Entry.BitsShift) | (length + extraBits);
    }
  }
  for (let symbol = 0; symbol < Deflate.MaxDistanceSymbols; symbol++) {
    const length = lengths[Alphabet.Distances + symbol];
    fields[Entry.Distances + symbol] =
      (codes[Alphabet.Distances + symbol] << Entry.BitsShift) |
      (length << Entry.CodeLengthShift) |
      (length + distanceExtraBits(symbol));
  }
}

/** `BitWriter.write`, with its state in locals, for the one field of a literal or the two of a match. */
function writeFields(writer: BitWriter, symbolCount: number): void {
  const symbols = SYMBOLS;
  const fields = FIELDS;
  const output = OUTPUT_WORDS;
  let length = writer.length | 0;
  let bits = writer.bits | 0;
  let count = writer.bitCount | 0;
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
  writer.length = length;
  writer.bits = bits;
  writer.bitCount = count;
}
