export const enum Scratch {
  /** The data starts here. The bytes before it stay zero, and there are enough for the CRC to look 300 words back. */
  Start = 1216,
  /** The most data that it holds. */
  Size = 65536,
}

/**
 * The checksums work on a copy of their data, a piece at a time. The copy is nearly free, and it lets the engine compile
 * their loops for one known array. It holds nothing between calls.
 */
export const SCRATCH_MEMORY = /* @__PURE__ */ new ArrayBuffer(Scratch.Start + Scratch.Size);
export const SCRATCH = /* @__PURE__ */ new Uint8Array(SCRATCH_MEMORY);
export const SCRATCH_WORDS = /* @__PURE__ */ new DataView(SCRATCH_MEMORY);
