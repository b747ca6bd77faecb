// Finds the best match for one position.
import { Deflate } from '../../format/deflate.js';
import { Chain, LINKS } from './hash-chains.js';
import { WORDS } from './workspace.js';

/** A match is its distance above its length. 0 is none. */
export const enum Match {
  LengthMask = 511,
  DistanceShift = 9,
  /** As many bytes as are hashed. A match of three seldom takes fewer bits than its literals. */
  MinLength = 4,
}

const LINK_COUNT = /* @__PURE__ */ new Int32Array(1);

/** How many links `findMatch` has followed since the last call. */
export function takeLinkCount(): number {
  const count = LINK_COUNT[0];
  LINK_COUNT[0] = 0;
  return count;
}

/** About how many bits a match saves, plus a constant: four for each byte, less one each time its distance doubles. */
export function worth(match: number): number {
  return (((match & Match.LengthMask) << 2) + Math.clz32(match)) | 0;
}

/** How many bytes are the same from two positions on, up to `maxLength`. */
export function commonLength(first: number, second: number, maxLength: number): number {
  const words = WORDS;
  let length = 0;
  do {
    const difference = words.getInt32((first + length) | 0, true) ^ words.getInt32((second + length) | 0, true);
    // The lowest bit that is set lies in the first byte that differs.
    if (difference) return Math.min((length + ((31 - Math.clz32(difference & -difference)) >> 3)) | 0, maxLength);
    length = (length + 4) | 0;
  } while (length < maxLength);
  return maxLength;
}

/**
 * The best match at `position` that is longer than `length` and lies within `[start, end)` and `reach`, or 0.
 *
 * A longer match has the same first four bytes, its head, and the same four that end one past `length`, its tail. So it
 * is on the chains of both, and the search walks the two in step. It is over as soon as either ends, however common the
 * other's bytes are; and the processor waits for both links at once.
 */
export function findMatch(
  start: number,
  end: number,
  reach: number,
  origin: number,
  position: number,
  length: number,
  tries: number,
  wantsLongest: boolean,
): number {
  const words = WORDS;
  const links = LINKS;
  position |= 0;
  length |= 0;
  const maxLength = Math.min((end - position) | 0, Deflate.MaxMatch);
  const maxDistance = Math.min((position - start) | 0, reach | 0);
  if (length >= maxLength) return 0;
  const head = words.getInt32(position, true);
  const headSerial = (origin + position) | 0;
  let tail = words.getInt32((position + length - 3) | 0, true);
  let tailSerial = (headSerial + length - 3) | 0;
  let headLink = headSerial;
  let tailLink = tailSerial;
  let best = 0;

  let step = 0;
  for (tries |= 0; step < tries; step = (step + 1) | 0) {
    headLink = links[headLink & Chain.RingMask];
    tailLink = links[tailLink & Chain.RingMask];
    let distance = (headSerial - headLink) | 0;
    const tailDistance = (tailSerial - tailLink) | 0;
    if (((maxDistance - distance) | (maxDistance - tailDistance)) < 0) break;
    if (words.getInt32((position - distance + length - 3) | 0, true) !== tail) {
      // Other bytes with the same hash cost half of the tries, so that input made to collide is not slow.
      if (words.getInt32((position - distance) | 0, true) !== head) tries = (tries + step) >> 1;
      if (words.getInt32((position - tailDistance) | 0, true) !== head) continue;
      distance = tailDistance;
    }
    const found = commonLength((position - distance) | 0, position, maxLength);
    if (found <= length) continue;
    const match = (distance << Match.DistanceShift) | found;
    if (!best || wantsLongest || worth(match) > worth(best)) best = match;
    if (found === maxLength) break;
    length = found;
    tail = words.getInt32((position + length - 3) | 0, true);
    tailLink = tailSerial = (headSerial + length - 3) | 0;
  }
  LINK_COUNT[0] += step;
  return best;
}
