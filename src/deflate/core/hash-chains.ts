// Links each position of the window to the last one before it whose four bytes have the same hash.
//
// `linkPositions` links every position, in a pass of its own. The pass has no branch to mispredict, and it makes the
// links a function of the window's bytes alone: a stream need not save them, and can build them again.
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
const HEADS = /* @__PURE__ */ new Int32Array(1 << Chain.HashBits);

/**
 * A position's serial number is this plus the position. The numbers run on as the window slides, and from one stream to
 * the next. So old entries point before the history, and the tables need not be moved or cleared.
 */
let origin = 1;
/** The first position that has no link yet. */
let linked = 0;

/** Makes `position` the head of its chain, and returns the serial number that was. */
export function replaceHead(position: number, origin: number): number {
  const hash = Math.imul(WORDS.getInt32(position, true), Chain.HashMultiplier) >>> (32 - Chain.HashBits);
  const previous = HEADS[hash];
  HEADS[hash] = origin + position;
  return previous;
}

/** The same, and keeps the rest of the chain behind it. */
export function link(position: number, origin: number): number {
  return (LINKS[(origin + position) & Chain.RingMask] = replaceHead(position, origin));
}

/** Makes the links from `start` up to `end`, where they are missing, and returns `origin`. Each needs four bytes. */
export function linkPositions(start: number, end: number): number {
  linkRange(Math.max(linked, start), end, origin);
  linked = Math.max(linked, end);
  return origin;
}

function linkRange(position: number, end: number, origin: number): void {
  origin |= 0;
  for (position |= 0; position < ((end - 3) | 0); position = (position + 4) | 0) {
    link(position, origin);
    link((position + 1) | 0, origin);
    link((position + 2) | 0, origin);
    link((position + 3) | 0, origin);
  }
  while (position < end) link(position++, origin);
}

/** Follows the window, whose first `count` bytes have been dropped. By default it forgets every position. */
export function dropLinks(count: number = Size.Window): void {
  linked = Math.max(linked - count, 0);
  origin += count;
  if (origin > Chain.MaxOrigin) {
    HEADS.fill(0);
    LINKS.fill(0);
    origin = 1;
    linked = 0;
  }
}
