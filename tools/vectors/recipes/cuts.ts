// DEFLATE data that stops too soon. In each case, some of the content is lost.
import { balanced, END_OF_BLOCK } from '../../shared/builder/codes.js';
import { range, repeat } from '../../shared/builder/data.js';
import { deflate, FIELDS, LAST } from '../../shared/builder/deflate.js';
import { cut } from '../../shared/builder/stream.js';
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
];
