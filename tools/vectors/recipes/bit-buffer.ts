// Symbols of every size, side by side. A fast decoder refills its bit buffer and looks for the end of its input as
// seldom as it can, and these find the case in which that is one bit too seldom.
import { DISTANCE_RANGES, END_OF_BLOCK, LENGTH_RANGES, skewed, WINDOW_SIZE } from '../../shared/builder/codes.js';
import { range } from '../../shared/builder/data.js';
import { deflate, type DeflateBuilder, type DynamicOptions } from '../../shared/builder/deflate.js';
import { cut } from '../../shared/builder/stream.js';
import { type Recipe, rfc } from './recipe.js';

const { accept } = rfc(1951, '3.2.7');
const { reject } = rfc(1951, '3.2.3');

/** Starts the last block, after `history` bytes of other output. */
function after(history: number, codes: DynamicOptions): DeflateBuilder {
  return deflate()
    .fixed()
    .growTo(history)
    .end()
    .dynamic({ ...codes, last: true });
}

/** Sixteen distance codes of 1 to 15 bits. With their extra bits, the two sets have every size from 6 to 28 bits. */
const DISTANCE_SETS = [DISTANCE_RANGES.slice(13, 29), DISTANCE_RANGES.slice(14, 30)];
const LITERALS = range(1, 14);
const LENGTHS = LENGTH_RANGES.slice(11, 25);

const sideBySide = DISTANCE_SETS.flatMap((ranges, index) => {
  const distances = skewed(ranges.map(({ symbol }) => symbol));
  return [
    accept(
      `bits-distance-then-literal-${index + 1}`,
      'Distances of up to 28 bits, each followed by a literal of each size from 2 to 15 bits',
      after(WINDOW_SIZE, { literals: skewed([257, ...LITERALS, END_OF_BLOCK]), distances })
        .each(ranges, (builder, { max }) =>
          builder.each(LITERALS, (_, literal) => builder.match(3, max).literals([literal])),
        )
        .end(),
    ),
    accept(
      `bits-length-then-distance-${index + 1}`,
      'Lengths of up to 20 bits, each followed by distances of up to 28 bits, with no literal between the matches',
      after(WINDOW_SIZE, { literals: skewed([0, END_OF_BLOCK, ...LENGTHS.map(({ symbol }) => symbol)]), distances })
        .each(LENGTHS, (builder, length) =>
          builder.each(ranges, (_, distance) => builder.match(length.max, distance.max)),
        )
        .end(),
    ),
  ];
});

/** The literal z and lengths from 227 take 15 bits of code, and so does the one distance symbol given. */
const longestCodes = (distanceSymbol: number): DynamicOptions => ({
  literals: skewed(['abcdefghijklm', END_OF_BLOCK, 'z', 284]),
  distances: skewed([...range(0, 14), distanceSymbol]),
});

/** Ends in matches of 42 bits. */
const longMatches = after(400, longestCodes(16))
  .each(range(0, 9), (builder, index) => builder.match(257 - index, 384 - index))
  .end()
  .build();

export const bitBufferRecipes: Recipe[] = [
  ...sideBySide,
  accept(
    'longest-symbols',
    'Matches of 48 bits, the most there can be, at every bit offset and after 0 to 3 literals of 15 bits',
    after(WINDOW_SIZE, longestCodes(29))
      .each(range(0, 63), (builder, index) =>
        builder
          .literals('a'.repeat((index >> 2) % 8) + 'z'.repeat(index % 4))
          .match(257 - (index % 31), WINDOW_SIZE - 127 * index),
      )
      .end(),
  ),
  accept(
    'literal-pairs',
    'Every pair of literal code lengths from 1 to 15 bits, side by side',
    deflate()
      .dynamic({ literals: skewed([...range(1, 15), END_OF_BLOCK]), last: true })
      .literals(range(1, 15).flatMap((first) => range(1, 15).flatMap((second) => [first, second])))
      .end(),
  ),
  ...range(3, 10).map((lost) =>
    reject(
      `cut-in-long-matches-${lost}`,
      `The data ends ${lost} bytes early, in a series of 42-bit matches`,
      cut(longMatches, longMatches.bytes.length - lost),
    ),
  ),
];
