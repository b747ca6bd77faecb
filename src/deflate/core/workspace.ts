// All compressing happens in one set of constant arrays that streams share: those below, and some that one file keeps
// to itself. The engine then knows the address, length and type of every array in a hot loop, and a small stream
// allocates next to nothing. A hot loop copies them into locals first: V8 does not see that a name read inside a loop
// is constant.
import { Deflate } from '../../format/deflate.js';

export const enum Size {
  /** Input is compressed this much at a time: two stored blocks of the greatest length. */
  Segment = 2 * Deflate.MaxStoredLength,
  /** The history, and then a segment. */
  Window = Deflate.WindowSize + Segment,
  /** A block with at most this many symbols stays open from one segment to the next. */
  CarriedSymbols = 8192,
  /** More than a segment and the carried symbols take in fixed codes, which no block exceeds. */
  Output = 2 * Segment,
  /** A stream that turns to short messages lets go of any longer buffer for its input or output. */
  KeptBuffer = 32768,
}

/**
 * A symbol is a literal, which is just its byte, or a match:
 *
 *   bits 0-8    256 - 3 + the length, so that one table serves literals and lengths
 *   bits 9-13   the distance symbol
 *   bits 14-26  the distance's extra bits
 */
export const enum Packed {
  LengthOffset = 256 - Deflate.MinMatch,
  ValueMask = 511,
  DistanceShift = 9,
  DistanceMask = 31,
  ExtraShift = 14,
}

/** Counts, code lengths and codes each keep both alphabets in one array, the literals and lengths first. */
export const enum Slot {
  Distances = Deflate.FixedLiteralSymbols,
  Size = Distances + Deflate.FixedDistanceSymbols,
}

/** The input. Words are read a few bytes past its end, but what lies there never changes a result. */
export const WINDOW = /* @__PURE__ */ new Uint8Array(Size.Window + 8);
export const WORDS = /* @__PURE__ */ new DataView(WINDOW.buffer);
/** The open block's symbols. */
export const SYMBOLS = /* @__PURE__ */ new Int32Array(Size.CarriedSymbols + Size.Segment);
/** How often each symbol occurs in the open block. */
export const BLOCK_COUNTS = /* @__PURE__ */ new Int32Array(Slot.Size);
/** The same for the newest symbols, which will either join that block or start the next. */
export const NEW_COUNTS = /* @__PURE__ */ new Int32Array(Slot.Size);
