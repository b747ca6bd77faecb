// Block types, their headers, and the boundaries between blocks.
import { balanced, END_OF_BLOCK } from '../../shared/builder/codes.js';
import { noise, prose, range, repeat } from '../../shared/builder/data.js';
import { deflate, type DeflateBuilder, LAST, plain } from '../../shared/builder/deflate.js';
import { followedBy, followedByStream } from '../../shared/builder/stream.js';
import { type Recipe, rfc } from './recipe.js';

const blocks = rfc(1951, '3.2.3');
const stored = rfc(1951, '3.2.4');
const fixed = rfc(1951, '3.2.6');

const TEXT = 'one block of each kind\n';
const TEXT_CODES = { literals: balanced([TEXT, END_OF_BLOCK, 257]), distances: balanced([0, 1]) };
const BLOCK_TYPES: Record<string, (builder: DeflateBuilder, text: string, last?: boolean) => DeflateBuilder> = {
  stored: (builder, text, last) => builder.stored(text, { last }),
  fixed: (builder, text, last) => builder.fixed({ last }).literals(text).end(),
  dynamic: (builder, text, last) =>
    builder
      .dynamic({ ...TEXT_CODES, last })
      .literals(text)
      .end(),
};

const eachType = Object.entries(BLOCK_TYPES).flatMap(([type, add]) => [
  blocks.accept(`${type}-block`, `One ${type} block`, add(deflate(), TEXT, true)),
  blocks.accept(`${type}-empty`, `One ${type} block without data`, add(deflate(), '', true)),
  blocks.accept(
    `${type}-empty-last`,
    `Data, then a last ${type} block without any`,
    add(add(deflate(), TEXT), '', true),
  ),
  blocks.accept(
    `${type}-empty-many`,
    `500 empty ${type} blocks before the data`,
    add(deflate().each(repeat('', 500), add), TEXT, true),
  ),
  ...Object.entries(BLOCK_TYPES).map(([nextType, addNext]) =>
    blocks.accept(
      `${type}-then-${nextType}`,
      `A ${nextType} block after a ${type} block`,
      addNext(add(deflate(), TEXT), TEXT.slice(4), true),
    ),
  ),
]);

/** A fixed block that ends `offset` bits into a byte: 10 bits of its own, 8 for each letter and 9 for each 0xff. */
const endingAtBit = (offset: number, last = false): DeflateBuilder =>
  deflate()
    .fixed({ last })
    .literals('a decoder that reads ahead must give back what it took')
    .literals(repeat(0xff, (offset + 6) % 8))
    .end();

const alignments = range(0, 7).flatMap((offset) => [
  stored.accept(
    `stored-at-bit-${offset}`,
    `A stored block whose header starts at bit ${offset} of a byte`,
    endingAtBit(offset).stored(TEXT, LAST),
  ),
  blocks.accept(`end-at-bit-${offset}`, `The last block ends ${offset} bits into a byte`, endingAtBit(offset, true)),
]);

export const blockRecipes: Recipe[] = [
  ...eachType,
  ...alignments,
  ...[1, 255, 256, 32_768, 65_535].map((size) =>
    stored.accept(`stored-${size}`, `A stored block of length ${size}`, deflate().stored(prose(size, 6), LAST)),
  ),
  stored.accept(
    'stored-padding-ones',
    'The bits between a stored block header and the byte boundary are ones',
    deflate().stored(TEXT, { last: true, padding: 0xff }),
  ),
  stored.accept(
    'stored-tiny-between-fixed',
    'Stored blocks of 0 to 9 bytes between fixed blocks, shorter than what a bit buffer holds',
    deflate()
      .each(range(0, 9), (builder, size) => builder.fixed().noise(30).end().stored(noise(size, size)))
      .stored(TEXT, LAST),
  ),
  stored.accept(
    'sync-flushes',
    'An empty stored block after every few bytes, as a sync flush writes',
    deflate()
      .each(range(1, 24), (builder, size) => builder.fixed().noise(size).match(5, size).end().stored(''))
      .fixed(LAST)
      .end(),
  ),
  blocks.accept('end-padding-ones', 'The unused bits of the last byte are ones', endingAtBit(1, true).pad(0xff)),
  blocks.accept(
    'fixed-dynamic-fixed',
    'The fixed codes are back in force after a dynamic block',
    deflate()
      .fixed()
      .growTo(100)
      .end()
      .dynamic(TEXT_CODES)
      .everySymbol()
      .end()
      .fixed(LAST)
      .match(20, 90)
      .noise(40)
      .end(),
  ),
  fixed.accept('fixed-every-literal', 'All 256 literals of the fixed code', plain(range(0, 255))),
  blocks.either('trailing-byte', 'One byte after the last block', followedBy(plain(TEXT), 'x')),
  blocks.either('trailing-zeros', 'Zeros after the last block', followedBy(plain(TEXT), repeat(0, 4))),
  blocks.either(
    'trailing-after-stored',
    'Text after a last block that is stored',
    followedBy(deflate().stored(TEXT, LAST).build(), TEXT),
  ),
  ...range(0, 7).map((offset) =>
    blocks.either(
      `trailing-after-bit-${offset}`,
      `A second stream, after a last block that ends ${offset} bits into a byte`,
      followedByStream(endingAtBit(offset, true).build(), '', plain(TEXT)),
    ),
  ),
];
