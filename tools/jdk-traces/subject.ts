import type { Random } from '../shared/random.js';
import type { Player } from './player.js';
import type { Script, Step, Trace } from './trace.js';

/** A class under test. The JDK's side of it is `java/<name>Player.java`, and its traces `recorded/<name>.txt`. */
export interface Subject {
  name: string;
  /** How many traces are committed. */
  traceCount: number;
  /** How many of their answers {@link excuse} lets pass, if any. It is pinned, so that an excuse cannot widen unseen. */
  excusedCount?: number;
  /** Makes up an input and calls on it. `scale` bounds the input's size, roughly. */
  script(random: Random, scale: number): Script;
  player(data: Uint8Array): Player;
  /**
   * Asked when jinflate's answer is not the JDK's. Returns `'step'` if docs/jdk-differences.md allows that, or `'rest'`
   * if the two are also in different states from here on.
   */
  excuse?(step: Step, actual: string, earlier: Step[]): 'step' | 'rest' | undefined;
}

export interface Replay {
  /** How many answers were the JDK's. */
  matched: number;
  /** The first difference that has no excuse. */
  mismatch?: string;
}

/** Makes a trace's calls on jinflate, and compares the answers. */
export function replay(subject: Subject, { seed, data, steps }: Trace): Replay {
  const player = subject.player(data);
  let matched = 0;
  for (const [index, step] of steps.entries()) {
    const actual = player.answer(step.call);
    if (actual === step.answer) {
      matched++;
      continue;
    }
    const excuse = subject.excuse?.(step, actual, steps.slice(0, index));
    if (excuse === 'rest') break;
    if (excuse === 'step') continue;
    const place = `${subject.name}, trace ${seed}, call ${index + 1}`;
    return { matched, mismatch: `${place}: ${step.call} gave "${actual}", and on the JDK "${step.answer}"` };
  }
  return { matched };
}
