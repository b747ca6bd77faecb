// The parts that scripts are made of.
import { mutate } from '../shared/mutate.js';
import type { Random } from '../shared/random.js';
import { DICTIONARY } from '../shared/samples.js';

export const SET_DICTIONARY = `setDictionary x${DICTIONARY.toString('hex')}`;

/** Damages one input in three. */
export function perhapsDamaged(random: Random, data: Buffer): Buffer {
  return random.oneIn(3) ? mutate(random, data) : data;
}

/** Array arguments that are null or out of range. */
export function badRange(random: Random): string {
  return random.pick(['null', 'null 0 0', 'b4 -1 2', 'b4 1 -1', 'b4 2 3', 'b4 5 0', 'b4 1 2147483647']);
}

/** Array arguments for output: now and then empty, or just the size of the `total` that is expected. */
export function outputRange(random: Random, total: number): string {
  const length = random.oneIn(12) ? 0 : random.oneIn(8) ? total : random.size(total + 300);
  const offset = random.below(4);
  return random.oneIn(2) ? `b${length}` : `b${offset + length + random.below(3)} ${offset} ${length}`;
}

/** Sets up a {@link ScriptedSource}. */
export function sourceCall(random: Random, stalls = false, failAt = -1): string {
  return `source ${random.oneIn(3) ? 1_000_000 : random.size(600)} ${stalls} ${failAt}`;
}

/** A stream's buffer size, which is rarely illegal. */
export function bufferSize(random: Random): number {
  return random.oneIn(40) ? random.pick([0, -1]) : random.oneIn(3) ? 512 : random.size(2000);
}

/** Any call of `InputStream` but `close`, on a stream that holds `total` bytes. */
export function streamCall(random: Random, total: number): string {
  if (random.oneIn(2)) return `read ${outputRange(random, total)}`;
  if (random.oneIn(2)) return random.pick(['read', 'available', 'sourcePosition']);
  const count = random.oneIn(4) ? random.pick([0, -1]) : random.size(total + 2);
  return random.pick([
    `skip ${count}`,
    `skipNBytes ${count}`,
    `readNBytes ${count}`,
    `readNBytes b${Math.abs(count) + 1} 1 ${count}`,
    `read ${badRange(random)}`,
    random.pick(['mark 9', 'reset', 'markSupported', 'skip 9007199254740991']),
  ]);
}

/** A stream's life: `someCall`s, mostly to the end and beyond, then `close` and calls after that. */
export function streamLife(random: Random, someCall: () => string): string[] {
  const several = (max: number): string[] => Array.from({ length: random.between(1, max) }, someCall);
  const toTheEnd = random.oneIn(8) ? [] : ['readAllBytes', 'available', 'sourcePosition', ...several(3)];
  const closing = random.oneIn(2) ? [] : ['close', ...several(3), 'close'];
  return [...several(20), ...toTheEnd, ...closing, 'sourceCloseCount'];
}
