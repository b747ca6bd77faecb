// The header of a dynamic block (RFC 1951 §3.2.7): its code lengths, with runs shortened, in a code of their own.
import { CODE_LENGTH_ORDER, Deflate, Repeat } from '../../format/deflate.js';
import { writeBits } from './bit-writer.js';
import { assignCodes, buildLengths } from './huffman.js';
import { Slot } from './workspace.js';

/** An item is a code-length symbol, and above it the value and the width of its extra bits, a byte each. */
const enum Item {
  Mask = 255,
  ExtraShift = 8,
  WidthShift = 16,
}

const ITEMS = /* @__PURE__ */ new Int32Array(Slot.Size);
const COUNTS = /* @__PURE__ */ new Int32Array(Deflate.CodeLengthSymbols);
/** The code lengths of the items, in the header that was planned last. */
export const ITEM_LENGTHS = /* @__PURE__ */ new Uint8Array(Deflate.CodeLengthSymbols);
const CODES = /* @__PURE__ */ new Int32Array(Deflate.CodeLengthSymbols);

// The header that was planned last.
let itemCount = 0;
let literalCount = 0;
let distanceCount = 0;
let codeLengthCount = 0;

function addItem(symbol: number, extra: number, width: number): void {
  ITEMS[itemCount++] = symbol | (extra << Item.ExtraShift) | (width << Item.WidthShift);
  COUNTS[symbol]++;
}

/** Adds `lengths[first, end)` less the zeros at its end, and returns how many that is. */
function addAlphabet(lengths: Uint8Array, first: number, end: number): number {
  while (lengths[end - 1] === 0) end--;
  for (let i = first, run; i < end; i += run) {
    const length = lengths[i];
    // The longest runs that symbols 18 and 16 stand for.
    const maxRun = Math.min(end - i, length === 0 ? 138 : i > first && length === lengths[i - 1] ? 6 : 1);
    for (run = 1; run < maxRun && lengths[i + run] === length;) run++;
    if (run < Repeat.PreviousBase) {
      run = 1;
      addItem(length, 0, 0);
    } else if (length > 0) addItem(Repeat.Previous, run - Repeat.PreviousBase, Repeat.PreviousExtraBits);
    else if (run < Repeat.ManyZerosBase) addItem(Repeat.Zeros, run - Repeat.ZerosBase, Repeat.ZerosExtraBits);
    else addItem(Repeat.ManyZeros, run - Repeat.ManyZerosBase, Repeat.ManyZerosExtraBits);
  }
  return end - first;
}

/** Works out the header for the code lengths of both alphabets, and returns its size in bits. */
export function planHeader(lengths: Uint8Array): number {
  COUNTS.fill(0);
  itemCount = 0;
  literalCount = addAlphabet(lengths, 0, Slot.Distances);
  distanceCount = addAlphabet(lengths, Slot.Distances, Slot.Size);
  buildLengths(COUNTS, ITEM_LENGTHS, 0, Deflate.CodeLengthSymbols, Deflate.MaxCodeLengthCodeLength);
  // Some length from 1 to 15 is in use, and all of those come after the four that must be sent.
  codeLengthCount = Deflate.CodeLengthSymbols;
  while (ITEM_LENGTHS[CODE_LENGTH_ORDER[codeLengthCount - 1]] === 0) codeLengthCount--;
  let size = 5 + 5 + 4 + 3 * codeLengthCount;
  for (let i = 0; i < itemCount; i++) size += ITEM_LENGTHS[ITEMS[i] & Item.Mask] + (ITEMS[i] >> Item.WidthShift);
  return size;
}

/** Writes the header that was planned last. */
export function writeHeader(): void {
  writeBits(literalCount - Deflate.MinLiteralSymbols, 5);
  writeBits(distanceCount - Deflate.MinDistanceSymbols, 5);
  writeBits(codeLengthCount - Deflate.MinCodeLengthSymbols, 4);
  for (let i = 0; i < codeLengthCount; i++) writeBits(ITEM_LENGTHS[CODE_LENGTH_ORDER[i]], 3);
  assignCodes(ITEM_LENGTHS, CODES, 0, Deflate.CodeLengthSymbols);
  for (let i = 0; i < itemCount; i++) {
    const item = ITEMS[i];
    const symbol = item & Item.Mask;
    const extra = (item >> Item.ExtraShift) & Item.Mask;
    writeBits(CODES[symbol] | (extra << ITEM_LENGTHS[symbol]), ITEM_LENGTHS[symbol] + (item >> Item.WidthShift));
  }
}
