import { type ByteArray, copyBytes } from '../io/bytes.js';

export const enum Stage {
  /** Before the data lie this many bytes that stay zero, for the CRC to look back into. */
  Start = 1200,
  Size = 1 << 16,
}

/**
 * The checksums work on a copy of their data, a piece at a time. The copy is nearly free, and it lets the engine compile
 * their loops for one known array. It holds nothing between calls.
 */
export const STAGE = /* @__PURE__ */ new Uint8Array(Stage.Start + Stage.Size);

/** Takes a checksum on over `bytes[start, end)`. Both values are signed 32-bit. */
export type ChecksumUpdate = (value: number, bytes: ByteArray, start: number, end: number) => number;

/** Runs `update` on each piece of `bytes[start, end)`, which it finds on the stage from `Stage.Start` to `stageEnd`. */
export function updateStaged(
  update: (value: number, stageEnd: number) => number,
  value: number,
  bytes: ByteArray,
  start: number,
  end: number,
): number {
  for (; start < end; start += Stage.Size) {
    const length = Math.min(end - start, Stage.Size);
    copyBytes(bytes, start, STAGE, Stage.Start, length);
    value = update(value, Stage.Start + length);
  }
  return value;
}
