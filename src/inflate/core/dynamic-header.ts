import { type Alphabet, CODE_LENGTHS } from './alphabets.js';
import type { BitReader } from './bit-reader.js';
import { buildTable, LENGTHS } from './build-table.js';
import { CODE_LENGTH_ORDER, Deflate } from '../../format/deflate.js';
import { Entry } from './table-layout.js';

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
  const lengths = LENGTHS;
  const literalCount = Deflate.MinLiteralSymbols + reader.take(5);
  const distanceCount = Deflate.MinDistanceSymbols + reader.take(5);
  const codeLengthCount = Deflate.MinCodeLengthSymbols + reader.take(4);
  if (literalCount > Deflate.MaxLiteralSymbols || distanceCount > maxDistanceSymbols) {
    return 'too many length or distance symbols';
  }
  for (let i = 0; i < Deflate.CodeLengthSymbols; i++) {
    lengths[CODE_LENGTH_ORDER[i]] = i < codeLengthCount ? reader.take(3) : 0;
  }
  if (!buildTable(CODE_LENGTHS, 0, Deflate.CodeLengthSymbols)) return 'invalid code lengths set';

  // The two codes' lengths are one sequence, so a run may cross from one into the other.
  const total = literalCount + distanceCount;
  for (let filled = 0; filled < total;) {
    const entry = reader.readSymbol(CODE_LENGTHS);
    if (reader.position > reader.end) return '';
    const value = entry >> Entry.ValueShift;
    if (entry & Entry.Literal) {
      lengths[filled++] = value;
    } else {
      const runEnd = filled + value;
      if (runEnd > total || (entry & Entry.RepeatLast && filled === 0)) return 'invalid bit length repeat';
      const length = entry & Entry.RepeatLast ? lengths[filled - 1] : 0;
      while (filled < runEnd) lengths[filled++] = length;
    }
  }

  if (lengths[Deflate.EndOfBlock] === 0) return 'invalid code -- missing end-of-block';
  if (!buildTable(literals, 0, literalCount)) return 'invalid literal/lengths set';
  return buildTable(distances, literalCount, distanceCount) ? '' : 'invalid distances set';
}
