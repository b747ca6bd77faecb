import { mutate } from '../shared/mutate.js';
import { Random } from '../shared/random.js';
import { shrink } from './shrink.js';
import type { Target } from './target.js';
import { finishesWithin, type Work } from './watchdog.js';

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

type Result = { verdict: string } | { message: string };

function* attempt(target: Target, input: Uint8Array, seed: number): Work<Result> {
  let result!: Result;
  const pass = (verdict: string): Result => (result = { verdict });
  const fail = (error: unknown): Result => (result = { message: String(error) });
  try {
    const answer = target.check(input, new Random(seed));
    if (typeof answer === 'string') pass(answer);
    else yield answer.then(pass, fail);
  } catch (error) {
    fail(error);
  }
  return result;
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
  async round(): Promise<Finding | undefined> {
    const sample = this.target.sample(this.#random, this.#random.pick(SCALES));
    const suspect: Finding = { target: this.target.name, input: sample, checkSeed: 0, message: '' };
    if (!(await finishesWithin(this.patience, this.#search(sample, suspect)))) {
      return { ...suspect, message: `No answer in ${this.patience} ms` };
    }
    if (!suspect.message) return undefined;
    await finishesWithin(this.patience, this.#shrink(suspect));
    return suspect;
  }

  /** Keeps `suspect` up to date, since it may be stopped at any moment. */
  *#search(sample: Uint8Array, suspect: Finding): Work {
    const random = this.#random;
    for (let i = 0; i < INPUTS_PER_SAMPLE && !suspect.message; i++) {
      if (i > 0) suspect.input = mutate(random, random.oneIn(3) ? suspect.input : sample);
      suspect.checkSeed = random.below(2 ** 31);
      this.inputCount++;
      const result = yield* attempt(this.target, suspect.input, suspect.checkSeed);
      if ('message' in result) suspect.message = result.message;
      else this.tally.set(result.verdict, (this.tally.get(result.verdict) ?? 0) + 1);
    }
  }

  *#shrink(finding: Finding): Work {
    const candidates = shrink(finding.input);
    for (let next = candidates.next(); !next.done;) {
      const result = yield* attempt(this.target, next.value, finding.checkSeed);
      if ('message' in result) Object.assign(finding, { input: next.value, message: result.message });
      next = candidates.next('message' in result);
    }
  }
}
