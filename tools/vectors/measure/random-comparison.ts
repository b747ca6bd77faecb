// Which faults make any difference at all: each faulty decoder beside the unchanged one, on random requests.
import { decode } from '../../../src/conformance/explain/index.js';
import type { Fault } from './faults.js';
import { randomRequest } from './random-requests.js';
import { findAndPromote } from './search.js';
import { isSame, type Subject, type Trace } from './subject.js';

const MAX_PASSES = 2e6;

export interface Witness {
  seed: number;
  /** Whether the unchanged decoder's own answer is one that the RFCs allow. */
  wasRight: boolean;
}

export class RandomComparison {
  readonly #subject: Subject;
  readonly #right: (Trace & Witness)[] = [];
  readonly #wrong: (Trace & Witness)[] = [];

  constructor(subject: Subject, count: number) {
    this.#subject = subject;
    for (let seed = 0; this.#right.length + this.#wrong.length < count; seed++) {
      const trace = subject.trace(randomRequest(seed), MAX_PASSES);
      if (!isAffordable(trace)) continue;
      const wasRight = isRight(trace);
      (wasRight ? this.#right : this.#wrong).push({ ...trace, seed, wasRight });
    }
    for (const traces of [this.#right, this.#wrong]) traces.sort((a, b) => a.passes - b.passes);
  }

  witnessOf(fault: Fault): Witness | null {
    const decoder = this.#subject.withFault(fault);
    const differs = (trace: Trace): boolean => !isSame(decoder(trace), trace.answer);
    const found = findAndPromote(this.#right, differs) ?? findAndPromote(this.#wrong, differs);
    return found ? { seed: found.seed, wasRight: found.wasRight } : null;
  }
}

/** fflate reads a block's header again for each piece of it, and never ends on some damaged input. */
function isAffordable({ answer, passes }: Trace): boolean {
  return answer !== 'hung' && passes < 100_000 + (answer === 'refused' ? 0 : 10 * answer.output.length);
}

function isRight({ request, answer }: Trace): boolean {
  const { verdict, output } = decode(request);
  return typeof answer === 'string' ? verdict !== 'accept' : verdict !== 'reject' && output.equals(answer.output);
}
