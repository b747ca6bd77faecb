export const enum Stage {
  /** Before the data lie this many bytes that stay zero, for the loops to look back into. */
  Start = 320,
  Size = 32768,
}

/**
 * The checksums work on a copy of their data, a piece at a time. The copy is nearly free, and it lets the engine compile
 * their loops for one known array. It holds nothing between calls.
 */
export const STAGE = /* @__PURE__ */ new Uint8Array(Stage.Start + Stage.Size);
export const STAGE_WORDS = /* @__PURE__ */ new DataView(STAGE.buffer);
