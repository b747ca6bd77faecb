// Links each position of the window to the last one before it whose four bytes have the same hash.
//
// Every position is linked, in a pass of its own, before matches are sought. The pass has no branch to mispredict, and
// it makes the links a function of the window's bytes alone: a stream need not save them, and can build them again.
import { Deflate } from '../../format/deflate.js';
import { Size, WINDOW } from './workspace.js';

const enum Hash {
  Bits = 16,
  /** 2^32 divided by the golden ratio, near enough: the top bits of a product with it depend on all four bytes. */
  Multiplier = 0x1e35a7bd,
  /** `origin` starts again from here, so that positions stay small integers in every engine. */
  MaxOrigin = 1 << 29,
}

export const WORDS = /* @__PURE__ */ new DataView(WINDOW.buffer);
/** For each position, how far back the last one with its hash lies. More than the window's size means none. */
export const LINKS = /* @__PURE__ */ new Uint16Array(Size.Window);
/** For each hash, `origin` plus the last position that had it. */
const HEADS = /* @__PURE__ */ new Int32Array(1 << Hash.Bits);

/** It only grows, so what earlier streams left in `HEADS` lies before the window, and `HEADS` need not be cleared. */
let origin = 1;
/** The first position that has no link yet. */
let linked = 0;

/** Makes the links of the positions from `start` up to `end`, where they are missing. Each needs four bytes. */
export function linkPositions(start: number, end: number): void {
  if (linked < end) link(Math.max(linked, start), end, origin);
  linked = Math.max(linked, end);
}

function link(position: number, end: number, origin: number): void {
  const words = WORDS;
  const links = LINKS;
  const heads = HEADS;
  for (position |= 0; position < end; position++) {
    const hash = Math.imul(words.getInt32(position, true), Hash.Multiplier) >>> (32 - Hash.Bits);
    const here = (origin + position) | 0;
    const distance = (here - heads[hash]) | 0;
    heads[hash] = here;
    // All ones if it is too far.
    links[position] = distance | ((Deflate.WindowSize - distance) >> 31);
  }
}

/** Follows the window, whose first `count` bytes have been dropped. */
export function slideLinks(count: number): void {
  LINKS.copyWithin(0, count, linked);
  linked = Math.max(linked - count, 0);
  origin += count;
  if (origin > Hash.MaxOrigin) {
    HEADS.fill(0);
    origin = 1;
    linked = 0;
  }
}

/** Forgets every position: the window is about to hold other bytes. */
export function dropLinks(): void {
  slideLinks(linked);
}
