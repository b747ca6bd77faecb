import fc from 'fast-check';
import { assignCodes, buildLengths } from '../../../src/deflate/core/huffman.js';
import { runs } from '../../properties/arbitraries.js';

function lengthsFor(counts, limit) {
  const lengths = new Uint8Array(counts.length).fill(99);
  buildLengths(Int32Array.from(counts), lengths, 0, counts.length, limit);
  return [...lengths];
}

/** The cost of an optimal code is the sum of the weights of its inner nodes. */
function optimalCost(counts) {
  const weights = counts.filter(Boolean);
  let cost = 0;
  while (weights.length > 1) {
    const [a, b] = weights.sort((x, y) => x - y).splice(0, 2);
    weights.push(a + b);
    cost += a + b;
  }
  return cost;
}

const skewedCount = fc.tuple(fc.nat(13), fc.nat(9)).map(([shift, factor]) => factor << shift);

describe('buildLengths', () => {
  it('gives a complete code within the limit, with a codeword for each symbol that occurs', () => {
    const alphabet = (limit, maxLength) =>
      fc.tuple(fc.constant(limit), fc.array(skewedCount, { minLength: 2, maxLength, size: 'max' }));
    const property = fc.property(fc.oneof(alphabet(7, 19), alphabet(11, 30), alphabet(15, 286)), ([limit, counts]) => {
      const lengths = lengthsFor(counts, limit);
      expect(Math.max(...lengths)).toBeLessThanOrEqual(limit);
      expect(lengths.reduce((sum, length) => sum + (length && 2 ** -length), 0)).toBe(1);
      expect(counts.filter((count, symbol) => count > 0 && lengths[symbol] === 0)).toEqual([]);
    });
    fc.assert(property, runs(150));
  });

  it('is optimal while the limit does not cut in', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 2, size: 'medium' }),
      (counts) => {
        const cost = lengthsFor(counts, 15).reduce((sum, length, symbol) => sum + length * counts[symbol], 0);
        expect(cost).toBe(optimalCost(counts));
      },
    );
    fc.assert(property, runs(100));
  });

  it('makes up two codewords when fewer symbols occur', () => {
    expect([lengthsFor([0, 0, 0], 7), lengthsFor([5, 0, 0], 7), lengthsFor([0, 0, 5], 7)]).toEqual([
      [1, 1, 0],
      [1, 1, 0],
      [1, 0, 1],
    ]);
  });
});

describe('assignCodes', () => {
  it('gives the example of RFC 1951 §3.2.2, with each codeword reversed', () => {
    const codes = new Int32Array(8);
    assignCodes(Uint8Array.of(3, 3, 3, 3, 3, 2, 4, 4), codes, 0, 8);
    const expected = ['010', '011', '100', '101', '110', '00', '1110', '1111'];
    expect([...codes]).toEqual(expected.map((code) => parseInt([...code].reverse().join(''), 2)));
  });
});
