// DEFLATE data that breaks RFC 1951, or that the RFC leaves open.
import { again, withRuns, zeros } from '../../shared/builder/code-lengths.js';
import { balanced, code, END_OF_BLOCK, LENGTH_RANGES, padded, WINDOW_SIZE } from '../../shared/builder/codes.js';
import { range, repeat } from '../../shared/builder/data.js';
import { deflate, type DeflateBuilder, type DynamicOptions, LAST } from '../../shared/builder/deflate.js';
import { type Fault, inBlock, twice } from './placement.js';
import { type Recipe, rfc } from './recipe.js';

const blocks = rfc(1951, '3.2.3');
const stored = rfc(1951, '3.2.4');
const symbols = rfc(1951, '3.2.5');
const fixed = rfc(1951, '3.2.6');
const dynamic = rfc(1951, '3.2.7');

/** A dynamic block whose header is at fault, and which then holds only a's. */
const header =
  (codes: DynamicOptions): Fault =>
  (builder, margin) =>
    builder.dynamic(codes).literals('a'.repeat(margin)).end();

const literals = balanced(['ab', END_OF_BLOCK, 257]);
const literalItems = withRuns(literals);
const firstMatch = (builder: DeflateBuilder): DeflateBuilder => builder.match(3, 1);
const ONLY_END = code([END_OF_BLOCK], [1]);

const blockFaults = [
  twice(blocks.reject, 'block-type-3', 'The reserved block type', (builder) => builder.header(3).broken()),
  [
    blocks.reject(
      'block-type-3-last',
      'The reserved block type, in the last block',
      deflate().header(3, LAST).broken(),
    ),
  ],
  ...Object.entries({ 'low-bit': ~4 ^ 1, 'high-bit': ~4 ^ 0x8000, 'equals-length': 4 }).map(([name, complement]) =>
    twice(stored.reject, `stored-complement-${name}`, `NLEN contradicts LEN (${name.replace('-', ' ')})`, (builder) =>
      builder.stored('four', { complement }),
    ),
  ),
  twice(stored.reject, 'stored-all-zeros', 'LEN and NLEN are both zero', (builder) =>
    builder.stored('', { complement: 0 }),
  ),
];

const countFaults = [
  ...[287, 288].map((count) =>
    twice(
      dynamic.either,
      `literal-count-${count}`,
      `HLIT declares ${count} codes, past its range, but the extra ones have no length`,
      header({ literals: padded(literals, count) }),
    ),
  ),
  // The RFC gives HDIST the range 1 to 32, though its distance alphabet has 30 symbols.
  ...[31, 32].map((count) =>
    twice(
      dynamic.either,
      `distance-count-${count}`,
      `HDIST declares ${count} codes, the extra ones without a length: §3.2.7 and §3.3 ask a decoder to accept that, but zlib, gzip and the JDK refuse it`,
      header({ literals, distances: padded([1, 1], count) }),
    ),
  ),
];

const codeLengthFaults = [
  twice(
    dynamic.reject,
    'code-length-code-oversubscribed',
    'The code-length code is over-subscribed',
    header({ literals, itemCode: code([0, 2, 18, 1, 15], [2, 2, 2, 2, 7]) }),
  ),
  twice(
    dynamic.either,
    'code-length-code-incomplete',
    'The code-length code is incomplete',
    header({ literals, itemCode: code([0, 2, 18], [2, 2, 2]) }),
  ),
  twice(
    dynamic.either,
    'code-length-code-single',
    'The code-length code has one symbol, of one bit',
    header({ literals: repeat(9, 257), distances: [9], items: repeat(9, 258), itemCode: code([9], [1]) }),
  ),
  twice(dynamic.reject, 'code-length-code-empty', 'The code-length code has no symbol', (builder) =>
    builder.dynamic({ literals: [], items: [], itemCode: [] }).badBits('01'.repeat(150)),
  ),
  twice(
    dynamic.reject,
    'repeat-first',
    'Code 16 comes first, with no length to repeat',
    header({ literals, items: [again(3), ...withRuns(literals.slice(3)), 0] }),
  ),
  ...[
    { distances: [2, 2, 2, 2], last: [2, again(4)], symbol: 16, excess: 1 },
    { distances: [1, 1, 0, 0], last: [1, 1, zeros(3)], symbol: 17, excess: 1 },
    { distances: [1, 1, 0], last: [1, 1, zeros(138)], symbol: 18, excess: 137 },
  ].map(({ distances, last, symbol, excess }) =>
    twice(
      dynamic.either,
      `repeat-${symbol}-overruns`,
      `A run of code ${symbol} goes ${excess} past the last length`,
      header({ literals, distances, items: [...literalItems, ...last] }),
    ),
  ),
];

const literalCodeFaults = [
  twice(dynamic.reject, 'no-end-of-block-code', 'The end of the block has no code', (builder, margin) =>
    builder
      .dynamic({ literals: balanced(['ab']) })
      .noise(margin)
      .broken(),
  ),
  twice(dynamic.reject, 'literal-code-empty', 'No literal/length symbol has a code', (builder) =>
    builder.dynamic({ literals: [] }).broken(),
  ),
  ...[2, 15].map((bits) =>
    twice(
      dynamic.reject,
      `literal-code-oversubscribed-${bits}`,
      `The literal/length code has one code of ${bits} bits too many`,
      header({ literals: code(['a', END_OF_BLOCK, 257], [1, 1, bits]) }),
    ),
  ),
  twice(
    dynamic.either,
    'literal-code-incomplete',
    'The literal/length code leaves a quarter of its codes unused',
    header({ literals: code(['a', END_OF_BLOCK], [1, 2]) }),
  ),
  twice(
    dynamic.either,
    'literal-code-nearly-complete',
    'The literal/length code leaves one code of 15 bits unused',
    header({ literals: code(['abcdefghijklmn', END_OF_BLOCK], range(1, 15)) }),
  ),
  twice(dynamic.either, 'literal-code-single', 'The end of the block is the only code, and has one bit', (builder) =>
    builder.dynamic({ literals: ONLY_END }).end(),
  ),
  twice(
    dynamic.either,
    'literal-code-single-2-bits',
    'The end of the block is the only code, and has two bits',
    (builder) => builder.dynamic({ literals: code([END_OF_BLOCK], [2]) }).end(),
  ),
  twice(dynamic.reject, 'literal-code-unassigned', 'The unused bit of a single literal/length code occurs', (builder) =>
    builder.dynamic({ literals: ONLY_END }).badBits('1'),
  ),
];

const distanceCodeFaults = [
  ...[1, 15].map((bits) =>
    twice(
      dynamic.reject,
      `distance-code-oversubscribed-${bits}`,
      `The distance code has one ${bits}-bit code too many`,
      inBlock(firstMatch, { literals, distances: [1, 1, bits] }),
    ),
  ),
  twice(
    dynamic.either,
    'distance-code-oversubscribed-unused',
    'The distance code is over-subscribed, in a block without a match',
    header({ literals, distances: [1, 1, 1] }),
  ),
  twice(
    dynamic.either,
    'distance-code-incomplete',
    'The distance code is incomplete',
    inBlock(firstMatch, { literals, distances: [1, 2] }),
  ),
  twice(
    dynamic.either,
    'distance-code-incomplete-unused',
    'The distance code is incomplete, in a block without a match',
    header({ literals, distances: [2, 2] }),
  ),
  twice(
    dynamic.either,
    'distance-code-single-2-bits',
    'The only distance code has two bits, not one',
    inBlock(firstMatch, { literals, distances: [2] }),
  ),
  twice(
    dynamic.either,
    'distance-code-all-zeros',
    'Thirty distance codes of zero bits, not one, in a block without a match',
    header({ literals, distances: repeat(0, 30) }),
  ),
  twice(
    dynamic.reject,
    'distance-code-unassigned',
    'The unused bit of a single distance code occurs',
    inBlock((builder) => builder.badSymbols(257).badBits('1'), { literals, distances: [1] }),
  ),
  ...['0', '1'].map((bit) =>
    twice(
      dynamic.reject,
      `distance-code-missing-${bit}`,
      `A length and then a ${bit} bit, in a block without distance codes`,
      inBlock((builder) => builder.badSymbols(257).badBits(bit), { literals }),
    ),
  ),
];

const symbolFaults = [
  ...[286, 287].map((symbol) =>
    twice(
      fixed.reject,
      `fixed-literal-${symbol}`,
      `Literal/length symbol ${symbol} occurs in a fixed block`,
      inBlock((builder) => builder.badSymbols(symbol, 0)),
    ),
  ),
  ...[30, 31].map((symbol) =>
    twice(
      fixed.reject,
      `fixed-distance-${symbol}`,
      `Distance symbol ${symbol} occurs in a fixed block`,
      inBlock((builder) => builder.badSymbols(257, symbol)),
    ),
  ),
  twice(
    symbols.either,
    'length-258-by-code-284',
    'Length 258 is written as code 284 with extra bits 31, past the range of that code',
    inBlock((builder) => builder.match(258, 1, LENGTH_RANGES.at(-2))),
  ),
];

const tooFar = [
  twice(
    blocks.reject,
    'distance-one-too-far',
    'A copy starts one byte before the output',
    inBlock((builder) => builder.match(3, builder.size + 1)),
  ),
  twice(
    blocks.reject,
    'distance-far-too-far',
    'A long copy from distance 32,768 in a short output',
    inBlock((builder) => builder.match(258, WINDOW_SIZE)),
  ),
  twice(
    blocks.reject,
    'distance-too-far-dynamic',
    'A copy in a dynamic block starts before the output',
    inBlock((builder) => builder.match(3, 1024), { literals, distances: code([0, 19], [1, 1]) }),
  ),
  [
    blocks.reject('distance-before-any-output', 'The first symbol is a match', deflate().fixed(LAST).match(3, 1).end()),
    blocks.reject(
      'distance-before-any-output-long',
      'The first symbol is a match, and much data follows',
      deflate().fixed(LAST).match(3, 1).growTo(400).end(),
    ),
    blocks.reject(
      'distance-window-one-short',
      'A copy from distance 32,768 after 32,767 bytes',
      deflate()
        .fixed(LAST)
        .growTo(WINDOW_SIZE - 1)
        .match(3, WINDOW_SIZE)
        .growTo(WINDOW_SIZE + 400)
        .end(),
    ),
    fixed.reject(
      'fixed-distance-30-full-window',
      'Distance symbol 30, which means 32,769 in Deflate64, after that much output',
      deflate()
        .fixed(LAST)
        .growTo(WINDOW_SIZE + 1)
        .badSymbols(257, 30)
        .badBits('0'.repeat(14))
        .noise(40)
        .end(),
    ),
  ],
];

export const faultRecipes: Recipe[] = [
  blockFaults,
  countFaults,
  codeLengthFaults,
  literalCodeFaults,
  distanceCodeFaults,
  symbolFaults,
  tooFar,
].flat(2);
