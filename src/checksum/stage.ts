export const enum Stage {
  /** Before the data lie this many bytes that stay zero. */
  Start = 64,
  Size = 65536,
}

/**
 * The checksums work on a copy of their data, a piece at a time. The copy is nearly free, and it lets the engine compile
 * their loops for one known array. It holds nothing between calls. The slack is for the CRC's shifted views.
 */
export const STAGE = /* @__PURE__ */ new Uint8Array(2 * Stage.Size);
export const STAGE_WORDS = /* @__PURE__ */ new DataView(STAGE.buffer);
