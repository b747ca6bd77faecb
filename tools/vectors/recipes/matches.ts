// Lengths, distances and the window.
//
// Fast decoders have one loop for the middle of the data and another for its edges. So these recipes put a match
// between literals, where the first meets it, and again at the very end, where the second does.
import { DISTANCE_RANGES, LENGTH_RANGES, WINDOW_SIZE } from '../../shared/builder/codes.js';
import { prose, range, repeat } from '../../shared/builder/data.js';
import { deflate, LAST } from '../../shared/builder/deflate.js';
import { type Recipe, rfc } from './recipe.js';

const symbols = rfc(1951, '3.2.5');
const copies = rfc(1951, '3.2.3');

const span = (min: number, max: number): string => (min === max ? `${min}` : `${min} and ${max}`);

const lengthCodes = LENGTH_RANGES.map(({ symbol, min, max }) =>
  symbols.accept(
    `length-code-${symbol}`,
    `Length code ${symbol}, for ${span(min, max)} bytes`,
    deflate()
      .fixed(LAST)
      .noise(40)
      .each([min, max], (builder, length) => builder.match(length, 37).noise(1))
      .growTo(2 * max + 400)
      .each([min, max], (builder, length) => builder.noise(1).match(length, 23))
      .end(),
  ),
);

const distanceCodes = DISTANCE_RANGES.map(({ symbol, min, max }) =>
  symbols.accept(
    `distance-code-${symbol}`,
    `Distance code ${symbol}, for ${span(min, max)} bytes back`,
    deflate()
      .fixed(LAST)
      .growTo(max)
      .each([max, min], (builder, distance) => builder.match(12, distance).noise(1))
      .growTo(max + 400)
      .each([max, min], (builder, distance) => builder.noise(1).match(12, distance))
      .end(),
  ),
);

/** All lengths up to two 16-byte steps and a little more, then those round larger powers of two. */
const COPY_LENGTHS = [...range(3, 35), 63, 64, 65, 128, 257, 258];

const overlaps = [...range(1, 17), 31, 32, 33, 64, 257].map((distance) =>
  copies.accept(
    `overlap-distance-${distance}`,
    `Copies of many lengths from distance ${distance}, which overlap their own output`,
    deflate({ seed: distance })
      .fixed(LAST)
      .growTo(distance)
      .each(COPY_LENGTHS, (builder, length) => builder.match(length, distance).noise(Math.min(distance, 3)))
      .noise(24)
      .match(258, distance)
      .end(),
  ),
);

/** More than eight windows, so that a decoder's history has to slide or wrap several times. */
const LONG = 270_000;

export const matchRecipes: Recipe[] = [
  ...lengthCodes,
  ...distanceCodes,
  ...overlaps,
  copies.accept(
    'shortest-match',
    'One literal, then 3 bytes from distance 1',
    deflate().fixed(LAST).literals('a').match(3, 1).end(),
  ),
  copies.accept(
    'every-length',
    'Every length from 3 to 258, without overlap',
    deflate()
      .fixed(LAST)
      .growTo(600)
      .each(range(3, 258), (builder, length) => builder.match(length, 300 + length).noise(1))
      .end(),
  ),
  copies.accept(
    'distance-near-length',
    'Copies whose distance is one less than their length, the same, or one more',
    deflate()
      .fixed(LAST)
      .growTo(300)
      .each(COPY_LENGTHS, (builder, length) =>
        builder
          .each([-1, 0, 1], () => builder.noise(1))
          .each([-1, 0, 1], (_, step) => builder.match(length, length + step)),
      )
      .end(),
  ),
  copies.accept(
    'match-of-match',
    'Each copy reads what the one before it has just written, with no literal between them',
    deflate()
      .fixed(LAST)
      .noise(40)
      .each(range(0, 119), (builder, index) => builder.match(3 + (index % 7), 40 - Math.floor(index / 3)))
      .noise(40)
      .end(),
  ),
  copies.accept(
    'distance-to-first-byte',
    'Copies that start at the very first byte of the output',
    deflate()
      .fixed(LAST)
      .each(range(1, 30), (builder, length) => builder.noise(1).match(length + 2, builder.size))
      .end(),
  ),
  copies.accept(
    'match-into-stored-block',
    'A block starts with a copy from the stored block before it',
    deflate().stored(prose(80)).fixed(LAST).match(70, 80).noise(30).match(9, 150).end(),
  ),
  copies.accept(
    'match-across-blocks',
    'One copy reads from three earlier blocks',
    deflate().fixed().noise(9).end().stored('stored').fixed().noise(9).end().fixed(LAST).match(24, 24).noise(30).end(),
  ),
  copies.accept(
    'window-longest-match',
    'The longest copy from the farthest distance, as soon as the window is full',
    deflate().fixed(LAST).growTo(WINDOW_SIZE).match(258, WINDOW_SIZE).end(),
  ),
  copies.accept(
    'window-farthest-throughout',
    'Every copy is from distance 32,768, for over 100 KB',
    deflate()
      .fixed(LAST)
      .growTo(WINDOW_SIZE)
      .each(range(0, 460), (builder, index) => builder.match(258 - (index % 50), WINDOW_SIZE))
      .end(),
  ),
  copies.accept(
    'window-random-distances',
    `Copies from all over the window, for ${LONG / 1000} KB`,
    deflate({ seed: 1 }).fixed(LAST).growTo(LONG).end(),
  ),
  copies.accept(
    'window-overlaps-throughout',
    'Overlapping copies from distances 1 to 40, across every place where a window may wrap',
    deflate()
      .fixed(LAST)
      .noise(40)
      .each(range(0, 539), (builder, index) => builder.noise(1).match(258, 40 - (index % 40)))
      .end(),
  ),
  copies.accept(
    'window-after-long-stored',
    'Copies from the last 32,768 bytes of stored blocks that are longer than the window',
    deflate()
      .each([65_535, 40_000], (builder, size) =>
        builder
          .stored(prose(size, 6))
          .fixed()
          .each([WINDOW_SIZE, 16_384, 600, 1], (_, distance) => builder.match(258, distance))
          .end(),
      )
      .fixed(LAST)
      .end(),
  ),
  copies.accept(
    'longest-run',
    'One byte repeated 103,200 times',
    deflate()
      .fixed(LAST)
      .literals([0xff])
      .each(repeat(258, 400), (builder, length) => builder.match(length, 1))
      .end(),
  ),
];
