import type { Failure, Pass } from '../judge.js';
import { printable } from '../printable.js';
import { mainLine } from '../program/messages.js';
import type { Report, Result } from './report.js';

type Failed = Result & Failure;

const LINE_WIDTH = 100;
/** How many more ids a group of failures or warnings names. `--json` and `--junit` have them all. */
const MORE_IDS = 6;

const CHOICES: [verb: string, rest: string, applies: (pass: Pass) => boolean][] = [
  ['accepted', '', ({ choice, losesData }) => choice === 'accepted' && !losesData],
  ['warned of', '', ({ choice }) => choice === 'warned'],
  ['rejected', '', ({ choice }) => choice === 'rejected'],
  ['accepted', ' WITH LOST DATA', ({ losesData }) => losesData === true],
];

/** The failures come last, where they are still on the screen. */
export function formatReport(report: Report): string {
  const { results, staleKnown, notes } = report;
  const failures = results.filter((result): result is Failed => !result.passed && !result.known);
  const paragraphs = [
    ...describeChoices(results),
    ...describeWarnings(results),
    ...groupBySymptom(failures).map(describeGroup),
    ...staleKnown.map((line) => [`FAIL ${line}`, `  ${STALE_PROBLEM}`]),
    ...notes.map((note) => [`Note: ${note}`]),
    summarize(report),
  ];
  return `${paragraphs.map((lines) => lines.map(printable).join('\n')).join('\n\n')}\n`;
}

export const STALE_PROBLEM = 'listed as a known failure, but passes: remove the line, or run with --update-known';

function describeChoices(results: Result[]): string[][] {
  return CHOICES.flatMap(([verb, rest, applies]) => {
    const ids = results.filter((result) => result.passed && applies(result)).map(({ id }) => id);
    const heading = `Where the RFCs leave it open, the decoder ${verb} ${ids.length}${rest}:`;
    return ids.length > 0 ? [[heading, ...wrap(ids)]] : [];
  });
}

function describeWarnings(results: Result[]): string[][] {
  const warningsOf = (result: Result): string[] => (result.passed && result.warnings) || [];
  return [...new Set(results.flatMap(warningsOf))].map((warning) => [
    `WARNING ${warning}`,
    ...wrap(someIds(results.filter((result) => warningsOf(result).includes(warning)).sort(bySize))),
  ]);
}

function bySize(a: Result, b: Result): number {
  return a.size - b.size;
}

/** One bug tends to fail many vectors of one topic in one way. Groups, and each one's vectors, come smallest first. */
function groupBySymptom(failures: Failed[]): Failed[][] {
  const groups = new Map<string, Failed[]>();
  for (const failure of [...failures].sort(bySize)) {
    const key = `${failure.topic} ${circumstance(failure)} ${failure.problem.replace(/: ".*|\d+/gs, '')}`;
    groups.set(key, [...(groups.get(key) ?? []), failure]);
  }
  return [...groups.values()];
}

function circumstance({ request, onlyAfter }: Failed): string | undefined {
  if (onlyAfter) return 'only after an error';
  if (request?.verb === 'encode-flush') return 'with flushes';
  return request?.inputStep || request?.outputStep ? 'in pieces' : undefined;
}

function describeGroup([smallest, ...others]: Failed[]): string[] {
  const details = describeFailure(smallest).map((line) => `  ${line}`);
  if (others.length === 0) return [`FAIL ${smallest.id}`, ...details];
  const heading = `FAIL ${smallest.id}, and ${others.length} more like it (${smallest.topic})`;
  return [heading, ...details, ...wrap(['also:', ...someIds(others)])];
}

export function describeFailure(failure: Failed): string[] {
  const { tests, rfc, problem, firstWrongOffset, field, request, onlyAfter, message, outputFile } = failure;
  const when = circumstance(failure);
  const steps = `input step ${request?.inputStep}, output step ${request?.outputStep}`;
  const hasOffset = firstWrongOffset !== undefined;
  return [
    rfc ? `${tests} (${rfc.section}: ${rfc.verdict})` : tests,
    hasOffset ? `${problem}; first wrong offset ${firstWrongOffset}` : problem,
    field && `${hasOffset ? 'that byte comes from' : 'the fault'}: ${field}`,
    when && `${when}: ${onlyAfter ? `it had just refused ${onlyAfter}` : steps}`,
    message && `it said: ${mainLine(message)}`,
    outputFile && `it wrote: ${outputFile}`,
  ].filter((line): line is string => Boolean(line));
}

function summarize(report: Report): string[] {
  const { adapter, encode, folder, requests, skippedRequests, skipped, passed, failed, known } = report;
  const lines = [];
  if (failed > known)
    lines.push(`The ${encode ? 'inputs that failed, and their outputs,' : 'vectors'} are in ${folder}`);
  if (adapter && skippedRequests > 0) {
    const vectors = skipped.length > 0 ? `, and with them ${skipped.length} of the vectors` : '';
    lines.push(`The adapter skipped ${skippedRequests} of ${requests} requests${vectors}`);
  } else if (skipped.length > 0) {
    lines.push(`Skipped, for want of a way to pass a preset dictionary: ${skipped.length}`);
  }
  if (known > 0) lines.push(`Known failures: ${known}. New failures: ${failed - known}`);
  return [...lines, `${passed} passed, ${failed} failed`];
}

function someIds(results: Result[]): string[] {
  const ids = results.slice(0, MORE_IDS).map(({ id }) => id);
  return results.length > MORE_IDS ? [...ids, `and ${results.length - MORE_IDS} more`] : ids;
}

/** Indented lines. */
function wrap(words: string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length === 0 || lines[lines.length - 1].length + word.length >= LINE_WIDTH) lines.push(' ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}
