import { Random } from '../../../tools/shared/random.js';
import { assertIdenticalOutcome } from '../../../tools/shared/outcome.js';
import {
  blockyData,
  callOutcome,
  shuffledPool,
  tinyPlan,
  webStreamOutcome,
} from '../../../tools/shared/tiny-pieces.js';

/** In small blocks, it takes about 9 KB. */
export const PLAIN = blockyData(new Random(1), 60_000);

/**
 * Decodes in pieces of `length` bytes, by a function and by a stream, and holds each against its namesake. Returns the
 * stream's outcome, and the function's tally of guesses.
 */
export async function inPieces(format, input, { length = 500, threads = 3, tuning = {}, ...options } = {}) {
  const pool = shuffledPool(new Random(input.length), threads);
  const plan = tinyPlan(length, tuning);
  const called = await callOutcome(format, input, options, { pool, plan });
  assertIdenticalOutcome('function', called, await callOutcome(format, input, options));
  const chunkLength = 3 * length + 1;
  const streamed = await webStreamOutcome(format, input, options, chunkLength, {
    pool,
    plan: tinyPlan(length, tuning),
  });
  assertIdenticalOutcome('stream', streamed, await webStreamOutcome(format, input, options, chunkLength));
  await pool.close();
  return { ...streamed, ...plan.tally };
}
