import type { Cursor } from '../io/cursor.js';
import { CODE_LENGTHS, DISTANCES, LITERALS } from './alphabets.js';
import type { BitReader } from './bit-reader.js';
import { buildTable } from './build-table.js';
import { Deflate } from './format.js';
import { Entry, Table } from './table-layout.js';

/** The order in which the code-length code's own lengths are sent (RFC 1951 §3.2.7). */
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const enum Part {
  Counts,
  CodeLengthCode,
  CodeLengths,
}

/** True when done, false when the input ran out, or zlib's message for a fault. */
type Outcome = boolean | string;

/** Reads the header of a block with dynamic codes, in as many calls as the input takes, and builds its tables. */
export class DynamicHeader {
  readonly table = new Int32Array(Table.Size);
  readonly #lengths = new Uint8Array(Deflate.MaxLiteralSymbols + Deflate.MaxDistanceSymbols);
  #part = Part.Counts;
  #literalCount = 0;
  #distanceCount = 0;
  #codeLengthCount = 0;
  /** How many lengths of the present part have been read. */
  #filled = 0;

  restart(): void {
    this.#part = Part.Counts;
  }

  read(reader: BitReader, input: Cursor): Outcome {
    let outcome: Outcome = true;
    if (this.#part === Part.Counts) outcome = this.#readCounts(reader, input);
    if (this.#part === Part.CodeLengthCode) outcome = this.#readCodeLengthCode(reader, input);
    if (this.#part === Part.CodeLengths) outcome = this.#readCodeLengths(reader, input);
    return outcome === true ? this.#buildTables() : outcome;
  }

  #enter(part: Part): true {
    this.#part = part;
    this.#filled = 0;
    return true;
  }

  #readCounts(reader: BitReader, input: Cursor): Outcome {
    if (!reader.need(input, 5 + 5 + 4)) return false;
    this.#literalCount = 257 + reader.take(5);
    this.#distanceCount = 1 + reader.take(5);
    this.#codeLengthCount = 4 + reader.take(4);
    if (this.#literalCount > Deflate.MaxLiteralSymbols || this.#distanceCount > Deflate.MaxDistanceSymbols) {
      return 'too many length or distance symbols';
    }
    return this.#enter(Part.CodeLengthCode);
  }

  #readCodeLengthCode(reader: BitReader, input: Cursor): Outcome {
    for (; this.#filled < Deflate.CodeLengthSymbols; this.#filled++) {
      const width = this.#filled < this.#codeLengthCount ? 3 : 0;
      if (!reader.need(input, width)) return false;
      this.#lengths[CODE_LENGTH_ORDER[this.#filled]] = reader.take(width);
    }
    if (!buildTable(this.table, CODE_LENGTHS, this.#lengths, 0, Deflate.CodeLengthSymbols)) {
      return 'invalid code lengths set';
    }
    return this.#enter(Part.CodeLengths);
  }

  /** The two codes' lengths are one sequence, so a run may cross from one into the other. */
  #readCodeLengths(reader: BitReader, input: Cursor): Outcome {
    const lengths = this.#lengths;
    const total = this.#literalCount + this.#distanceCount;
    let filled = this.#filled;
    while (filled < total) {
      const entry = reader.readSymbol(input, this.table, CODE_LENGTHS);
      if (entry === Entry.None) break;
      const value = entry >> Entry.ValueShift;
      if (entry & Entry.Literal) {
        lengths[filled++] = value;
        continue;
      }
      const runEnd = filled + value;
      if (runEnd > total || (entry & Entry.RepeatLast && filled === 0)) return 'invalid bit length repeat';
      const length = entry & Entry.RepeatLast ? lengths[filled - 1] : 0;
      while (filled < runEnd) lengths[filled++] = length;
    }
    this.#filled = filled;
    return filled === total;
  }

  #buildTables(): Outcome {
    const lengths = this.#lengths;
    if (lengths[Deflate.EndOfBlock] === 0) return 'invalid code -- missing end-of-block';
    if (!buildTable(this.table, LITERALS, lengths, 0, this.#literalCount)) return 'invalid literal/lengths set';
    return (
      buildTable(this.table, DISTANCES, lengths, this.#literalCount, this.#distanceCount) || 'invalid distances set'
    );
  }
}
