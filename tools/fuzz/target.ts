import type { Random } from '../shared/random.js';

/** A parser to fuzz. */
export interface Target {
  name: string;
  /** A valid input to mutate. `scale` bounds its size, roughly. */
  sample(random: Random, scale: number): Uint8Array;
  /**
   * Gives an input to jinflate and to an oracle, and throws if they disagree. Returns a short verdict, such as `'ok'`
   * or an error's message, for the tally. All its choices must come from `random`, so that a finding can be shrunk.
   */
  check(input: Uint8Array, random: Random): string | Promise<string>;
}
