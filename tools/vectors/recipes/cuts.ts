// DEFLATE data that stops too soon.
import { balanced, code, END_OF_BLOCK, skewed, WINDOW_SIZE } from '../../shared/builder/codes.js';
import { range, repeat } from '../../shared/builder/data.js';
import { deflate, type DeflateBuilder, FIELDS, LAST, plain } from '../../shared/builder/deflate.js';
import { cut, type Stream } from '../../shared/builder/stream.js';
import { type Recipe, rfc, slug } from './recipe.js';

const { reject } = rfc(1951, '3.2.3');

const CODES = {
  literals: balanced(['cut short', END_OF_BLOCK, 257, 270, 277]),
  distances: balanced([0, 3, 6, 9, 10]),
};

/** Holds every kind of field, at enough bit offsets that each spans a byte boundary both early and late. */
const sample = deflate()
  .each(range(0, 15), (builder, round) =>
    builder
      .fixed()
      .literals(repeat(0xff, round % 8))
      .end()
      .dynamic(CODES)
      .everySymbol()
      .end()
      .stored('stored'),
  )
  .stored('the end', LAST);

const unfinished = deflate().fixed().literals('more was to come').end();
const flushed = deflate().fixed().literals('more was to come').end().stored('');

/** Shorter than one or two refills of a wide bit buffer, so that a decoder reads them by its path for the last bytes. */
const TINY = {
  stored: deflate().stored('abc', LAST),
  fixed: deflate().fixed(LAST).literals('tiny').match(11, 4).literals('\xff!').match(40, 17).literals('.').end(),
  dynamic: deflate()
    .dynamic({ literals: code([END_OF_BLOCK, 0, 257], [1, 2, 2]), distances: [1], last: true })
    .literals([0])
    .match(3, 1)
    .literals([0, 0])
    .end(),
};

const tinyCuts = Object.entries(TINY).flatMap(([type, builder]) => {
  const stream = builder.build();
  return range(1, stream.bytes.length - 1).map((size) =>
    reject(
      `cut-tiny-${type}-to-${size}`,
      `A ${type} block ends after ${size} of its ${stream.bytes.length} bytes`,
      cut(stream, size),
    ),
  );
});

/** The end of the block is one zero bit, b has 3 bits, and z, length symbol 284 and distance symbol 29 have 15. */
const ENDS_IN_ZERO = {
  literals: skewed([END_OF_BLOCK, 'abcdefghijklm', 'z', 284]),
  distances: skewed([...range(0, 14), 29]),
  last: true,
};
const fullWindow = (): DeflateBuilder => deflate().fixed().growTo(WINDOW_SIZE).end();

/**
 * A last block whose final `lostBits` bits, all zeros, are in bytes that are cut off. `write` takes a number of
 * literals, each of an odd number of bits, by which to shift what follows.
 */
function withoutZeros(lostBits: number, write: (shift: number) => DeflateBuilder): Stream {
  const shift = range(0, 7).find((shift) => (write(shift).end().bitsToBoundary + lostBits) % 8 === 0)!;
  const stream = write(shift).end().build();
  return cut(stream, stream.bytes.length - Math.ceil(lostBits / 8));
}

const longestMatches = (count: number, distance: number) => (shift: number) =>
  fullWindow()
    .dynamic(ENDS_IN_ZERO)
    .literals('b'.repeat(shift))
    .each(repeat(257, count), (builder, length) => builder.match(length, distance));

// A decoder that reads zeros past the end of its input finds a whole stream in each of these.
const completedByZeros = [
  ...[1, 2, 3, 4, 9].flatMap((count) => [
    reject(
      `cut-after-longest-literal-${count}`,
      `The data ends after 15-bit literals, ${count} in a row; one zero bit would complete it`,
      withoutZeros(1, (shift) =>
        deflate()
          .dynamic(ENDS_IN_ZERO)
          .literals('b'.repeat(shift) + 'z'.repeat(count)),
      ),
    ),
    reject(
      `cut-after-longest-match-${count}`,
      `The data ends after 48-bit matches, ${count} in a row; one zero bit would complete it`,
      withoutZeros(1, longestMatches(count, WINDOW_SIZE)),
    ),
  ]),
  ...[2, 8, 9, 14].map((lostBits) =>
    reject(
      `cut-in-longest-match-${lostBits}`,
      `The data ends before or in the extra bits of a 48-bit match's distance; ${lostBits} zero bits would complete it`,
      withoutZeros(lostBits, longestMatches(2, 24_577)),
    ),
  ),
  ...[1, 4, 7].map((lostBits) =>
    reject(
      `cut-after-longest-fixed-match-${lostBits}`,
      `A fixed block lacks ${lostBits} of the 7 zero bits that end it, after a 31-bit match`,
      withoutZeros(lostBits, (shift) => fullWindow().fixed(LAST).literals(repeat(0xff, shift)).match(257, WINDOW_SIZE)),
    ),
  ),
  reject('cut-tiny-empty', 'The shortest stream, without its second byte, which is zero', {
    ...cut(plain(''), 1),
    losesData: false,
  }),
];

export const cutRecipes: Recipe[] = [
  ...FIELDS.flatMap((field) => [
    reject(`cut-in-${slug(field)}`, `The data ends inside a field: ${field}`, sample.buildCutInside(field, 'first')),
    reject(
      `cut-in-${slug(field)}-deep`,
      `The data ends inside a field: ${field}, after many blocks`,
      sample.buildCutInside(field, 'last'),
    ),
  ]),
  reject('cut-before-first-block', 'No DEFLATE data at all', cut(sample.build(), 0)),
  reject('cut-after-block', 'The data ends after a block that is not the last', cut(unfinished.build(), Infinity)),
  reject('cut-after-sync-flush', 'The data ends after a sync flush', cut(flushed.build(), Infinity)),
  reject(
    'cut-before-stored-data',
    'The last block is stored, and ends after NLEN',
    cut(deflate().stored('lost', LAST).build(), 5),
  ),
  reject(
    'cut-in-last-fixed-block',
    'The last block is fixed and cut, so that zeros read past the end would close it',
    cut(
      deflate()
        .fixed(LAST)
        .literals([...repeat(0xff, 5), ...repeat(0x61, 40)])
        .end()
        .build(),
      36,
    ),
  ),
  ...tinyCuts,
  ...completedByZeros,
];
