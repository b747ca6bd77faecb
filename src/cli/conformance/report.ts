import type { Choice, Judgement } from './judge.js';
import type { Entry } from './manifest.js';

/** The outcome of one vector, as `--json` prints it. */
export type Result = Judgement &
  Pick<Entry, 'id' | 'file' | 'tests' | 'rfc'> & {
    /** The decoder's exit status; `null` if it crashed or was stopped. */
    status: number | null;
    /** The start of the decoder's standard error. */
    message: string;
  };

export interface Report {
  profile: string;
  format: string;
  command: string[];
  /** What each result's `file` is relative to. */
  folder: string;
  passed: number;
  failed: number;
  /** The ids of vectors that need a preset dictionary, which standard input cannot carry. */
  skipped: string[];
  results: Result[];
}

const CHOICES: Choice[] = ['accepted', 'warned', 'rejected'];
const LINE_WIDTH = 100;

/** A decoder's message may quote a vector, so its control characters must not reach the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function describeFailure(result: Result): string[] {
  if (result.passed) return [];
  const { id, tests, rfc, problem, firstWrongOffset, message } = result;
  const offset = firstWrongOffset === undefined ? '' : `; first wrong offset ${firstWrongOffset}`;
  const said = message ? [`  it said: ${printable(message.split(/\r?\n/)[0])}`] : [];
  return [`FAIL ${id}`, `  ${tests} (${rfc.section}: ${rfc.verdict})`, `  ${problem}${offset}`, ...said, ''];
}

function describeChoice(results: Result[], choice: Choice): string[] {
  const ids = results.filter((result) => result.passed && result.choice === choice).map(({ id }) => id);
  if (ids.length === 0) return [];
  const lines: string[] = [];
  for (const id of ids) {
    if (lines.length === 0 || lines[lines.length - 1].length + id.length >= LINE_WIDTH) lines.push(' ');
    lines[lines.length - 1] += ` ${id}`;
  }
  return [
    `Where the RFCs leave it open, the decoder ${choice === 'warned' ? 'warned of' : choice} ${ids.length}:`,
    ...lines,
    '',
  ];
}

/** The failures come last, where they are still on the screen. */
export function formatReport({ results, skipped, folder, passed, failed }: Report): string {
  const lines = [...CHOICES.flatMap((choice) => describeChoice(results, choice)), ...results.flatMap(describeFailure)];
  if (failed > 0) lines.push(`The vectors are in ${folder}`);
  if (skipped.length > 0) lines.push(`Skipped, for want of a way to pass a preset dictionary: ${skipped.length}`);
  return `${[...lines, `${passed} passed, ${failed} failed`].join('\n')}\n`;
}
