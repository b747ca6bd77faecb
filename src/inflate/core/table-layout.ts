/**
 * A decoding table is indexed by the next bits of the stream, and one load tells all about the symbol they begin.
 *
 *   bits 0-4    bits that the symbol takes, code plus extra; lowest, so that `bits >>> entry` drops them all
 *   bits 5-7    flags
 *   bits 8-12   the code's length alone; `>>> (entry >> 8)` uses just these five
 *   bit 13      a flag
 *   bits 14-29  the byte, the base length or distance, or the subtable's offset
 *   bit 30      set for a pair of literals; highest, so that one shift gives the count of extra bytes
 *
 * A link reads like a symbol whose code is the root index, and whose extra bits index the subtable.
 * A pair holds both bytes, the bits that both take, and the first's code length.
 * An entry with no flag is a length, a distance, or in the code-length table a run of zeros.
 */
export const enum Entry {
  BitCountMask = 0x1f,
  CodeLengthShift = 8,
  ValueShift = 14,
  FirstLiteralMask = 0xff << ValueShift,
  PairShift = 30,

  /** The value stands for itself: a byte, or a code length. */
  Literal = 0x20,
  /** The code is longer than the root table's index, and goes on in a subtable. */
  Link = 0x40,
  EndOfBlock = 0x80,
  /** The code-length table has no end of block, and uses its flag for "the last length again". */
  RepeatLast = EndOfBlock,
  Invalid = 0x2000,
}

/**
 * A block's two tables share one array. Each size is the root table, plus the most that subtables take for any complete
 * code of 288 or 32 symbols and up to 15 bits. There is no formula: it comes from a search of all such codes.
 */
export const enum Table {
  LiteralRootBits = 10,
  LiteralSize = 1334,
  DistanceRootBits = 8,
  DistanceSize = 402,
  /** The code-length code has at most 7 bits, so it needs no subtables. */
  CodeLengthSize = 1 << 7,

  LiteralStart = 0,
  DistanceStart = LiteralStart + LiteralSize,
  Size = DistanceStart + DistanceSize,
}
