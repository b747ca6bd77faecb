// The header of a dynamic block (RFC 1951 §3.2.7): its code lengths, with runs shortened, in a code of their own.
import { CODE_LENGTH_ORDER, Deflate, Repeat } from '../../format/deflate.js';
import type { BitWriter } from './bit-writer.js';
import { assignCodes, buildLengths } from './huffman.js';
import { Alphabet } from './workspace.js';

/** An item is a code-length symbol, and above it the value and the width of its extra bits. */
const enum Item {
  SymbolMask = 255,
  ExtraShift = 8,
  WidthShift = 16,
}

const ITEMS = /* @__PURE__ */ new Int32Array(Alphabet.Size);
const COUNTS = /* @__PURE__ */ new Int32Array(Deflate.CodeLengthSymbols);
const LENGTHS = /* @__PURE__ */ new Uint8Array(Deflate.CodeLengthSymbols);
const CODES = /* @__PURE__ */ new Int32Array(Deflate.CodeLengthSymbols);

/** Is planned first, so that its size can be weighed. Only the newest can be written. */
export class DynamicHeader {
  /** Its exact size in bits. */
  size = 5 + 5 + 4;
  private itemCount = 0;
  private readonly literalCount: number;
  private readonly distanceCount: number;
  private codeLengthCount: number = Deflate.CodeLengthSymbols;

  constructor(lengths: Uint8Array) {
    COUNTS.fill(0);
    this.literalCount = this.addAlphabet(lengths, 0, Alphabet.Distances);
    this.distanceCount = this.addAlphabet(lengths, Alphabet.Distances, Alphabet.Size);
    buildLengths(COUNTS, LENGTHS, 0, Deflate.CodeLengthSymbols, Deflate.MaxCodeLengthCodeLength);
    // Some length from 1 to 15 is in use, and all of those come after the four that must be sent.
    while (LENGTHS[CODE_LENGTH_ORDER[this.codeLengthCount - 1]] === 0) this.codeLengthCount--;
    this.size += 3 * this.codeLengthCount;
    for (let symbol = 0; symbol < Deflate.CodeLengthSymbols; symbol++) this.size += COUNTS[symbol] * LENGTHS[symbol];
  }

  /** Adds `lengths[first, end)` less the zeros at its end, and returns how many that is. */
  private addAlphabet(lengths: Uint8Array, first: number, end: number): number {
    while (lengths[end - 1] === 0) end--;
    for (let i = first, run; i < end; i += run) {
      const length = lengths[i];
      const maxRun = Math.min(end - i, length === 0 ? 138 : i > first && length === lengths[i - 1] ? 6 : 1);
      for (run = 1; run < maxRun && lengths[i + run] === length;) run++;
      if (run < Repeat.PreviousBase) {
        run = 1;
        this.add(length, 0, 0);
      } else if (length > 0) this.add(Repeat.Previous, run - Repeat.PreviousBase, Repeat.PreviousExtraBits);
      else if (run < Repeat.ManyZerosBase) this.add(Repeat.Zeros, run - Repeat.ZerosBase, Repeat.ZerosExtraBits);
      else this.add(Repeat.ManyZeros, run - Repeat.ManyZerosBase, Repeat.ManyZerosExtraBits);
    }
    return end - first;
  }

  private add(symbol: number, extra: number, width: number): void {
    ITEMS[this.itemCount++] = symbol | (extra << Item.ExtraShift) | (width << Item.WidthShift);
    COUNTS[symbol]++;
    this.size += width;
  }

  writeTo(writer: BitWriter): void {
    writer.write(this.literalCount - Deflate.MinLiteralSymbols, 5);
    writer.write(this.distanceCount - Deflate.MinDistanceSymbols, 5);
    writer.write(this.codeLengthCount - Deflate.MinCodeLengthSymbols, 4);
    for (let i = 0; i < this.codeLengthCount; i++) writer.write(LENGTHS[CODE_LENGTH_ORDER[i]], 3);
    assignCodes(LENGTHS, CODES, 0, Deflate.CodeLengthSymbols);
    for (let i = 0; i < this.itemCount; i++) {
      const item = ITEMS[i];
      const symbol = item & Item.SymbolMask;
      const extra = (item >> Item.ExtraShift) & Item.SymbolMask;
      writer.write(CODES[symbol] | (extra << LENGTHS[symbol]), LENGTHS[symbol] + (item >> Item.WidthShift));
    }
  }
}
