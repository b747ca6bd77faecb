import { createContext, Script } from 'node:vm';
import { mutate } from '../shared/mutate.js';
import { Random } from '../shared/random.js';
import { shrink } from './shrink.js';
import type { Target } from './target.js';

/** An input on which a target's check fails. */
export interface Finding {
  target: string;
  input: Uint8Array;
  /** Seeds the check's own choices, such as where to cut. */
  checkSeed: number;
  message: string;
}

/** A sample costs more to make than to check, so it is mutated many times over. */
const INPUTS_PER_SAMPLE = 100;
/** Mostly small, since faults are found by the input and not by the byte. The largest outgrow the window. */
const SCALES = [10, 10, 10, 30, 30, 30, 30, 30, 100, 100, 100, 100, 300, 300, 1000, 5000];

const WATCHED_CALL = new Script('work()');
const WATCHED_CONTEXT = createContext();

/** Returns false if `work` had to be stopped. Only a script's time limit can break into a loop that never yields. */
function finishesWithin(milliseconds: number, work: () => void): boolean {
  try {
    WATCHED_CALL.runInContext(Object.assign(WATCHED_CONTEXT, { work }), { timeout: milliseconds });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  }
}

/** The fuzzing of one target. The same seed gives the same inputs in the same order. */
export class Campaign {
  /** How many inputs got each verdict. */
  readonly tally = new Map<string, number>();
  inputCount = 0;
  readonly #random: Random;

  /** @param patience How many milliseconds a round may take before it counts as a hang. Shrinking gets as many. */
  constructor(
    readonly target: Target,
    seed: number,
    readonly patience = 30_000,
  ) {
    this.#random = new Random(seed);
  }

  /** Checks a new sample, and then mutations of it. Returns the first finding, shrunk. */
  round(): Finding | undefined {
    const { target } = this;
    const random = this.#random;
    const sample = target.sample(random, random.pick(SCALES));
    const suspect: Finding = { target: target.name, input: sample, checkSeed: 0, message: '' };
    const hasFinished = finishesWithin(this.patience, () => {
      for (let i = 0; i < INPUTS_PER_SAMPLE && !suspect.message; i++) {
        if (i > 0) suspect.input = mutate(random, random.oneIn(3) ? suspect.input : sample);
        suspect.checkSeed = random.below(2 ** 31);
        this.inputCount++;
        try {
          const verdict = target.check(suspect.input, new Random(suspect.checkSeed));
          this.tally.set(verdict, (this.tally.get(verdict) ?? 0) + 1);
        } catch (error) {
          suspect.message = String(error);
        }
      }
    });
    if (!hasFinished) return { ...suspect, message: `No answer in ${this.patience} ms` };
    return suspect.message ? this.#shrunk(suspect) : undefined;
  }

  #shrunk(finding: Finding): Finding {
    let smallest = finding;
    const stillFails = (input: Uint8Array): boolean => {
      try {
        this.target.check(input, new Random(finding.checkSeed));
        return false;
      } catch (error) {
        smallest = { ...finding, input, message: String(error) };
        return true;
      }
    };
    finishesWithin(this.patience, () => shrink(finding.input, stillFails));
    return smallest;
  }
}
