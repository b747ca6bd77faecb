// Links each position of the window to the last one before it whose four bytes have the same hash.
//
// Every position is linked, in a pass of its own, before matches are sought. The pass has no branch to mispredict, and
// it makes the links a function of the window's bytes alone: a stream need not save them, and can build them again.
import { Size, WORDS } from './workspace.js';

export const enum Chain {
  /** `LINKS` is a ring, which holds the history's links and those made ahead of the search. */
  RingMask = 0xffff,
  HashBits = 16,
  /** Odd, with its bits well mixed, so that the top of a product depends on all four bytes. */
  HashMultiplier = 0x1e35a7bd,
  /** `origin` starts again from here, so that serial numbers stay small integers in every engine. */
  MaxOrigin = 1 << 29,
}

/** For each serial number, the last one before it with the same hash. */
export const LINKS = /* @__PURE__ */ new Int32Array(Chain.RingMask + 1);
/** For each hash, the last serial number that had it. */
export const HEADS = /* @__PURE__ */ new Int32Array(1 << Chain.HashBits);

/**
 * A position's serial number is this plus the position. The numbers run on as the window slides, and from one stream to
 * the next. So old entries point before the history, and the tables need not be moved or cleared.
 */
let origin = 1;
/** The first position that has no link yet. */
let linked = 0;

/** Makes `position` the head of its chain, and returns the serial number that was. */
export function insert(words: DataView, heads: Int32Array, position: number, origin: number): number {
  const hash = Math.imul(words.getInt32(position, true), Chain.HashMultiplier) >>> (32 - Chain.HashBits);
  const previous = heads[hash];
  heads[hash] = origin + position;
  return previous;
}

/** Makes the links from `start` up to `end`, where they are missing, and returns `origin`. Each needs four bytes. */
export function linkPositions(start: number, end: number): number {
  link(Math.max(linked, start), end, origin);
  linked = Math.max(linked, end);
  return origin;
}

function link(position: number, end: number, origin: number): void {
  const words = WORDS;
  const heads = HEADS;
  const links = LINKS;
  origin |= 0;
  end |= 0;
  position |= 0;
  // prettier-ignore
  while (position < ((end - 3) | 0)) {
    links[(origin + position) & Chain.RingMask] = insert(words, heads, position, origin); position = (position + 1) | 0;
    links[(origin + position) & Chain.RingMask] = insert(words, heads, position, origin); position = (position + 1) | 0;
    links[(origin + position) & Chain.RingMask] = insert(words, heads, position, origin); position = (position + 1) | 0;
    links[(origin + position) & Chain.RingMask] = insert(words, heads, position, origin); position = (position + 1) | 0;
  }
  for (; position < end; position = (position + 1) | 0) {
    links[(origin + position) & Chain.RingMask] = insert(words, heads, position, origin);
  }
}

/** Follows the window, whose first `count` bytes have been dropped. By default it forgets every position. */
export function dropLinks(count: number = Size.Window): void {
  linked = Math.max(linked - count, 0);
  origin += count;
  if (origin > Chain.MaxOrigin) {
    HEADS.fill(0);
    origin = 1;
    linked = 0;
  }
}
