/** The fixed quantities of DEFLATE (RFC 1951 §3.2.4 to §3.2.7). A `const enum` compiles to literals. */
export const enum Deflate {
  /** How far back a match can reach. */
  WindowSize = 32768,
  MinMatch = 3,
  MaxMatch = 258,
  MaxStoredLength = 65535,
  /** No data expands further: two bits can stand for a longest match. */
  MaxRatio = 4 * MaxMatch,

  /** The literal/length alphabet: the bytes, this symbol, and then the match lengths. */
  EndOfBlock = 256,
  FirstLengthSymbol = 257,
  /** It stands for `MaxMatch`, with no extra bits. */
  LastLengthSymbol = 285,

  /** The most symbols that a dynamic block may declare. */
  MaxLiteralSymbols = 286,
  MaxDistanceSymbols = 30,
  CodeLengthSymbols = 19,
  /** The least that it may declare, from which HLIT, HDIST and HCLEN count. */
  MinLiteralSymbols = 257,
  MinDistanceSymbols = 1,
  MinCodeLengthSymbols = 4,
  /** The fixed codes have two more symbols each, which are invalid. */
  FixedLiteralSymbols = 288,
  FixedDistanceSymbols = 32,

  MaxCodeLength = 15,
  /** The longest code of the code-length code, whose lengths are sent in three bits. */
  MaxCodeLengthCodeLength = 7,
  MaxLengthExtraBits = 5,
  MaxDistanceExtraBits = 13,
}

/** BTYPE (§3.2.3). The fourth value is invalid. */
export const enum BlockType {
  Stored,
  Fixed,
  Dynamic,
}

/** The code-length symbols that stand for a run (§3.2.7), each with its shortest run and its extra bits. */
export const enum Repeat {
  Previous = 16,
  PreviousBase = 3,
  PreviousExtraBits = 2,
  Zeros = 17,
  ZerosBase = 3,
  ZerosExtraBits = 3,
  ManyZeros = 18,
  ManyZerosBase = 11,
  ManyZerosExtraBits = 7,
}

/** The order in which the code-length code's own lengths are sent (§3.2.7). */
export const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

// The two tables of §3.2.5 follow one rule. Length symbols come in groups of four and distance symbols in groups of
// two, and after the first two groups each has one more extra bit than the last.

/** How many extra bits follow a length symbol, 257 to 285. */
export function lengthExtraBits(symbol: number): number {
  return symbol < Deflate.LastLengthSymbol ? Math.max(((symbol - Deflate.FirstLengthSymbol) >> 2) - 1, 0) : 0;
}

/** The shortest match that a length symbol stands for. */
export function lengthBase(symbol: number): number {
  const extraBits = lengthExtraBits(symbol);
  return symbol < Deflate.LastLengthSymbol
    ? Deflate.MinMatch + ((symbol - Deflate.FirstLengthSymbol - 4 * extraBits) << extraBits)
    : Deflate.MaxMatch;
}

/** How many extra bits follow a distance symbol, 0 to 29. The rule goes on for Deflate64's 30 and 31. */
export function distanceExtraBits(symbol: number): number {
  return Math.max((symbol >> 1) - 1, 0);
}

/** The shortest distance that a distance symbol stands for. */
export function distanceBase(symbol: number): number {
  const extraBits = distanceExtraBits(symbol);
  return 1 + ((symbol - 2 * extraBits) << extraBits);
}

/** Writes the lengths of the fixed codes (§3.2.6): 288 for literals and lengths, and from there on the distances'. */
export function fillFixedCodeLengths(lengths: Uint8Array): Uint8Array {
  return lengths.fill(8).fill(9, 144, 256).fill(7, 256, 280).fill(5, Deflate.FixedLiteralSymbols);
}
