import { Deflate, distanceBase, distanceExtraBits, lengthBase, lengthExtraBits, Repeat } from '../../format/deflate.js';
import { Entry, Table } from './table-layout.js';
import { TABLE } from './workspace.js';

/** One of DEFLATE's three sets of symbols, and the place of its decoding table. */
export interface Alphabet {
  /** The root table is at `table[start]`, and its subtables follow. */
  readonly table: Int32Array;
  readonly start: number;
  readonly rootBits: number;
  /** Each symbol's table entry, without the length of its code. */
  readonly entries: Int32Array;
}

export function entryOf(value: number, flagsOrExtraBits: number): number {
  return (value << Entry.ValueShift) | flagsOrExtraBits;
}

function entriesOf(symbolCount: number, describe: (symbol: number) => number): Int32Array {
  return new Int32Array(symbolCount).map((_, symbol) => describe(symbol));
}

/** Bytes, the end of a block, and match lengths. */
export const LITERALS: Alphabet = {
  table: TABLE,
  start: Table.LiteralStart,
  rootBits: Table.LiteralRootBits,
  entries: /* @__PURE__ */ entriesOf(Deflate.FixedLiteralSymbols, (symbol) => {
    if (symbol < Deflate.EndOfBlock) return entryOf(symbol, Entry.Literal);
    if (symbol === Deflate.EndOfBlock) return Entry.EndOfBlock;
    return symbol < Deflate.MaxLiteralSymbols ? entryOf(lengthBase(symbol), lengthExtraBits(symbol)) : Entry.Invalid;
  }),
};

export const DISTANCES: Alphabet = {
  table: TABLE,
  start: Table.DistanceStart,
  rootBits: Table.DistanceRootBits,
  entries: /* @__PURE__ */ entriesOf(Deflate.FixedDistanceSymbols, (symbol) =>
    symbol < Deflate.MaxDistanceSymbols ? entryOf(distanceBase(symbol), distanceExtraBits(symbol)) : Entry.Invalid,
  ),
};

/**
 * The symbols in which a dynamic block's header gives the other two codes (RFC 1951 §3.2.7). Its table is needed only
 * while one header is read, so all decoders share it.
 */
export const CODE_LENGTHS: Alphabet = {
  table: /* @__PURE__ */ new Int32Array(Table.CodeLengthSize),
  start: 0,
  rootBits: Deflate.MaxCodeLengthCodeLength,
  entries: /* @__PURE__ */ entriesOf(Deflate.CodeLengthSymbols, (symbol) => {
    if (symbol < Repeat.Previous) return entryOf(symbol, Entry.Literal);
    if (symbol === Repeat.Previous) return entryOf(Repeat.PreviousBase, Entry.RepeatLast | Repeat.PreviousExtraBits);
    if (symbol === Repeat.Zeros) return entryOf(Repeat.ZerosBase, Repeat.ZerosExtraBits);
    return entryOf(Repeat.ManyZerosBase, Repeat.ManyZerosExtraBits);
  }),
};
