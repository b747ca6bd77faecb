import { Deflate, distanceBase, distanceExtraBits, lengthBase, lengthExtraBits, Repeat } from '../../format/deflate.js';
import { Entry, Table } from './table-layout.js';
import { TABLE } from './workspace.js';

/** The table builder keeps a group of symbols for each alphabet and code length. These are each alphabet's first. */
export const enum Group {
  Literals = 0,
  Distances = Literals + Deflate.MaxCodeLength + 1,
  CodeLengths = Distances + Deflate.MaxCodeLength + 1,
  Count = CodeLengths + Deflate.MaxCodeLength + 1,
  MaxSize = Deflate.FixedLiteralSymbols,
}

/** One of DEFLATE's three sets of symbols, and the place of its decoding table. */
export interface Alphabet {
  /** The root table is at `table[start]`, and its subtables follow. */
  readonly table: Int32Array;
  readonly start: number;
  readonly rootBits: number;
  readonly group: Group;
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
  group: Group.Literals,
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
  group: Group.Distances,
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
  group: Group.CodeLengths,
  entries: /* @__PURE__ */ entriesOf(Deflate.CodeLengthSymbols, (symbol) => {
    if (symbol < Repeat.Previous) return entryOf(symbol, Entry.Literal);
    if (symbol === Repeat.Previous) return entryOf(Repeat.PreviousBase, Entry.RepeatLast | Repeat.PreviousExtraBits);
    if (symbol === Repeat.Zeros) return entryOf(Repeat.ZerosBase, Repeat.ZerosExtraBits);
    return entryOf(Repeat.ManyZerosBase, Repeat.ManyZerosExtraBits);
  }),
};
