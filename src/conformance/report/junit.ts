import { printable } from '../printable.js';
import type { Report, Result } from './report.js';
import { describeFailure, STALE_PROBLEM } from './text.js';

/** `printable` leaves no character that XML forbids. */
function escape(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escape(String(value))}"`);
  return `<${name}${pairs.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

function textOf(lines: string[]): string {
  return lines.map(escape).join('\n');
}

function remarks(lines: string[]): string {
  return lines.length > 0 ? element('system-out', {}, textOf(lines)) : '';
}

function outcomeOf(result: Result): string {
  if (result.passed) {
    const choice = result.choice ? [`${result.choice}${result.losesData ? ' with lost data' : ''}`] : [];
    return remarks([...choice, ...(result.warnings ?? [])]);
  }
  // CI servers have no outcome for an expected failure, and by custom show it as skipped.
  if (result.known) return element('skipped', { message: `known failure: ${result.problem}` });
  return element('failure', { message: result.problem }, textOf(describeFailure(result)));
}

/** One test case for each vector, and one for each stale line of the known failures. */
export function formatJunit({ format, encode, results, skipped, staleKnown, notes, failed, known }: Report): string {
  const name = `jinflate-conformance ${encode ? 'encode' : 'decode'} ${format}`;
  const testCase = (id: string, topic: string, outcome: string): string =>
    element('testcase', { name: id, classname: `${format}.${topic}` }, outcome);
  const cases = [
    ...results.map((result) => testCase(result.id, result.topic, outcomeOf(result))),
    ...skipped.map((id) => testCase(id, 'skipped', element('skipped', { message: 'the program cannot run it' }))),
    ...staleKnown.map((line) => testCase(line, 'known failures', element('failure', { message: STALE_PROBLEM }))),
  ];
  const counts = { tests: cases.length, failures: failed - known + staleKnown.length, errors: 0 };
  const content = `\n${cases.join('\n')}\n${remarks(notes)}`;
  const suite = element('testsuite', { name, ...counts, skipped: skipped.length + known }, content);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', counts, `\n${suite}\n`)}\n`;
}
