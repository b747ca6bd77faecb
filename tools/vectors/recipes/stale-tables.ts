// A codeword that its block leaves unassigned, and that the block before it did assign.
//
// A decoder that builds each table over the last, and fills only the entries that have a symbol, still finds the old
// symbol there. The data and the gzip trailer go on as if that were right.
import { withRuns } from '../../shared/builder/code-lengths.js';
import { balanced, code, END_OF_BLOCK, FIXED_DISTANCES, FIXED_LITERALS, skewed } from '../../shared/builder/codes.js';
import { range } from '../../shared/builder/data.js';
import type { DeflateBuilder, DynamicOptions } from '../../shared/builder/deflate.js';
import { twice } from './placement.js';
import { type Recipe, rfc } from './recipe.js';

const { reject } = rfc(1951, '3.2.7');

interface Case {
  name: string;
  /** What is wrong with the later block's code. */
  gap: string;
  /** The earlier block's codes, if they are not the fixed ones. */
  earlier?: DynamicOptions;
  later: DynamicOptions;
  /** Writes the symbol that only the earlier block has. */
  use: (builder: DeflateBuilder) => unknown;
}

const literals = balanced(['ab', END_OF_BLOCK, 257]);
const ONLY_END = { literals: code([END_OF_BLOCK], [1]) };
const LONG_LITERALS = ['abcdefghijklm', END_OF_BLOCK, 'y'];

/** The far distances below need this much output before them. */
const HISTORY = 300;

const LITERAL_CASES: Case[] = [
  {
    name: 'single',
    gap: 'has one codeword',
    earlier: { literals: skewed([END_OF_BLOCK, 'ab']) },
    later: ONLY_END,
    use: (builder) => builder.literals('b'),
  },
  { name: 'single-after-fixed', gap: 'has one codeword', later: ONLY_END, use: (builder) => builder.literals([0xff]) },
  {
    name: 'short',
    gap: 'lacks a codeword of 2 bits',
    earlier: { literals: skewed([END_OF_BLOCK, 'ab']) },
    later: { literals: code([END_OF_BLOCK, 'a'], [1, 2]) },
    use: (builder) => builder.literals('b'),
  },
  {
    name: 'long',
    gap: 'lacks a codeword of 15 bits',
    earlier: { literals: skewed([...LONG_LITERALS, 'z']) },
    later: { literals: code(LONG_LITERALS, range(1, 15)) },
    use: (builder) => builder.literals('z'),
  },
];

const DISTANCE_CASES: Case[] = [
  ...[
    { name: 'missing', gap: 'is empty', distances: [0] },
    { name: 'single', gap: 'has one codeword', distances: [1] },
  ].flatMap(({ name, gap, distances }): Case[] => [
    {
      name,
      gap,
      earlier: { literals, distances: code([0, 9], [1, 1]) },
      later: { literals, distances },
      use: (builder) => builder.match(3, 32),
    },
    { name: `${name}-after-fixed`, gap, later: { literals, distances }, use: (builder) => builder.match(3, 257) },
  ]),
  {
    name: 'long',
    gap: 'lacks a codeword of 15 bits',
    earlier: { literals, distances: skewed(range(0, 15)) },
    later: { literals, distances: range(1, 15) },
    use: (builder) => builder.match(3, 200),
  },
];

function staleSymbol(alphabet: 'literals' | 'distances', { name, gap, earlier, later, use }: Case): Recipe[] {
  const [prefix, noun] = alphabet === 'literals' ? ['literal', 'literal/length'] : ['distance', 'distance'];
  const stale = (earlier ?? { literals: FIXED_LITERALS, distances: FIXED_DISTANCES })[alphabet];
  return twice(
    reject,
    `stale-${prefix}-code-${name}`,
    `The ${noun} code ${gap}, and a codeword of the ${earlier ? 'dynamic' : 'fixed'} block before it occurs`,
    (builder, margin) => {
      const around = later === ONLY_END ? 0 : margin;
      return (earlier ? builder.dynamic(earlier) : builder.fixed())
        .noise(alphabet === 'literals' ? margin : HISTORY)
        .end()
        .dynamic(later)
        .noise(around)
        .inOtherCodes({ [alphabet]: stale }, use)
        .noise(around)
        .end();
    },
  );
}

const WITH_LONG_RUNS = { literals, items: [...withRuns(literals), 0], itemCode: balanced([0, 2, 17, 18]) };

export const staleTableRecipes: Recipe[] = [
  ...LITERAL_CASES.flatMap((each) => staleSymbol('literals', each)),
  ...DISTANCE_CASES.flatMap((each) => staleSymbol('distances', each)),
  ...twice(
    reject,
    'stale-code-length-code',
    'The code-length code lacks a codeword of 2 bits, and one of the dynamic block before it occurs',
    (builder, margin) =>
      builder
        .dynamic(WITH_LONG_RUNS)
        .noise(margin)
        .end()
        .dynamic({ ...WITH_LONG_RUNS, declaredItemCode: code([0, 2, 17], [2, 2, 2]) })
        .noise(margin)
        .end()
        .broken(),
  ),
];
