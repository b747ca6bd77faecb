import { Deflate } from '../../format/deflate.js';
import { Table } from './table-layout.js';

/**
 * All decoding happens in one block of memory:
 *
 *   | tables | input | history | room for output | slack |
 *
 * Input is copied in and output copied out, which costs a few percent. In return the engine knows the address, length
 * and type of every array that the fast loop touches, and drops the loads and checks that make up half of its
 * instructions otherwise. And a small stream allocates nothing.
 *
 * One decoder works here at a time, and runs no other code while it does. When another needs the place, the first takes
 * all before `RoomStart` with it.
 */
export const enum Layout {
  InputStart = 4 * Table.Size,
  /** How much new input is copied in at a time. */
  InputPiece = 8192,
  /** Before a piece come the bytes of an unfinished step. The longest is a dynamic header: 74 + 316 × 7 bits. */
  InputEnd = InputStart + InputPiece + 320,
  RoomStart = InputEnd + Deflate.WindowSize,
  /** When output gets here, the last 32 KiB slide back to become the history. */
  RoomEnd = RoomStart + 4 * Deflate.WindowSize,
  /** A match is written whole even if it starts at the very end of the room, and its copy runs over by up to 23. */
  SlackEnd = RoomEnd + 258 + 23,
  /** How far in the last of the views below starts. */
  MaxShift = 20,
}

// A hot function copies these into locals first: V8 does not see that a name read inside a loop is constant.
export const BYTES = /* @__PURE__ */ new Uint8Array(Layout.SlackEnd + Layout.MaxShift);

/**
 * Views that start 0, 4, ... 20 bytes in. They have one length, so the engine checks an index once for all of them, and
 * adds no offset.
 */
export const [WORDS, WORDS_4, WORDS_8, WORDS_12, WORDS_16, WORDS_20] = /* @__PURE__ */ [0, 4, 8, 12, 16, 20].map(
  (shift) => new DataView(BYTES.buffer, shift, Layout.SlackEnd),
);
export const TABLE = /* @__PURE__ */ new Int32Array(BYTES.buffer, 0, Table.Size);
