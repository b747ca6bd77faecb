// Builds length-limited Huffman codes.
import { Deflate } from '../../format/deflate.js';

const enum Leaf {
  /** A leaf is its count above its symbol, so that sorting numbers sorts by count, and ties fall the same way always. */
  CountShift = 9,
  SymbolMask = 511,
}

const LEAVES = /* @__PURE__ */ new Int32Array(Deflate.FixedLiteralSymbols);
/** For each inner node of the tree: its weight, then its parent once it has one, and in the end its depth. */
const NODES = /* @__PURE__ */ new Int32Array(Deflate.FixedLiteralSymbols);
/** A number for each code length. */
const BY_LENGTH = /* @__PURE__ */ new Int32Array(Deflate.MaxCodeLength + 1);

/**
 * Sets `lengths[first, end)` to a complete code for `counts[first, end)`, none of it longer than `limit`. The code is
 * optimal unless the limit cuts in.
 */
export function buildLengths(counts: Int32Array, lengths: Uint8Array, first: number, end: number, limit: number): void {
  const leaves = LEAVES;
  const nodes = NODES;
  const leavesOfLength = BY_LENGTH.fill(0);
  let leafCount = 0;
  for (let symbol = first; symbol < end; symbol++) {
    lengths[symbol] = 0;
    if (counts[symbol] > 0) leaves[leafCount++] = (counts[symbol] << Leaf.CountShift) | symbol;
  }
  // A complete code has two symbols at least, and some decoders take no other.
  for (let symbol = first; leafCount < 2; symbol++) if (counts[symbol] === 0) leaves[leafCount++] = symbol;
  leaves.subarray(0, leafCount).sort();

  // Inner nodes are made in order of weight, so the two lightest of all are at the front of the leaves or of the nodes.
  const root = leafCount - 2;
  for (let parent = 0, leaf = 0, node = 0; parent <= root; parent++) {
    let weight = 0;
    for (let child = 0; child < 2; child++) {
      if (leaf < leafCount && (node === parent || leaves[leaf] >> Leaf.CountShift <= nodes[node])) {
        weight += leaves[leaf++] >> Leaf.CountShift;
      } else {
        weight += nodes[node];
        nodes[node++] = parent;
      }
    }
    nodes[parent] = weight;
  }

  // From the root down, each inner node turns one leaf into two that are a level deeper. One that would pass the limit
  // splits the deepest leaf that can be split instead, so the code stays complete.
  nodes[root] = 0;
  leavesOfLength[1] = 2;
  for (let node = root - 1; node >= 0; node--) {
    nodes[node] = nodes[nodes[node]] + 1;
    let depth = Math.min(nodes[node], limit - 1);
    while (leavesOfLength[depth] === 0) depth--;
    leavesOfLength[depth]--;
    leavesOfLength[depth + 1] += 2;
  }

  // The rarest symbols get the longest codes.
  for (let length = limit, leaf = 0; length > 0; length--) {
    for (let left = leavesOfLength[length]; left > 0; left--) lengths[leaves[leaf++] & Leaf.SymbolMask] = length;
  }
}

/** Sets `codes[first, end)` to the canonical code with those lengths (RFC 1951 §3.2.2), in the order of writing. */
export function assignCodes(lengths: Uint8Array, codes: Int32Array, first: number, end: number): void {
  // Codes are kept at the top of 16 bits, where reversing all 16 leaves them at the bottom.
  const next = BY_LENGTH.fill(0);
  for (let symbol = first; symbol < end; symbol++) next[lengths[symbol]]++;
  for (let length = 1, code = 0; length <= Deflate.MaxCodeLength; length++) {
    const count = next[length];
    next[length] = code;
    code += count << (16 - length);
  }
  for (let symbol = first; symbol < end; symbol++) {
    const length = lengths[symbol];
    if (length === 0) continue;
    let code = next[length];
    next[length] += 0x10000 >> length;
    code = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
    code = ((code & 0x3333) << 2) | ((code >> 2) & 0x3333);
    code = ((code & 0x0f0f) << 4) | ((code >> 4) & 0x0f0f);
    codes[symbol] = ((code & 0xff) << 8) | (code >> 8);
  }
}
