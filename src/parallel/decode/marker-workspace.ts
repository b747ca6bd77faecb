import { Deflate } from '../../format/deflate.js';
import { type Alphabet, DISTANCES, LITERALS } from '../../inflate/core/alphabets.js';
import { BitReader } from '../../inflate/core/bit-reader.js';
import { Table } from '../../inflate/core/table-layout.js';
import { Most } from './piece.js';

/**
 * A symbol has 16 bits. It is a byte, or a marker: the name of a place in the window that came before the piece.
 *
 * The markers are two ranges, which keep clear of 0x7ff0 to 0x7fff and 0xfff0 to 0xffff. So four symbols never spell a
 * NaN, whose bits an engine may change, and can be copied as one float.
 */
export const enum Marker {
  OlderHalf = 0x1000,
  NewerHalf = 0x9000,
  HalfLength = Deflate.WindowSize / 2,
}

/**
 * As the ordinary decoder does, a piece is decoded in constant arrays. These are offsets in bytes:
 *
 *     | the piece's input | history | output | slack |
 */
export const enum Area {
  /** A step may read a little past the input before it is undone. */
  History = Most.Input + 64,
  Output = History + 2 * Deflate.WindowSize,
  OutputEnd = Output + 4 * Deflate.WindowSize,
  /** A match is written whole even if it starts at the very end, and its copy runs over by under 32 symbols. */
  End = OutputEnd + 2 * (Deflate.MaxMatch + 32),
}

const MEMORY = /* @__PURE__ */ new ArrayBuffer(Area.End + 24);
export const BYTES = /* @__PURE__ */ new Uint8Array(MEMORY);
export const TABLE = /* @__PURE__ */ new Int32Array(Table.Size);

// Views that start 0, 8, 16 and 24 bytes in. They have one length, so the engine checks an index once for all four.
export const VIEW = /* @__PURE__ */ viewFrom(0);
export const VIEW_8 = /* @__PURE__ */ viewFrom(8);
export const VIEW_16 = /* @__PURE__ */ viewFrom(16);
export const VIEW_24 = /* @__PURE__ */ viewFrom(24);

export const OWN_LITERALS = /* @__PURE__ */ inOwnTable(LITERALS);
export const OWN_DISTANCES = /* @__PURE__ */ inOwnTable(DISTANCES);

function viewFrom(offset: number): DataView {
  return new DataView(MEMORY, offset, Area.End);
}

function inOwnTable(alphabet: Alphabet): Alphabet {
  return { ...alphabet, table: TABLE };
}

/** A reader of the first `length` bytes of the workspace, from the bit `position` on. */
export function readerAt(position: number, length: number): BitReader {
  const reader = new BitReader(BYTES, VIEW);
  reader.position = position;
  reader.end = 8 * length;
  return reader;
}
