import { Deflate, distanceBase, distanceExtraBits, lengthBase, lengthExtraBits, Repeat } from '../../format/deflate.js';
import { Entry, Table } from './table-layout.js';

/** One of DEFLATE's three sets of symbols, and the place of its decoding table. */
export interface Alphabet {
  readonly start: number;
  readonly rootBits: number;
  /** Each symbol's table entry, less the length of its code. */
  readonly entries: Int32Array;
}

function entryOf(value: number, flagsOrExtraBits: number): number {
  return (value << Entry.ValueShift) | flagsOrExtraBits;
}

function alphabet(start: number, rootBits: number, size: number, describe: (symbol: number) => number): Alphabet {
  return { start, rootBits, entries: new Int32Array(size).map((_, symbol) => describe(symbol)) };
}

/** Bytes, the end of a block, and match lengths. */
export const LITERALS = /* @__PURE__ */ alphabet(
  Table.LiteralStart,
  Table.LiteralRootBits,
  Deflate.FixedLiteralSymbols,
  (symbol) => {
    if (symbol < Deflate.EndOfBlock) return entryOf(symbol, Entry.Literal);
    if (symbol === Deflate.EndOfBlock) return Entry.EndOfBlock;
    return symbol < Deflate.MaxLiteralSymbols ? entryOf(lengthBase(symbol), lengthExtraBits(symbol)) : Entry.Invalid;
  },
);

export const DISTANCES = /* @__PURE__ */ alphabet(
  Table.DistanceStart,
  Table.DistanceRootBits,
  Deflate.FixedDistanceSymbols,
  (symbol) =>
    symbol < Deflate.MaxDistanceSymbols ? entryOf(distanceBase(symbol), distanceExtraBits(symbol)) : Entry.Invalid,
);

/** The symbols in which a dynamic block's header gives the other two codes (RFC 1951 §3.2.7). */
export const CODE_LENGTHS = /* @__PURE__ */ alphabet(
  Table.CodeLengthStart,
  Table.CodeLengthRootBits,
  Deflate.CodeLengthSymbols,
  (symbol) => {
    if (symbol < Repeat.Previous) return entryOf(symbol, Entry.Literal);
    if (symbol === Repeat.Previous) return entryOf(Repeat.PreviousBase, Entry.RepeatLast | Repeat.PreviousExtraBits);
    if (symbol === Repeat.Zeros) return entryOf(Repeat.ZerosBase, Repeat.ZerosExtraBits);
    return entryOf(Repeat.ManyZerosBase, Repeat.ManyZerosExtraBits);
  },
);
