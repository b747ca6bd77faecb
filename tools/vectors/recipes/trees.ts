// Dynamic blocks that are valid: the shapes of their codes, and the ways to write those down.
import { again, type LengthItem, symbolOf, withRuns, zeros } from '../../shared/builder/code-lengths.js';
import {
  balanced,
  code,
  DISTANCE_SYMBOLS,
  END_OF_BLOCK,
  LITERAL_LENGTH_SYMBOLS,
  padded,
  randomCode,
  skewed,
} from '../../shared/builder/codes.js';
import { Random, range, repeat } from '../../shared/builder/data.js';
import { deflate, type DeflateBuilder, type DynamicOptions } from '../../shared/builder/deflate.js';
import { largestTable } from '../../shared/builder/largest-table.js';
import { type Recipe, rfc } from './recipe.js';

const { accept } = rfc(1951, '3.2.7');

/** The smallest output that distance code 29 can be used in. */
const REACH_OF_EVERY_DISTANCE_CODE = 24_577;
const ALL_LITERALS = balanced(LITERAL_LENGTH_SYMBOLS);
const ALL_DISTANCES = balanced(DISTANCE_SYMBOLS);
const NEAR_DISTANCES = balanced(range(0, 15));
const FEW_LITERALS = balanced(['abcd', END_OF_BLOCK, 257, 258, 265]);

/** A last dynamic block that uses each of its symbols, after `history` bytes of other output. */
function using(options: DynamicOptions, history = 0): DeflateBuilder {
  const builder = history ? deflate().fixed().growTo(history).end() : deflate();
  return builder
    .dynamic({ ...options, last: true })
    .everySymbol()
    .everySymbol()
    .end();
}

const longestCodes = range(2, 15).flatMap((bits) => [
  accept(
    `literal-codes-to-${bits}-bits`,
    `Literal/length codes of every length from 1 to ${bits} bits`,
    using({ literals: skewed(['abcdefghijklmn'.slice(0, bits - 1), END_OF_BLOCK, 269]), distances: [1, 1] }),
  ),
  accept(
    `distance-codes-to-${bits}-bits`,
    `Distance codes of every length from 1 to ${bits} bits`,
    using({ literals: FEW_LITERALS, distances: skewed(range(0, bits)) }, 256),
  ),
]);

const largestTables = [
  ...range(8, 12).map((rootBits) => {
    const { lengths, entries } = largestTable(LITERAL_LENGTH_SYMBOLS.length, rootBits);
    return accept(
      `largest-literal-table-${rootBits}`,
      `The literal/length code that needs the largest table (${entries} entries) when ${rootBits} bits index the first level`,
      using({ literals: lengths, distances: NEAR_DISTANCES }),
    );
  }),
  ...range(6, 9).map((rootBits) => {
    const { lengths, entries } = largestTable(DISTANCE_SYMBOLS.length, rootBits);
    return accept(
      `largest-distance-table-${rootBits}`,
      `The distance code that needs the largest table (${entries} entries) when ${rootBits} bits index the first level`,
      using({ literals: FEW_LITERALS, distances: lengths }, REACH_OF_EVERY_DISTANCE_CODE),
    );
  }),
];

const randomCodes = range(1, 4).map((seed) => {
  const random = new Random(seed);
  const some = (symbols: number[]): number[] => random.shuffled(symbols).slice(0, random.between(2, symbols.length));
  return accept(
    `random-codes-${seed}`,
    'Four blocks with codes of random shapes, so that nothing of one table may survive into the next',
    deflate({ seed }).each(range(1, 4), (builder, block) =>
      builder
        .dynamic({
          literals: randomCode([...new Set([0, END_OF_BLOCK, ...some(LITERAL_LENGTH_SYMBOLS)])], random),
          distances: randomCode(some(DISTANCE_SYMBOLS), random),
          last: block === 4,
        })
        .everySymbol()
        .end(),
    ),
  );
});

/** Literals 0 to 7 and the symbols 256 to 263 have 4 bits each, and so have 16 distances. */
const EVEN = { literals: balanced([...range(0, 7), ...range(256, 263)]), distances: NEAR_DISTANCES };
const EVEN_UP_TO_256: LengthItem[] = [...repeat(4, 8), zeros(138), zeros(110)];
const EVEN_ITEMS = withRuns([...EVEN.literals, ...EVEN.distances]);

/** The literal/length code ends in `before` zeros and the distance code starts with `after`, all in one run. */
function zerosAcross(before: number, after: number): DeflateBuilder {
  const literals = padded(FEW_LITERALS, FEW_LITERALS.length + before);
  const distances = [...repeat(0, after), 1, 1];
  return using({ literals, distances, items: withRuns([...literals, ...distances]) }, 100);
}

const repeats = [
  accept(
    'no-repeats',
    'Every code length is written out, with no repeat code',
    using({ ...EVEN, items: [...EVEN.literals, ...EVEN.distances] }),
  ),
  accept(
    'repeat-16-each-count',
    'Code 16 repeats a length 3, 4, 5 and 6 times',
    using({ ...EVEN, items: [...EVEN_UP_TO_256, 4, again(3), again(4), 4, again(5), again(6), 4, 4, 4, 4] }),
  ),
  accept(
    'repeat-zeros-both-ends',
    'Code 17 writes 3 and 10 zeros, and code 18 writes 11 and 138',
    using({ ...EVEN, items: [...repeat(4, 8), ...[3, 10, 11, 138, 86].map(zeros), ...repeat(4, 24)] }),
  ),
  ...[0, zeros(3), zeros(11)].map((first, index) =>
    accept(
      `repeat-16-after-${symbolOf(first)}`,
      `Code 16 after code ${symbolOf(first)} repeats the zero, not the last length that was not zero`,
      using({
        ...EVEN,
        items: [...repeat(4, 8), first, again(6), zeros(138), zeros(104 - [1, 3, 11][index]), ...repeat(4, 24)],
      }),
    ),
  ),
  accept(
    'repeat-16-crosses',
    'A run of code 16 crosses from the literal/length code into the distance code',
    using({ ...EVEN, items: [...EVEN_UP_TO_256, ...repeat(4, 5), again(6), ...repeat(4, 13)] }),
  ),
  accept(
    'repeat-16-starts-distances',
    'The distance code starts with code 16, which repeats the last literal/length length',
    using({ ...EVEN, items: [...EVEN_UP_TO_256, ...repeat(4, 8), again(6), ...repeat(4, 10)] }),
  ),
  accept(
    'repeat-16-ends-lengths',
    'A run of code 16 ends exactly at the last distance length',
    using({ ...EVEN, items: [...EVEN_UP_TO_256, ...repeat(4, 18), again(6)] }),
  ),
  accept(
    'repeat-17-crosses',
    'A run of code 17 crosses from the literal/length code into the distance code',
    zerosAcross(3, 4),
  ),
  accept(
    'repeat-18-crosses',
    'A run of code 18 crosses from the literal/length code into the distance code',
    zerosAcross(20, 9),
  ),
];

const ONLY_8_BITS = [0, ...repeat(8, 256)];

export const treeRecipes: Recipe[] = [
  ...longestCodes,
  ...largestTables,
  ...randomCodes,
  ...repeats,
  accept(
    'most-codes',
    'All 286 literal/length codes and all 30 distance codes',
    using({ literals: ALL_LITERALS, distances: ALL_DISTANCES }, REACH_OF_EVERY_DISTANCE_CODE),
  ),
  accept(
    'no-distance-code',
    'One distance code of zero bits, in a block of literals',
    using({ literals: balanced(['abc', END_OF_BLOCK]) }),
  ),
  ...Object.entries({ '': 0, '-deep': 400 }).map(([suffix, history]) =>
    accept(
      `no-distance-code-with-lengths${suffix}`,
      `Length symbols have codes and no distance has one, in a block of literals${history ? ' after one with matches' : ''}`,
      using({ literals: ALL_LITERALS }, history),
    ),
  ),
  accept(
    'single-distance-code',
    'The only distance code has one bit',
    using({ literals: FEW_LITERALS, distances: [1] }),
  ),
  accept(
    'single-distance-code-not-first',
    'The only distance code has one bit, and is not code 0',
    using({ literals: FEW_LITERALS, distances: code([9], [1]) }, 40),
  ),
  accept(
    'one-bit-literals',
    'A literal and the end of the block have one bit each',
    deflate()
      .dynamic({ literals: balanced(['a', END_OF_BLOCK]), last: true })
      .noise(600)
      .end(),
  ),
  accept(
    'two-bit-matches',
    'Matches of 258 bytes in two bits each: the highest ratio that DEFLATE has',
    deflate()
      .dynamic({ literals: skewed([285, 0, END_OF_BLOCK]), distances: [1, 1], last: true })
      .literals([0])
      .each(repeat(258, 160), (builder, length) => builder.match(length, 1))
      .end(),
  ),
  accept(
    'longest-header',
    'The longest dynamic header: 19 code-length codes, then 316 lengths of 7 bits each',
    using({
      literals: ALL_LITERALS,
      distances: ALL_DISTANCES,
      items: [...ALL_LITERALS, ...ALL_DISTANCES],
      itemCode: code([15, 0, 1, 2, 3, 4, 5, 8, 9], [1, 2, 3, 4, 5, 7, 7, 7, 7]),
    }),
  ),
  accept(
    'fewest-code-length-codes',
    'Five code-length codes are declared, the fewest that can describe a block',
    using({ literals: ONLY_8_BITS }),
  ),
  accept(
    'code-length-codes-to-7-bits',
    'Code-length codes of every length from 1 to 7 bits',
    using({ ...EVEN, items: EVEN_ITEMS, itemCode: skewed([1, 2, 3, 5, 0, 18, 16, 4]) }),
  ),
  accept(
    'every-code-length-code',
    'All 19 code-length codes are declared and have a code',
    using({
      literals: skewed(['abcdefghijklmn', END_OF_BLOCK, 257]),
      distances: [1, 1],
      itemCode: balanced(range(0, 18)),
    }),
  ),
];
