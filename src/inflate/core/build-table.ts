import { type Alphabet, CODE_LENGTHS } from './alphabets.js';
import { Deflate, fillFixedCodeLengths } from '../../format/deflate.js';
import { Entry, Table } from './table-layout.js';

const enum Code {
  /** Codes are handled left-aligned in 15 bits: one of length n then covers `Space >> n` values. */
  Space = 1 << Deflate.MaxCodeLength,
  /** Times a code length, this adds it to both of an entry's bit counts. */
  LengthFields = 1 | (1 << Entry.CodeLengthShift),
  /** Shifts a code down to an index of REVERSED. */
  ReversalShift = Deflate.MaxCodeLength - Table.LiteralRootBits,
}

/** Codes enter the stream first bit lowest, so a table index is a code backwards. */
const REVERSED = /* @__PURE__ */ reversals(Table.LiteralRootBits);

// Scratch space. It holds nothing between blocks.
/** The caller puts a code's lengths here. */
export const LENGTHS = /* @__PURE__ */ new Uint8Array(Deflate.FixedLiteralSymbols + Deflate.FixedDistanceSymbols);
const GROUP_ENDS = /* @__PURE__ */ new Int32Array(Deflate.MaxCodeLength + 1);
const SORTED_ENTRIES = /* @__PURE__ */ new Int32Array(Deflate.FixedLiteralSymbols);

function reversals(width: number): Uint16Array {
  const reversed = new Uint16Array(1 << width);
  for (let i = 1; i < reversed.length; i++) reversed[i] = (reversed[i >> 1] >> 1) | ((i & 1) << (width - 1));
  return reversed;
}

/**
 * Writes the decoding table of the code whose lengths are `LENGTHS[first, first + count)`.
 * Returns false if they are not a code that zlib accepts.
 */
export function buildTable(alphabet: Alphabet, first: number, count: number): boolean {
  const { table, start, rootBits, entries } = alphabet;
  const reversed = REVERSED;
  const groupEnds = GROUP_ENDS;
  const sortedEntries = SORTED_ENTRIES;
  const lengths = LENGTHS;

  // A counting sort by length puts the symbols in the order of their codes (RFC 1951 §3.2.2).
  for (let length = 0; length <= Deflate.MaxCodeLength; length++) groupEnds[length] = 0;
  for (let symbol = 0; symbol < count; symbol++) groupEnds[lengths[first + symbol]]++;
  let codeCount = 0;
  let covered = 0;
  for (let length = 1; length <= Deflate.MaxCodeLength; length++) {
    const groupSize = groupEnds[length];
    groupEnds[length] = codeCount;
    codeCount += groupSize;
    covered += groupSize * (Code.Space >> length);
  }
  groupEnds[0] = codeCount; // Unused symbols go last, which is cheaper than a branch to skip them.
  for (let symbol = 0; symbol < count; symbol++) {
    const length = lengths[first + symbol];
    sortedEntries[groupEnds[length]++] = entries[symbol] + length * Code.LengthFields;
  }

  if (covered !== Code.Space) {
    // Two incomplete codes pass: none at all, and outside the header a single code of one bit.
    const isHeaderCode = alphabet === CODE_LENGTHS;
    if (codeCount > 0 && (isHeaderCode || codeCount > 1 || groupEnds[1] === 0)) return false;
    table[start] = table[start + 1] = (isHeaderCode ? Entry.Literal : Entry.Invalid) | Code.LengthFields;
  }

  // The table for codes of up to n bits is the one for n - 1 bits twice over, plus a slot for each code of n bits.
  let code = 0;
  let next = 0;
  for (let length = 1; length <= rootBits; length++) {
    const half = 1 << (length - 1);
    if (half > 16) table.copyWithin(start + half, start, start + half);
    else if (half > 1) for (let i = start; i < start + half; i++) table[i + half] = table[i];
    for (const end = groupEnds[length]; next < end; code += Code.Space >> length) {
      table[start + reversed[code >> Code.ReversalShift]] = sortedEntries[next++];
    }
  }
  if (next < codeCount) addSubtables(alphabet, next, codeCount);
  return true;
}

/**
 * Places `SORTED_ENTRIES[first, end)`, the codes of a complete code that are too long for the root table.
 * Going backwards, the first code met under each root slot is its longest, which sets the subtable's width.
 */
function addSubtables({ table, start, rootBits }: Alphabet, first: number, end: number): void {
  let code: number = Code.Space;
  let linkSlot = -1;
  let subtable = start;
  let size = 1 << rootBits;
  for (let i = end - 1; i >= first; i--) {
    const entry = SORTED_ENTRIES[i];
    const length = (entry >> Entry.CodeLengthShift) & Entry.BitCountMask;
    const width = length - rootBits;
    code -= Code.Space >> length;
    const slot = REVERSED[code >> Code.ReversalShift] & ((1 << rootBits) - 1);
    if (slot !== linkSlot) {
      linkSlot = slot;
      subtable += size;
      size = 1 << width;
      table[start + slot] = (subtable << Entry.ValueShift) | Entry.Link | (rootBits << Entry.CodeLengthShift) | length;
    }
    const rest = (code << rootBits) & (Code.Space - 1);
    for (let j = REVERSED[rest >> Code.ReversalShift]; j < size; j += 1 << width) table[subtable + j] = entry;
  }
}

/** Writes the tables of a block with fixed codes (RFC 1951 §3.2.6). */
export function buildFixedTables(literals: Alphabet, distances: Alphabet): void {
  fillFixedCodeLengths(LENGTHS);
  buildTable(literals, 0, Deflate.FixedLiteralSymbols);
  buildTable(distances, Deflate.FixedLiteralSymbols, Deflate.FixedDistanceSymbols);
}
