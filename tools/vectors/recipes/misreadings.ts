// The ways in which a decoder passes over a fault.
//
// A stream shows a missing check only if the decoder then comes to a clean end. So what follows the fault must suit
// the decoder's reading of it, and so must a gzip trailer. faults.ts has one reading of each fault; here are the others.
import { balanced, END_OF_BLOCK, WINDOW_SIZE } from '../../shared/builder/codes.js';
import { deflate, type DeflateBuilder, LAST, plain } from '../../shared/builder/deflate.js';
import { gzip, members } from '../../shared/builder/framing.js';
import { type Fault, inBlock, twice } from './placement.js';
import { type Recipe, rfc } from './recipe.js';

const blocks = rfc(1951, '3.2.3');
const fixed = rfc(1951, '3.2.6');
const dynamic = rfc(1951, '3.2.7');

const literals = balanced(['ab', END_OF_BLOCK, 257]);

const BLOCK_BODIES: Record<string, Fault> = {
  stored: (builder) => builder.stored('stored'),
  fixed: inBlock((builder) => builder),
  dynamic: inBlock((builder) => builder, { literals }),
};

const reservedTypes = Object.entries(BLOCK_BODIES).flatMap(([type, body]) =>
  twice(blocks.reject, `block-type-3-as-${type}`, `The reserved block type, on a ${type} block`, (builder, margin) =>
    body(builder.reserveNextType(), margin),
  ),
);

const withoutDistance = [286, 287].flatMap((symbol) => [
  ...twice(
    fixed.reject,
    `fixed-literal-${symbol}-alone`,
    `Literal/length symbol ${symbol} occurs in a fixed block, with no distance after it`,
    inBlock((builder) => builder.badSymbols(symbol)),
  ),
  ...twice(
    fixed.reject,
    `fixed-literal-${symbol}-as-end`,
    `Literal/length symbol ${symbol} stands for the end of a fixed block`,
    (builder, margin) => builder.fixed().noise(margin).badSymbols(symbol),
  ),
]);

const missingDistances = twice(
  dynamic.reject,
  'distance-code-missing-alone',
  'A length with no distance after it, in a block without distance codes, as if that were 1',
  inBlock((builder) => builder.badSymbols(257).copies(3, 1), { literals }),
);

/** Symbol 29 stands for 24,577 and 13 extra bits. Deflate64 goes on from there with 14, and some tables with none. */
const farDistances = [
  { symbol: 30, extraBits: 13, distance: 24_577, name: '29' },
  { symbol: 31, extraBits: 13, distance: 24_577, name: '29' },
  { symbol: 30, extraBits: 14, distance: 32_769, name: 'deflate64' },
  { symbol: 31, extraBits: 14, distance: 49_153, name: 'deflate64' },
  { symbol: 30, extraBits: 0, distance: 32_769, name: '32769' },
].map(({ symbol, extraBits, distance, name }) =>
  fixed.reject(
    `fixed-distance-${symbol}-as-${name}`,
    `Distance symbol ${symbol} with ${extraBits} extra bits, as if it reached back ${distance} bytes`,
    deflate()
      .fixed(LAST)
      .growTo(Math.max(distance, WINDOW_SIZE))
      .badSymbols(257, symbol)
      .badBits('0'.repeat(extraBits))
      .copies(3, distance)
      .noise(40)
      .end(),
  ),
);

/** Readings that take other bits than those of faults.ts. */
export const misreadingRecipes: Recipe[] = [...reservedTypes, ...withoutDistance, ...missingDistances, ...farDistances];

const trailerOfSymbol = (name: string, tests: string, fault: (builder: DeflateBuilder) => DeflateBuilder): Recipe[] =>
  twice(fixed.reject, name, tests, inBlock(fault));

const otherOutputs = [
  // 7-Zip copies 3 bytes for either symbol, libdeflate 258, and fflate counts on from its last length.
  ...[286, 287].flatMap((symbol) => [
    ...[3, 258, symbol - 26].map((length) =>
      trailerOfSymbol(
        `fixed-literal-${symbol}-as-length-${length}`,
        `Literal/length symbol ${symbol} occurs, and the trailer fits a copy of ${length} bytes`,
        (builder) => builder.badSymbols(symbol, 0).copies(length, 1),
      ),
    ),
    trailerOfSymbol(
      `fixed-literal-${symbol}-as-literal`,
      `Literal/length symbol ${symbol} occurs, and the trailer fits its low 8 bits as a literal`,
      (builder) => builder.badSymbols(symbol).gives([symbol & 0xff]),
    ),
  ]),
  ...[30, 31].flatMap((symbol) =>
    [0, 1].map((distance) =>
      trailerOfSymbol(
        `fixed-distance-${symbol}-as-distance-${distance}`,
        `Distance symbol ${symbol} occurs, and the trailer fits a copy from distance ${distance}`,
        (builder) => builder.badSymbols(257, symbol).copies(3, distance),
      ),
    ),
  ),
  ...[
    { name: 'unassigned', distances: [1], bit: '1', where: 'with one distance code' },
    { name: 'missing-0', distances: [0], bit: '0', where: 'without distance codes' },
    { name: 'missing-1', distances: [0], bit: '1', where: 'without distance codes' },
  ].map(({ name, distances, bit, where }) =>
    twice(
      dynamic.reject,
      `distance-code-${name}-as-distance-1`,
      `A length and then a ${bit} bit in a block ${where}, and the trailer fits a copy from distance 1`,
      inBlock((builder) => builder.badSymbols(257).badBits(bit).copies(3, 1), { literals, distances }),
    ),
  ),
  twice(
    blocks.reject,
    'distance-too-far-as-nothing',
    'A copy starts before the output, and the trailer fits a decoder that leaves it out',
    // Distance symbol 20 stands for 1,025 and 9 extra bits.
    inBlock((builder) => builder.badSymbols(257, 20).badBits('0'.repeat(9))),
  ),
].flat();

const FIRST = gzip(plain('first member\n'));

/** A second member that takes the first for its dictionary. */
const sharedWindows = Object.entries({ '': 0, '-deep': 150 }).map(([suffix, margin]) => {
  const builder = deflate({ dictionary: FIRST.content }).fixed(LAST).noise(margin);
  const second = builder.match(6, builder.size).noise(margin).end().broken().build();
  return blocks.reject(
    `second-copies-from-first-as-one-stream${suffix}`,
    `A copy ${margin ? 'deep in' : 'at the start of'} the second member reads from the first, and the trailer fits that`,
    members(FIRST, gzip({ ...second, dictionary: undefined })),
  );
});

/** Readings that only give another output, and so only need another trailer. */
export const gzipMisreadingRecipes: Recipe[] = [
  ...otherOutputs.map((recipe) => ({ ...recipe, stream: gzip(recipe.stream) })),
  ...sharedWindows,
];
