import { WINDOW } from '../../../src/deflate/core/workspace.js';
import { MatchTree } from '../../../src/deflate/optimal/match-tree.js';
import { PathFinder } from '../../../src/deflate/optimal/path-finder.js';
import { Random } from '../../../tools/shared/random.js';

// RFC 1951 §3.2.5, as far as these inputs need it.
const LENGTH_BASES = [3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15];
const DISTANCE_BASES = [1, 2, 3, 4, 5, 7, 9, 13, 17];
const DISTANCES = 288;

const tree = new MatchTree();
const finder = new PathFinder(tree);

function matchPrice(prices, length, distance) {
  const [l, d] = [
    LENGTH_BASES.findLastIndex((base) => base <= length),
    DISTANCE_BASES.findLastIndex((base) => base <= distance),
  ];
  const extraBits =
    Math.log2(LENGTH_BASES[l + 1] - LENGTH_BASES[l]) + Math.log2(DISTANCE_BASES[d + 1] - DISTANCE_BASES[d]);
  return prices[257 + l] + prices[DISTANCES + d] + extraBits;
}

/** Tries every way to write the data from `position` on, and shares nothing between them. */
function leastPrice(data, position, prices) {
  if (position === data.length) return 0;
  let least = prices[data[position]] + leastPrice(data, position + 1, prices);
  for (let distance = 1; distance <= position; distance++) {
    for (let end = position + 1; end <= data.length && data[end - 1] === data[end - 1 - distance]; end++) {
      if (end - position < 3) continue;
      least = Math.min(least, matchPrice(prices, end - position, distance) + leastPrice(data, end, prices));
    }
  }
  return least;
}

/** The bytes that the finder's path stands for, after the history, and its price. */
function follow(data, first, prices) {
  const path = new Int32Array(data.length);
  WINDOW.set(data);
  tree.search(0, first, data.length, 32768, true);
  finder.find(first, data.length, prices);
  finder.copyTo(path, first, data.length);
  const bytes = [...data.subarray(0, first)];
  let price = 0;
  while (bytes.length < data.length) {
    const symbol = path[bytes.length];
    const [length, distance] = [(symbol & 511) - 253, DISTANCE_BASES[(symbol >> 9) & 31] + (symbol >> 14)];
    price += symbol < 256 ? prices[symbol] : matchPrice(prices, length, distance);
    if (symbol < 256) bytes.push(symbol);
    else for (let i = 0; i < length; i++) bytes.push(bytes[bytes.length - distance]);
  }
  return { bytes, price };
}

describe('the cheapest path', () => {
  it('costs what an exhaustive search finds, at any prices by which a nearer match is no dearer', () => {
    const random = new Random(1951);
    let withMatches = 0;
    for (let run = 0; run < 300; run++) {
      const letters = random.between(2, 3);
      const data = Uint8Array.from({ length: random.between(6, 15) }, () => random.below(letters));
      const first = random.below(5);
      const prices = Float64Array.from({ length: 320 }, () => random.between(16, 160) / 16);
      prices.subarray(DISTANCES).sort();
      const least = leastPrice(data, first, prices);
      expect(follow(data, first, prices)).toEqual({ bytes: [...data], price: least });
      if (least < data.subarray(first).reduce((sum, byte) => sum + prices[byte], 0)) withMatches++;
    }
    expect(withMatches).toBeGreaterThan(150);
  });

  it('takes a farther match of the same length, if its code is shorter', () => {
    const data = Buffer.from('abcdY-abcdAabcdZ');
    const prices = new Float64Array(320).fill(12).fill(1, DISTANCES + 6, DISTANCES + 7);
    expect(follow(data, 11, prices).price).toBe(matchPrice(prices, 4, 11) + 12);
  });
});
