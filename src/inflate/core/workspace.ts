import { Deflate } from '../../format/deflate.js';
import { Table } from './table-layout.js';

/**
 * All decoding happens in the workspace: one array for the tables, and one block of memory laid out so:
 *
 *   | input | history | output | slack | history | output | slack |
 *             first window               second window
 *
 * Input is copied in and output copied out, which costs a few percent. In return the engine knows the address, length
 * and type of every array that the fast loop touches, and drops the loads and checks that make up half of its
 * instructions otherwise. And a small stream allocates nothing. `window.ts` says how streams share it.
 */
export const enum Layout {
  /**
   * The input of a step that could not finish is kept for the next call. The longest step is a dynamic header: 74 bits,
   * and at most 7 for each of 286 + 32 code lengths. That is 288 bytes, and this leaves some to spare.
   */
  MaxKeptInput = 320,
  /** How much new input is copied in at a time. */
  InputPiece = 8192,
  InputEnd = MaxKeptInput + InputPiece,

  /** When this much has been written, the last 32 KiB slide back to become the history. */
  OutputSize = 4 * Deflate.WindowSize,
  /** A match is written whole even if it starts at the very end, and its copy runs over by up to 23 bytes. */
  Slack = Deflate.MaxMatch + 23,
  /** Where each window's history ends and its output starts. */
  FirstWindow = InputEnd + Deflate.WindowSize,
  SecondWindow = FirstWindow + OutputSize + Slack + Deflate.WindowSize,
  End = SecondWindow + OutputSize + Slack,
}

// A hot function copies these into locals first: V8 does not see that a name read inside a loop is constant.
const MEMORY = /* @__PURE__ */ new ArrayBuffer(Layout.End + 12);
export const BYTES = /* @__PURE__ */ new Uint8Array(MEMORY);
export const TABLE = /* @__PURE__ */ new Int32Array(Table.Size);

// Views that start 0, 4, 8 and 12 bytes in. They have one length, so the engine checks an index once for all four.
export const WORDS = /* @__PURE__ */ wordsFrom(0);
export const WORDS_4 = /* @__PURE__ */ wordsFrom(4);
export const WORDS_8 = /* @__PURE__ */ wordsFrom(8);
export const WORDS_12 = /* @__PURE__ */ wordsFrom(12);

function wordsFrom(offset: number): DataView {
  return new DataView(MEMORY, offset, Layout.End);
}
