import { checkAttached } from '../io/arguments.js';
import { allocate } from '../io/bytes.js';

/** How much is copied between two chances to pause. Into fresh memory, it takes about a millisecond. */
const STEP = 2 ** 20;

/** Joins pieces into a new array that fills its own `ArrayBuffer`, and gives `job` chances to pause meanwhile. */
export async function joinInTurns(
  pieces: readonly Uint8Array[],
  job: { pause(): Promise<void> },
): Promise<Uint8Array<ArrayBuffer>> {
  const lengths = pieces.map(({ length }) => length);
  const whole = allocate(lengths.reduce((sum, length) => sum + length, 0));
  let position = 0;
  let nextPause = STEP;
  for (const [index, piece] of pieces.entries()) {
    const length = lengths[index];
    for (let start = 0; start < length; start += STEP) {
      const end = Math.min(start + STEP, length);
      checkAttached(piece, end);
      whole.set(end - start === piece.length ? piece : piece.subarray(start, end), position);
      position += end - start;
      if (position < nextPause) continue;
      nextPause = position + STEP;
      await job.pause();
    }
  }
  return whole;
}
