import { Deflate, fillFixedCodeLengths } from '../../format/deflate.js';
import { type Alphabet, CODE_LENGTHS, Group } from './alphabets.js';
import { Entry, Table } from './table-layout.js';

const enum Code {
  /** Codes are handled left-aligned in 15 bits: one of length n then covers `Space >> n` values. */
  Space = 1 << Deflate.MaxCodeLength,
  /** Times a code length, this adds it to both of an entry's bit counts. */
  LengthFields = 1 | (1 << Entry.CodeLengthShift),
  /** Shifts a code down to an index of REVERSED. */
  ReversalShift = Deflate.MaxCodeLength - Table.LiteralRootBits,
  /** The longest code that starts a pair of literals. */
  MaxPairedBits = 5,
  /** A block of a few hundred symbols or fewer seldom has a code this long. */
  MinLongBlockBits = 9,
}

/** Codes enter the stream first bit lowest, so a table index is a code backwards. */
const REVERSED = /* @__PURE__ */ reversals();

// The symbols that have codes, grouped by alphabet and code length. That is the order of their codes (RFC 1951 §3.2.2),
// so they need no sorting, and unused symbols cost nothing. The groups hold nothing between blocks.
const GROUP_SIZES = /* @__PURE__ */ new Int32Array(Group.Count);
const GROUPS = /* @__PURE__ */ new Uint16Array(Group.Count * Group.MaxSize);

function reversals(): Uint16Array {
  const reversed = new Uint16Array(1 << Table.LiteralRootBits);
  for (let i = 1; i < reversed.length; i++)
    reversed[i] = (reversed[i >> 1] >> 1) | ((i & 1) << (Table.LiteralRootBits - 1));
  return reversed;
}

/** Starts a block's codes. */
export function clearCodes(): void {
  GROUP_SIZES.fill(0);
}

/** Gives a symbol a code. `group` is its alphabet's `Group` plus the code's length. Add symbols in rising order. */
export function addCode(group: number, symbol: number): void {
  GROUPS[group * Group.MaxSize + GROUP_SIZES[group]++] = symbol;
}

/** Writes the decoding table of an alphabet's codes. Returns false if they are not a set that zlib accepts. */
export function buildTable(alphabet: Alphabet): boolean {
  const { table, start, rootBits, entries, group } = alphabet;
  const reversed = REVERSED;
  const sizes = GROUP_SIZES;
  const groups = GROUPS;

  let covered = 0;
  for (let length = 1; length <= Deflate.MaxCodeLength; length++)
    covered += sizes[group + length] * (Code.Space >> length);
  if (covered !== Code.Space) {
    // Two incomplete sets pass: no code at all, and outside the header a single code of one bit.
    const isHeaderCode = alphabet === CODE_LENGTHS;
    if (covered > 0 && (isHeaderCode || covered !== Code.Space / 2 || sizes[group + 1] === 0)) return false;
    table[start] = table[start + 1] = (isHeaderCode ? Entry.Literal : Entry.Invalid) | Code.LengthFields;
  }

  // The table for codes of up to n bits is the one for n - 1 bits twice over, plus a slot for each code of n bits.
  let code = 0;
  for (let length = 1; length <= rootBits; length++) {
    const half = 1 << (length - 1);
    // For a few entries a loop is cheaper than the call.
    if (half > 16) table.copyWithin(start + half, start, start + half);
    else if (half > 1) for (let i = start; i < start + half; i++) table[i + half] = table[i];
    const first = (group + length) * Group.MaxSize;
    for (let i = first, end = first + sizes[group + length]; i < end; i++, code += Code.Space >> length) {
      table[start + reversed[code >> Code.ReversalShift]] = entries[groups[i]] + length * Code.LengthFields;
    }
  }
  if (code < covered) addSubtables(alphabet);
  return true;
}

/**
 * Places the codes of a complete set that are too long for the root table. Going backwards, the first code met under
 * each root slot is its longest, which sets the subtable's width.
 */
function addSubtables({ table, start, rootBits, entries, group }: Alphabet): void {
  let code: number = Code.Space;
  let linkSlot = -1;
  let subtable = start;
  let size = 1 << rootBits;
  for (let length: number = Deflate.MaxCodeLength; length > rootBits; length--) {
    const first = (group + length) * Group.MaxSize;
    const step = 1 << (length - rootBits);
    for (let i = first + GROUP_SIZES[group + length] - 1; i >= first; i--) {
      code -= Code.Space >> length;
      const slot = REVERSED[code >> Code.ReversalShift] & ((1 << rootBits) - 1);
      if (slot !== linkSlot) {
        linkSlot = slot;
        subtable += size;
        size = step;
        table[start + slot] =
          (subtable << Entry.ValueShift) | Entry.Link | (rootBits << Entry.CodeLengthShift) | length;
      }
      const rest = (code << rootBits) & (Code.Space - 1);
      for (let j = REVERSED[rest >> Code.ReversalShift]; j < size; j += step) {
        table[subtable + j] = entries[GROUPS[i]] + length * Code.LengthFields;
      }
    }
  }
}

/**
 * Where a literal's code is short, and the rest of a root index holds all of another's, puts both in that entry.
 * Data with few matches, such as a PNG's, then needs half the lookups.
 */
export function pairLiterals(table: Int32Array): void {
  // The last entry has the longest code. A short block would not repay the work.
  const last = table[(1 << Table.LiteralRootBits) - 1];
  if (((last >> Entry.CodeLengthShift) & Entry.BitCountMask) < Code.MinLongBlockBits) return;
  for (let prefix = 0; prefix < 1 << Code.MaxPairedBits; prefix++) {
    const first = table[prefix];
    if (!(first & Entry.Literal) || (first & Entry.BitCountMask) > Code.MaxPairedBits) continue;
    for (let index = prefix; index < 1 << Table.LiteralRootBits; index += 1 << Code.MaxPairedBits) {
      // This one may be a pair already. Its code length and its low byte are still those of its first literal.
      const second = table[index >> first];
      const pair = first + ((second >> Entry.CodeLengthShift) & Entry.BitCountMask);
      if (second & Entry.Literal && (pair & Entry.BitCountMask) <= Table.LiteralRootBits) {
        table[index] = pair | ((second & Entry.FirstLiteralMask) << 8) | (1 << Entry.PairShift);
      }
    }
  }
}

/** Writes the tables of a block with fixed codes (RFC 1951 §3.2.6). */
export function buildFixedTables(literals: Alphabet, distances: Alphabet): void {
  clearCodes();
  fillFixedCodeLengths(new Uint8Array(Deflate.FixedLiteralSymbols + Deflate.FixedDistanceSymbols)).forEach(
    (length, i) => addHeaderCode(i, length, Deflate.FixedLiteralSymbols),
  );
  buildTable(literals);
  buildTable(distances);
}

/** Adds the code at `index` of a header's one sequence, in which the distances follow `literalCount` others. */
export function addHeaderCode(index: number, length: number, literalCount: number): void {
  if (index < literalCount) addCode(Group.Literals + length, index);
  else addCode(Group.Distances + length, index - literalCount);
}
