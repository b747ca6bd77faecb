import { gzip } from '../../shared/builder/framing.js';
import { bitBufferRecipes } from './bit-buffer.js';
import { blockRecipes } from './blocks.js';
import { cutRecipes } from './cuts.js';
import { faultRecipes } from './faults.js';
import { gzipHeaderRecipes } from './gzip-header.js';
import { gzipMemberRecipes } from './gzip-members.js';
import { largeRecipes } from './large.js';
import { matchRecipes } from './matches.js';
import { gzipMisreadingRecipes, misreadingRecipes } from './misreadings.js';
import type { Recipe } from './recipe.js';
import { staleTableRecipes } from './stale-tables.js';
import { treeRecipes } from './trees.js';
import { zlibRecipes } from './zlib.js';

const deflateRecipes = [
  ...blockRecipes,
  ...matchRecipes,
  ...treeRecipes,
  ...bitBufferRecipes,
  ...faultRecipes,
  ...misreadingRecipes,
  ...staleTableRecipes,
  ...cutRecipes,
];

/** The DEFLATE cases as gzip members, so that any gunzip meets them. Trailing data has gzip recipes of its own. */
const wrappedInGzip = deflateRecipes
  .filter(({ stream }) => !stream.trailing)
  .map((recipe) => ({ ...recipe, stream: gzip(recipe.stream) }));

/** Every recipe that needs no other program. */
export const builtRecipes: Recipe[] = [
  ...gzipHeaderRecipes,
  ...gzipMemberRecipes,
  ...wrappedInGzip,
  ...gzipMisreadingRecipes,
  ...zlibRecipes,
  ...deflateRecipes,
  ...largeRecipes,
];
