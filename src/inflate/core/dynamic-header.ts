import { type Alphabet, CODE_LENGTHS, Group } from './alphabets.js';
import type { BitReader } from './bit-reader.js';
import { addCode, addHeaderCode, buildTable, clearCodes } from './build-table.js';
import { CODE_LENGTH_ORDER, Deflate } from '../../format/deflate.js';
import { Entry } from './table-layout.js';

/** The lengths of the code-length code, which come out of order. */
const LENGTHS = /* @__PURE__ */ new Uint8Array(Deflate.CodeLengthSymbols);

/**
 * Reads the header of a block with dynamic codes, and builds its tables. Returns zlib's message for the first fault,
 * or `''`. If the reader has passed its end, the result means nothing.
 */
export function readDynamicHeader(
  reader: BitReader,
  literals: Alphabet,
  distances: Alphabet,
  maxDistanceSymbols: number,
): string {
  const literalCount = Deflate.MinLiteralSymbols + reader.take(5);
  const distanceCount = Deflate.MinDistanceSymbols + reader.take(5);
  const codeLengthCount = Deflate.MinCodeLengthSymbols + reader.take(4);
  if (literalCount > Deflate.MaxLiteralSymbols || distanceCount > maxDistanceSymbols) {
    return 'too many length or distance symbols';
  }
  for (let i = 0; i < Deflate.CodeLengthSymbols; i++) {
    LENGTHS[CODE_LENGTH_ORDER[i]] = i < codeLengthCount ? reader.take(3) : 0;
  }
  clearCodes();
  for (let symbol = 0; symbol < Deflate.CodeLengthSymbols; symbol++)
    addCode(Group.CodeLengths + LENGTHS[symbol], symbol);
  if (!buildTable(CODE_LENGTHS)) return 'invalid code lengths set';

  // The two codes' lengths are one sequence, so a run may cross from one into the other.
  const total = literalCount + distanceCount;
  let hasEndOfBlock = false;
  for (let index = 0, length = 0; index < total;) {
    const entry = reader.readSymbol(CODE_LENGTHS);
    if (reader.position > reader.end) return '';
    let runEnd = index + 1;
    if (entry & Entry.Literal) {
      length = entry >> Entry.ValueShift;
    } else {
      runEnd = index + (entry >> Entry.ValueShift);
      if (runEnd > total || (entry & Entry.RepeatLast && index === 0)) return 'invalid bit length repeat';
      if (!(entry & Entry.RepeatLast)) length = 0;
    }
    if (length === 0) index = runEnd;
    for (; index < runEnd; index++) {
      if (index === Deflate.EndOfBlock) hasEndOfBlock = true;
      addHeaderCode(index, length, literalCount);
    }
  }

  if (!hasEndOfBlock) return 'invalid code -- missing end-of-block';
  if (!buildTable(literals)) return 'invalid literal/lengths set';
  return buildTable(distances) ? '' : 'invalid distances set';
}
