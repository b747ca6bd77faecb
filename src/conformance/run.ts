// Runs cases on the program under test.
import { beforeDying, stopCatchingSignals } from '../node/signals.js';
import type { Pass } from './judge.js';
import type { Options } from './options.js';
import { Adapter } from './program/adapter.js';
import { killChildren } from './program/child.js';
import { Command } from './program/command.js';
import type { Program, Request, Run } from './program/program.js';
import type { Outcomes, Result } from './report/report.js';
import type { Case } from './suites.js';

/** Runs `options.jobs` cases at a time, and gives their results in the order of `cases`. */
export async function runCases(cases: Case[], options: Options, onResult: (result: Result) => void): Promise<Outcomes> {
  const results = new Map<Case, Result>();
  const queue = (options.adapter ? alternate(cases) : cases).values();
  const jobs = Array.from({ length: Math.min(options.jobs, cases.length) }, () => new Job(options));
  const work = async (job: Job): Promise<void> => {
    try {
      for (const next of queue) {
        const result = await job.runCase(next);
        if (!result) continue;
        results.set(next, result);
        onResult(result);
      }
    } finally {
      await job.program.close();
    }
  };

  beforeDying(killChildren);
  const endings = await Promise.allSettled(jobs.map(work));
  await stopCatchingSignals();
  for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
  return {
    requests: jobs.reduce((sum, job) => sum + job.requests, 0),
    skippedRequests: jobs.reduce((sum, job) => sum + job.skippedRequests, 0),
    skipped: cases.filter((next) => !results.has(next)).map(({ description }) => description.id),
    results: cases.flatMap((next) => results.get(next) ?? []),
  };
}

/** Follows each case that may be refused with one that may not, which shows whatever an error has left behind. */
function alternate(cases: Case[]): Case[] {
  const valid = cases.filter(({ mustSucceed }) => mustSucceed);
  const others = cases.filter(({ mustSucceed }) => !mustSucceed);
  return [
    ...others.flatMap((other, index) => [other, ...valid.slice(index, index + 1)]),
    ...valid.slice(others.length),
  ];
}

/** Runs one case after another. */
class Job {
  readonly program: Program;
  requests = 0;
  skippedRequests = 0;
  private readonly isAdapter: boolean;
  /** The id of the case that an adapter refused in its latest reply. */
  private justRefused?: string;

  constructor({ adapter, command, timeoutSeconds, format }: Options) {
    this.isAdapter = adapter;
    this.program = adapter ? new Adapter(command, timeoutSeconds, format) : new Command(command, timeoutSeconds);
  }

  /** Stops at the first request that fails. Resolves to `undefined` if all were skipped. */
  async runCase(next: Case): Promise<Result | undefined> {
    let result: (Result & Pass) | undefined;
    for (const request of next.requests()) {
      const latest = await this.runRequest(next, request);
      if (latest && !latest.passed) return latest;
      if (latest) result = result ? merge(result, latest) : latest;
      if (!this.isAdapter) break;
    }
    return result;
  }

  private async runRequest(next: Case, request: Request): Promise<Result | undefined> {
    const after = this.justRefused;
    const run = await this.ask(next, request);
    if (!run) return undefined;
    const status = typeof run.status === 'number' ? run.status : null;
    const result: Result = { ...next.description, ...next.judge(request, run), status, message: run.message };
    if (result.passed || !this.isAdapter) return result;

    result.request = { verb: request.verb, inputStep: request.steps.input, outputStep: request.steps.output };
    if (after && run.reply) {
      const again = await this.ask(next, request);
      if (again && next.judge(request, again).passed) result.onlyAfter = after;
    }
    return result;
  }

  private async ask({ description }: Case, request: Request): Promise<Run | undefined> {
    const run = await this.program.run(request);
    this.requests++;
    if (run) this.justRefused = run.reply === 'error' ? description.id : undefined;
    else this.skippedRequests++;
    return run;
  }
}

/** The first run speaks for the case, unless only a later one lost data. Warnings add up. */
function merge<Passed extends Pass>(earlier: Passed, later: Passed): Passed {
  if (later.losesData) return later;
  if (!later.warnings) return earlier;
  return { ...earlier, warnings: [...new Set([...(earlier.warnings ?? []), ...later.warnings])] };
}
