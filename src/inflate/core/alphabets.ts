import { Deflate } from '../../format/deflate.js';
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

/**
 * The tables of RFC 1951 §3.2.5 follow one rule: symbols come in groups of `2^groupBits`, and after the first two
 * groups each has one more extra bit than the last.
 */
function rangeEntry(index: number, groupBits: number, smallest: number): number {
  const extraBits = Math.max((index >> groupBits) - 1, 0);
  return entryOf(smallest + ((index - (extraBits << groupBits)) << extraBits), extraBits);
}

/** Bytes, the end of a block, and match lengths. */
export const LITERALS = /* @__PURE__ */ alphabet(Table.LiteralStart, Table.LiteralRootBits, 288, (symbol) => {
  if (symbol < Deflate.EndOfBlock) return entryOf(symbol, Entry.Literal);
  if (symbol === Deflate.EndOfBlock) return Entry.EndOfBlock;
  if (symbol < 285) return rangeEntry(symbol - 257, 2, 3);
  return symbol === 285 ? entryOf(258, 0) : Entry.Invalid;
});

export const DISTANCES = /* @__PURE__ */ alphabet(Table.DistanceStart, Table.DistanceRootBits, 32, (symbol) =>
  symbol < Deflate.MaxDistanceSymbols ? rangeEntry(symbol, 1, 1) : Entry.Invalid,
);

/** The symbols in which a dynamic block's header gives the other two codes (RFC 1951 §3.2.7). */
export const CODE_LENGTHS = /* @__PURE__ */ alphabet(
  Table.CodeLengthStart,
  Table.CodeLengthRootBits,
  Deflate.CodeLengthSymbols,
  (symbol) => {
    if (symbol <= Deflate.MaxCodeLength) return entryOf(symbol, Entry.Literal);
    if (symbol === 16) return entryOf(3, Entry.RepeatLast | 2);
    return symbol === 17 ? entryOf(3, 3) : entryOf(11, 7);
  },
);
