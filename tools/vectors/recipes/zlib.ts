// The zlib wrapper, and preset dictionaries.
import { WINDOW_SIZE } from '../../shared/builder/codes.js';
import { concat, prose, range, repeat, toBytes } from '../../shared/builder/data.js';
import { deflate, LAST, plain } from '../../shared/builder/deflate.js';
import { gzip, zlib } from '../../shared/builder/framing.js';
import { cut, cutTrailer, flip, followedBy, followedByStream, type Stream } from '../../shared/builder/stream.js';
import { type Recipe, rfc } from './recipe.js';

const format = rfc(1950, '2.2');
// Unlike a gzip decoder, a zlib decoder must check the checksum.
const compliance = rfc(1950, '2.3');
const copies = rfc(1951, '3.2.3');

const DATA = plain('hello, zlib\n');
const HELLO = zlib(DATA);

const reaching = (distance: number): Stream => deflate().fixed(LAST).growTo(distance).match(20, distance).end().build();

/** `count` bytes of 0xff, which make Adler-32's sums grow fastest. */
const ones = (count: number): Stream =>
  deflate()
    .fixed(LAST)
    .literals(repeat(0xff, 1 + ((count - 1) % 258)))
    .each(repeat(258, Math.floor((count - 1) / 258)), (builder, length) => builder.match(length, 1))
    .end()
    .build();

const framing = [
  format.accept('empty', 'No data, so Adler-32 is 1', zlib(plain(''))),
  format.accept('stored', 'A stored block', zlib(deflate().stored(prose(100), LAST).build())),
  ...range(0, 3).map((level) => format.accept(`level-${level}`, `FLEVEL is ${level}`, zlib(DATA, { level }))),
  ...range(8, 15).map((windowBits) =>
    format.accept(
      `window-bits-${windowBits}`,
      `A window of ${2 ** windowBits} bytes, and a copy from its far end`,
      zlib(reaching(2 ** windowBits), { windowBits }),
    ),
  ),
  format.either(
    'window-exceeded',
    'A copy from farther back than the declared window of 256 bytes',
    zlib(reaching(1024), { windowBits: 8 }),
  ),
  ...[16, 23].map((windowBits) =>
    compliance.reject(`window-bits-${windowBits}`, `CINFO is ${windowBits - 8}, above 7`, zlib(DATA, { windowBits })),
  ),
  ...[0, 7, 9, 15].map((method) =>
    compliance.reject(`method-${method}`, `CM is ${method}, not 8`, zlib(DATA, { method })),
  ),
  compliance.reject('header-check', 'FCHECK is wrong', flip(HELLO, 1, 1)),
  compliance.reject('header-check-and-method', 'FCHECK and CM are both wrong', flip(HELLO, 0, 1)),
  compliance.reject('method-and-window', 'CM and CINFO are both wrong', zlib(DATA, { method: 9, windowBits: 16 })),
  compliance.reject('not-zlib-gzip', 'A gzip member', { ...gzip(DATA), format: 'zlib' }),
  compliance.reject('not-zlib-raw', 'DEFLATE data without a wrapper', { ...DATA, format: 'zlib' }),
  ...[257, 5552, 5553, 103_201].map((size) =>
    format.accept(
      `adler-ones-${size}`,
      `Adler-32 of ${size} bytes of 0xff, where a late reduction overflows`,
      zlib(ones(size)),
    ),
  ),
  format.accept(
    'adler-long',
    'Adler-32 of 270,000 varied bytes',
    zlib(deflate({ seed: 1 }).fixed(LAST).growTo(270_000).end().build()),
  ),
  ...range(0, 3).map((byte) =>
    compliance.reject(`adler-byte-${byte}`, `Byte ${byte} of Adler-32 is wrong`, flip(HELLO, byte - 4, 0x80)),
  ),
  compliance.reject('adler-of-empty', 'Adler-32 is 0, not 1, for no data', flip(zlib(plain('')), -1, 1)),
  compliance.reject('adler-data-changed', 'One bit of stored data has changed; only Adler-32 shows it', {
    ...flip(zlib(deflate().stored('pay 100', LAST).build()), -7, 0x08),
    content: toBytes('pay 900'),
    losesData: true,
  }),
  ...Object.entries({ 'before-header': 0, 'in-header': 1, 'after-header': 2, 'in-data': 8 }).map(([where, size]) =>
    format.reject(`cut-${where}`, `The stream ends after ${size} of its bytes`, cut(HELLO, size)),
  ),
  ...range(0, 3).map((kept) =>
    compliance.reject(
      `adler-cut-to-${kept}`,
      `The stream ends after ${kept} of Adler-32's 4 bytes`,
      cutTrailer(HELLO, 4 - kept),
    ),
  ),
  ...range(3, 7).map((size) =>
    compliance.reject(`cut-tiny-empty-to-${size}`, `The shortest stream ends after ${size} of its 8 bytes`, {
      ...cut(zlib(plain('')), size),
      losesData: false,
    }),
  ),
  compliance.reject(
    'adler-cut-before-zero',
    'The stream lacks the last byte of Adler-32, which is zero',
    cutTrailer(zlib(plain([0xff])), 1),
  ),
  copies.reject('block-type-3', 'The reserved block type', zlib(deflate().header(3, LAST).broken().build())),
  copies.reject(
    'distance-into-header',
    'A copy starts one byte before the output',
    zlib(deflate().fixed(LAST).noise(60).match(3, 61).growTo(500).end().build()),
  ),
  format.either('trailing-byte', 'One byte after Adler-32', followedBy(HELLO, 'x')),
  format.either('trailing-zeros', 'Zeros after Adler-32', followedBy(HELLO, repeat(0, 16))),
  format.either(
    'trailing-stream',
    'A second zlib stream, which is not part of the first',
    followedByStream(HELLO, '', HELLO),
  ),
];

const WORDS = toBytes('a preset dictionary holds the words that are likely to occur');
const LARGE = prose(40_000, 6);

/** A copy from `distance` bytes back as the first symbol, and again after other output. */
function fromDictionary(dictionary: Buffer, length: number, distance: number): Stream {
  const builder = deflate({ dictionary }).fixed(LAST).match(length, distance).noise(30);
  return builder
    .match(length, Math.min(builder.size, WINDOW_SIZE))
    .growTo(builder.size + 400)
    .end()
    .build();
}

const DICTIONARY_USES: [name: string, tests: string, stream: Stream][] = [
  ['whole', 'Copies of the whole dictionary', fromDictionary(WORDS, WORDS.length, WORDS.length)],
  ['into-output', 'Copies that start in the dictionary and run on into the output', fromDictionary(WORDS, 100, 5)],
  ['one-byte', 'A dictionary of one byte', fromDictionary(toBytes('z'), 10, 1)],
  ['unused', 'A dictionary that no copy reads', deflate({ dictionary: WORDS }).stored('stored', LAST).build()],
  [
    'larger-than-window',
    'Only the last 32,768 bytes of a dictionary can be reached',
    fromDictionary(LARGE, 258, WINDOW_SIZE),
  ],
];
const BEFORE_DICTIONARY = fromDictionary(WORDS, 3, WORDS.length + 1);
const WITH_WORDS = zlib(fromDictionary(WORDS, 20, 30));

const dictionaries = [
  ...DICTIONARY_USES.flatMap(([name, tests, stream]) => [
    format.accept(`dictionary-${name}`, tests, zlib(stream)),
    copies.accept(`dictionary-${name}`, tests, stream),
  ]),
  ...[BEFORE_DICTIONARY, zlib(BEFORE_DICTIONARY)].map((stream) =>
    copies.reject('dictionary-one-too-far', 'A copy starts one byte before the dictionary', stream),
  ),
  compliance.reject('dictionary-missing', 'FDICT is set, and the decoder has no dictionary', {
    ...WITH_WORDS,
    dictionary: undefined,
    meaningless: 'broken',
  }),
  compliance.reject('dictionary-missing-unused', 'FDICT is set, the decoder has no dictionary, and no copy needs one', {
    ...zlib({ ...DATA, dictionary: WORDS }),
    dictionary: undefined,
  }),
  compliance.reject('dictionary-wrong', 'DICTID is not that of the dictionary given', {
    ...WITH_WORDS,
    dictionary: concat(WORDS, '!'),
    meaningless: 'broken',
  }),
  // With the wrong dictionary above, Adler-32 refuses the output for a decoder that does not look at DICTID.
  ...range(0, 3).map((byte) =>
    compliance.reject(
      `dictionary-id-byte-${byte}`,
      `Byte ${byte} of DICTID is wrong, and the dictionary given is the one that the data needs`,
      flip(WITH_WORDS, 2 + byte, 0x80),
    ),
  ),
  format.reject('cut-in-dictionary-id', 'The stream ends inside DICTID', {
    ...cut(WITH_WORDS, 5),
    dictionary: undefined,
  }),
];

export const zlibRecipes: Recipe[] = [...framing, ...dictionaries];
