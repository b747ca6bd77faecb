// The kit as `jinflate-conformance --adapter --known` runs it: the runner's own cases, steps and judge, less the pipes.
import type { Request, Run } from '../../../src/conformance/program/program.js';
import { type Case, decoderSuite } from '../../../src/conformance/suites.js';
import { VECTOR_FOLDER, vectorSet } from '../../shared/vectors.js';
import type { Fault } from './faults.js';
import { findAndPromote } from './search.js';
import { type Answer, isSame, type Subject, type Trace } from './subject.js';

/** `rfc` lets a decoder skip gzip's checksums, for example, and `jdk` does not. */
const PROFILES = ['rfc', 'jdk'] as const;
const MAX_PASSES = 2e7;
/** Longer runs are left out, to save time. */
const MAX_CALLS = 5000;

const outputSizes = new Map(vectorSet.manifest.vectors.map(({ id, jdk }) => [id, jdk.size]));
const isQuick = (size: number, step: number): boolean => step === 0 || size / step <= MAX_CALLS;

interface Trial {
  /** One vector, as each profile judges it. */
  cases: Case[];
  /** Each with whether the unchanged decoder passes it, in each profile. */
  runs: { request: Request; trace: Trace; passed: boolean[] }[];
}

export class Kit {
  readonly #subject: Subject;
  readonly #trials: Trial[] = [];

  constructor(subject: Subject) {
    this.#subject = subject;
    for (const format of ['raw', 'zlib', 'gzip'] as const) {
      const suites = PROFILES.map((profile) => decoderSuite(VECTOR_FOLDER, format, { profile }).cases);
      for (const index of suites[0].keys()) {
        const cases = suites.map((suite) => suite[index]);
        const size = outputSizes.get(cases[0].description.id)!;
        const runs = [...cases[0].requests()]
          .filter(({ input, steps }) => isQuick(input.length, steps.input) && isQuick(size, steps.output))
          .filter(({ steps }) => subject.library.takesOutputStep || steps.output === 0)
          .map((request) => {
            const trace = subject.trace({ ...request, format, bytes: request.input }, MAX_PASSES);
            return { request, trace, passed: judge(cases, request, trace.answer) };
          });
        this.#trials.push({ cases, runs });
      }
    }
    const cost = ({ runs }: Trial): number => runs.reduce((sum, { trace }) => sum + trace.passes, 0);
    this.#trials.sort((a, b) => cost(a) - cost(b));
  }

  /** Whether a list of the unchanged decoder's failures no longer fits, in either profile. */
  shows(fault: Fault): boolean {
    const decoder = this.#subject.withFault(fault);
    const changes = ({ cases, runs }: Trial): boolean => {
      const before = PROFILES.map((_, profile) => runs.every(({ passed }) => passed[profile]));
      let after = PROFILES.map(() => true);
      for (const { request, trace, passed } of runs) {
        const answer = decoder(trace);
        const now = isSame(answer, trace.answer) ? passed : judge(cases, request, answer);
        after = after.map((passes, profile) => passes && now[profile]);
        if (before.some((passes, profile) => passes && !after[profile])) return true;
        if (!after.includes(true)) return false;
      }
      return after.some((passes, profile) => passes !== before[profile]);
    };
    return findAndPromote(this.#trials, changes) !== undefined;
  }
}

function judge(cases: Case[], request: Request, answer: Answer): boolean[] {
  return cases.map((each) => each.judge(request, asRun(answer)).passed);
}

function asRun(answer: Answer): Run {
  const empty = { output: Buffer.alloc(0), message: '' };
  if (answer === 'hung') return { ...empty, status: 'did not answer' };
  if (answer === 'refused') return { ...empty, status: 1, reply: 'error' };
  return { ...empty, status: 0, reply: 'ok', output: answer.output, used: answer.used < 0 ? undefined : answer.used };
}
