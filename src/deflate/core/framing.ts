import type { Strategy } from './levels.js';

/** What one stream has around its DEFLATE data. Raw data has no framing. */
export interface Framing {
  /** Is asked for once, before any `update`. */
  header(level: number, strategy: Strategy): Uint8Array;
  /** Is shown all input, in order. */
  update(bytes: Uint8Array): void;
  trailer(): Uint8Array;
}
