import { Deflate } from '../../format/deflate.js';
import type { Format } from '../../format/names.js';
import type { Job } from '../job.js';
import { Marker } from './marker-workspace.js';
import { CHECKSUMS, type DecodedPiece, lengthOf } from './piece.js';
import { copyShared, ownMemory, outputIn } from './shared-memory.js';

/** How many symbols are resolved at a time, in constant arrays that stay in the cache. */
const BATCH = 32768;

/** The byte that each symbol stands for. */
const MEANINGS = /* @__PURE__ */ bytesAsThemselves();
const BATCH_MEMORY = /* @__PURE__ */ new ArrayBuffer(2 * BATCH);
const BATCH_BYTES = /* @__PURE__ */ new Uint8Array(BATCH_MEMORY);
const BATCH_VIEW = /* @__PURE__ */ new DataView(BATCH_MEMORY);

export interface Unresolved {
  readonly format: Format;
  readonly symbols: Uint8Array;
  /** The output before the symbols. It is at least as long as their reach. */
  readonly window: Uint8Array;
  readonly memory?: Uint8Array | undefined;
}

export interface Resolved {
  readonly bytes: Uint8Array;
  readonly checksum: number;
}

/** Turns a piece's symbols into bytes, now that its window is known, and sums them. */
export const resolveMarkers: Job<Unresolved, Resolved> = {
  name: 'resolveMarkers',
  run({ format, symbols, window, memory = ownMemory() }) {
    const bytes = outputIn(memory).subarray(0, symbols.length / 2);
    return { bytes, checksum: resolve(symbols, window, bytes, format) };
  },
};

/** The window after a piece, from the one before it. Of its symbols, only those in the new window are resolved. */
export function windowAfter(piece: DecodedPiece, before: Uint8Array): Uint8Array {
  const { symbols, bytes, later } = piece;
  const history = later ? Math.min(later.last.size, bytes.length) : before.length + lengthOf(piece);
  const window = new Uint8Array(Math.min(history, Deflate.WindowSize));
  const bytesAt = Math.max(window.length - bytes.length, 0);
  const symbolsAt = Math.max(bytesAt - symbols.length / 2, 0);
  window.set(before.subarray(before.length - symbolsAt));
  if (bytesAt > symbolsAt) resolve(symbols.subarray(2 * (symbolsAt - bytesAt)), before, window.subarray(symbolsAt));
  window.set(bytes.subarray(bytes.length - (window.length - bytesAt)), bytesAt);
  return window;
}

/** Writes the bytes that `symbols` stand for to `target`, and returns their checksum in that format. */
function resolve(symbols: Uint8Array, window: Uint8Array, target: Uint8Array, format: Format = 'deflate-raw'): number {
  const older = window.subarray(0, -Marker.HalfLength);
  const newer = window.subarray(-Marker.HalfLength);
  MEANINGS.set(older, Marker.OlderHalf + Marker.HalfLength - older.length);
  MEANINGS.set(newer, Marker.NewerHalf + Marker.HalfLength - newer.length);

  const { ofNothing, update } = CHECKSUMS[format];
  let checksum = ofNothing;
  for (let start = 0; 2 * start < symbols.length; start += BATCH) {
    const count = Math.min(BATCH, symbols.length / 2 - start);
    BATCH_BYTES.set(symbols.subarray(2 * start, 2 * (start + count)));
    resolveBatch(count);
    checksum = update(checksum, BATCH_BYTES, 0, count);
    copyShared(BATCH_BYTES.subarray(0, count), target, start);
  }
  return checksum;
}

/** In place, eight symbols at a time. */
function resolveBatch(count: number): void {
  const view = BATCH_VIEW;
  const meanings = MEANINGS;
  for (let at = 0; at < count; at = (at + 8) | 0) {
    const from = at << 1;
    const a = view.getInt32(from, true);
    const b = view.getInt32((from + 4) | 0, true);
    const c = view.getInt32((from + 8) | 0, true);
    const d = view.getInt32((from + 12) | 0, true);
    const low = meanings[a & 0xffff] | (meanings[a >>> 16] << 8) | (meanings[b & 0xffff] << 16);
    view.setInt32(at, low | (meanings[b >>> 16] << 24), true);
    const high = meanings[c & 0xffff] | (meanings[c >>> 16] << 8) | (meanings[d & 0xffff] << 16);
    view.setInt32((at + 4) | 0, high | (meanings[d >>> 16] << 24), true);
  }
}

function bytesAsThemselves(): Uint8Array {
  const meanings = new Uint8Array(1 << 16);
  for (let byte = 0; byte < 256; byte++) meanings[byte] = byte;
  return meanings;
}
