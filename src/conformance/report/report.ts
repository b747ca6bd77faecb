// The report as `--json` prints it. docs/conformance.md explains each field.
import type { Judgement } from '../judge.js';
import type { Options } from '../options.js';
import { uncaughtError } from '../program/messages.js';
import type { Request } from '../program/program.js';
import type { Description } from '../suites.js';
import type { KnownFailures } from './known.js';

export type Result = Description &
  Judgement & {
    /** `null` if the program was killed or stopped. */
    status: number | null;
    /** Its standard error, less the middle of a long one, or the message of an adapter's `error`. */
    message: string;
    /** What an adapter was asked when it failed. */
    request?: { verb: Request['verb']; inputStep: number; outputStep: number };
    /** The request failed right after the adapter had refused this vector, and passed when it was repeated. */
    onlyAfter?: string;
    /** What an encoder wrote, if it failed. */
    outputFile?: string;
    known?: true;
  };

export interface Outcomes {
  requests: number;
  skippedRequests: number;
  /** The ids of the cases whose requests were all skipped. */
  skipped: string[];
  results: Result[];
}

export interface Report extends Outcomes, Pick<Options, 'profile' | 'format' | 'command' | 'adapter' | 'encode'> {
  folder?: string;
  passed: number;
  failed: number;
  /** How many of the failures are in the `--known` file. */
  known: number;
  /** The lines of that file whose vectors all passed. */
  staleKnown: string[];
  /** Reasons not to trust the passes. */
  notes: string[];
}

const REFUSES_ALL = 'It refused everything that it was given, as a program that does not work at all would.';
const BREAKS_ON_ALL = 'It broke down on every vector, as a program that does not work at all would.';

export function makeReport(options: Options, outcomes: Outcomes, known: KnownFailures, folder?: string): Report {
  const { profile, format, command, adapter, encode } = options;
  const results = outcomes.results.map((result): Result => {
    return !result.passed && known.includes(result.id) ? { ...result, known: true } : result;
  });
  const passed = results.filter((result) => result.passed).length;
  return {
    profile,
    format,
    command,
    adapter,
    encode,
    folder,
    passed,
    failed: results.length - passed,
    known: results.filter((result) => result.known).length,
    staleKnown: known.stale(results),
    notes: notesOn(results, options),
    ...outcomes,
    results,
  };
}

function notesOn(results: Result[], { adapter, errorStatus }: Options): string[] {
  if (results.length > 0 && results.every(({ status }) => status === null)) return [BREAKS_ON_ALL];
  const succeeded = (result: Result): boolean => result.status === 0 || (result.passed && result.choice === 'warned');
  const refusals = results.filter((result) => {
    return result.status !== null && !succeeded(result) && result.status === (errorStatus ?? result.status);
  });
  const refusesAll = refusals.length > 0 && !results.some(succeeded);
  const passes = refusals.filter(({ passed }) => passed);
  return [...(refusesAll ? [REFUSES_ALL] : []), ...(adapter ? [] : noteHiddenCrashes(passes, errorStatus))];
}

function noteHiddenCrashes(refusals: Result[], errorStatus: number | undefined): string[] {
  const notes = [];
  if (refusals.length > 0 && errorStatus === undefined) {
    const statuses = [...new Set(refusals.map(({ status }) => status!))].sort((a, b) => a - b).join(', ');
    notes.push(`A crash can't be told from a refusal without --error-status. Taken for refusals: status ${statuses}.`);
  }
  const traces = refusals.filter(({ message }) => uncaughtError(message));
  if (traces.length > 0) {
    const [{ id, message }] = traces;
    notes.push(
      `A stack trace or a panic came with ${traces.length} of the refusals, so they can't be told from crashes. ` +
        `On ${id}: ${uncaughtError(message)}`,
    );
  }
  return notes;
}
