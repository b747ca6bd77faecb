// Finds, for every position of a segment, the nearest match of each length.
//
// The positions whose first four bytes have one hash form a binary search tree, ordered by their bytes, with newer
// positions above older ones. A new position becomes the root. The walk to where it would have been a leaf splits the
// old tree into its two subtrees, and on the way meets the positions that agree with it longest, nearest first.
// Matches of three bytes come from a plain table, which keeps the trees small.
import { Deflate } from '../../format/deflate.js';
import { Chain } from '../core/hash-chains.js';
import { commonLength } from '../core/match-finder.js';
import { Size, WINDOW, WORDS } from '../core/workspace.js';
import { distanceSymbolOf, greater, lesser, packMatch } from './symbols.js';

const enum Tree {
  /** Out of every position's reach. */
  None = -2 * Deflate.WindowSize,
  /** The root of a tree that is empty too, but that some position of the segment will search. */
  Wanted = None + 1,
  MinLength = 4,
  /** Of one position. When there are more, the last makes way. */
  MaxMatches = 12,
}

/** A walk takes one unit for each node. The bound keeps the time linear, and the savings let a few walks be long. */
const enum Effort {
  /** What each position adds to the savings. */
  Share = 12,
  MaxSavings = 4096 * Share,
  /** A walk may take its share, and one part in 2^shift of the savings. */
  SpendShift = 8,
  /** To compare 2^shift bytes takes a unit too. */
  CompareShift = 4,
}

function hashOf(word: number): number {
  return Math.imul(word, Chain.HashMultiplier) >>> (32 - Chain.HashBits);
}

export class MatchTree {
  /** Packed symbols. Each of a position's has a greater distance symbol than the one before, and is no shorter. */
  readonly matches = new Int32Array(Tree.MaxMatches * Size.Segment);
  /** A position's matches are `matches[firstMatch[position], firstMatch[position + 1])`. */
  readonly firstMatch = new Int32Array(Size.Window + 1);
  /** For each hash of three bytes, the last position that had it; and likewise of four. */
  private readonly lastOfThree = new Int32Array(1 << Chain.HashBits);
  private readonly roots = new Int32Array(1 << Chain.HashBits);
  /** For each position, the root of its lesser subtree and then that of its greater. */
  private readonly children = new Int32Array(2 * Size.Window);
  /** For each distance, where the last match at it ended. Up to there, nothing need be compared again. */
  private readonly knownEnds = new Int32Array(Deflate.WindowSize + 1);

  /**
   * Finds the matches of `WINDOW[first, end)`, none of them from before `start`. No earlier call has a say. With
   * `keepsTies` it also keeps those that are only as long as a nearer one, since their distance may have the shorter code.
   */
  search(start: number, first: number, end: number, reach: number, keepsTies: boolean): void {
    this.lastOfThree.fill(Tree.None);
    this.knownEnds.fill(0);
    this.roots.fill(Tree.None);
    this.markWanted(first, end);
    this.insertAll(Math.max(start, first - reach), first, end, reach, keepsTies);
  }

  /** History that belongs in no tree of the segment's is left out, so a short segment is quick. */
  private markWanted(first: number, end: number): void {
    const { roots } = this;
    for (let position = first; position <= end - Tree.MinLength; position++)
      roots[hashOf(WORDS.getInt32(position, true))] = Tree.Wanted;
  }

  /** One loop with its state in locals. `| 0` keeps a sum in an integer register. */
  private insertAll(start: number, first: number, end: number, reach: number, keepsTies: boolean): void {
    const { matches, firstMatch, lastOfThree, roots, children, knownEnds } = this;
    const window = WINDOW;
    const words = WORDS;
    const margin = keepsTies ? 0 : 1;
    let count = 0;
    let savings: number = Effort.MaxSavings;
    for (let position = start | 0; position < (end | 0); position = (position + 1) | 0) {
      // The history's own matches are not kept.
      if (position <= (first | 0)) count = 0;
      const firstOwn = (firstMatch[position] = count);
      const maxLength = Math.min((end - position) | 0, Deflate.MaxMatch);
      const oldest = (position - reach) | 0;
      const word = words.getInt32(position, true);

      if (maxLength < 3) continue;
      const three = lastOfThree[hashOf(word << 8)];
      lastOfThree[hashOf(word << 8)] = position;
      if (three >= oldest && (words.getInt32(three, true) ^ word) << 8 === 0) {
        matches[count++] = packMatch(3, (position - three) | 0);
      }

      if (maxLength < Tree.MinLength) continue;
      const tree = hashOf(word);
      let node = roots[tree];
      if (node === Tree.None) continue;
      roots[tree] = position;

      // Where the next lesser and greater nodes are to hang, and how many bytes the last of each had in common.
      let lesserSlot = position << 1;
      let greaterSlot = lesserSlot | 1;
      let lesserLength = 0;
      let greaterLength = 0;
      // What hangs there at the end. If the effort runs out, the rest of the tree is dropped.
      let lesserRest: number = Tree.None;
      let greaterRest: number = Tree.None;
      let wanted: number = Tree.MinLength;
      const floor = (savings - (savings >> Effort.SpendShift)) | 0;
      savings = (savings + Effort.Share) | 0;
      while (node >= oldest && savings > floor) {
        const distance = (position - node) | 0;
        const skipped = greater(lesser(lesserLength, greaterLength), (knownEnds[distance] - position) | 0);
        const compared = commonLength((node + skipped) | 0, (position + skipped) | 0, (maxLength - skipped) | 0);
        const length = (skipped + compared) | 0;
        knownEnds[distance] = position + length;
        savings = (savings - 1 - (compared >> Effort.CompareShift)) | 0;
        if (length >= wanted) {
          wanted = (length + margin) | 0;
          count = addMatch(matches, firstOwn, count, packMatch(length, distance));
          if (length === maxLength) {
            // No match can tell the two apart, so the new one takes the old one's place.
            lesserRest = children[node << 1];
            greaterRest = children[(node << 1) | 1];
            break;
          }
        }
        if (window[(node + length) | 0] < window[(position + length) | 0]) {
          children[lesserSlot] = node;
          lesserLength = length;
          node = children[(lesserSlot = (node << 1) | 1)];
        } else {
          children[greaterSlot] = node;
          greaterLength = length;
          node = children[(greaterSlot = node << 1)];
        }
      }
      children[lesserSlot] = lesserRest;
      children[greaterSlot] = greaterRest;
      savings = lesser(savings, Effort.MaxSavings);
    }
    firstMatch[end] = count;
  }
}

/** Adds to the position's `matches[first, count)`, and returns the new count. Of one distance symbol, the last will do. */
function addMatch(matches: Int32Array, first: number, count: number, match: number): number {
  const last = (count - 1) | 0;
  const replaces =
    last >= first && (distanceSymbolOf(match ^ matches[last]) === 0 || ((count - first) | 0) === Tree.MaxMatches);
  matches[replaces ? last : count] = match;
  return replaces ? count : (count + 1) | 0;
}
