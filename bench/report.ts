import type { Timing } from './measure.js';

/** Prints a Markdown table under a heading. */
export function printTable(title: string, header: string[], rows: string[][]): void {
  const all = [header, header.map(() => '---'), ...rows];
  const widths = header.map((_, column) => Math.max(...all.map((row) => row[column].length)));
  const lines = all.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
  console.log(`\n## ${title}\n\n${lines.join('\n')}`);
}

export function times(ratio: number): string {
  return `${ratio.toFixed(2)}×`;
}

/** Two cells: a ratio, and its target if it has one. */
export function atLeast(ratio: number, target?: number): string[] {
  return [times(ratio), target ? `≥ ${target}×${ratio >= target ? '' : ' MISSED'}` : ''];
}

/** The headings of the cells that {@link compared} gives. */
export const COMPARISON = ['By the mean', 'By the best run', 'The lower', 'Target'];

/** Four cells: how many times as fast as a peer we are by each measure, the lower of the two, and its target. */
export function compared(ours: Timing, peer: Timing, target?: number): string[] {
  const ratios = [peer.mean / ours.mean, peer.best / ours.best];
  const lower = Math.min(...ratios);
  return [...ratios.map(times), ...atLeast(lower, target)];
}

/** Two cells: a figure, and its limit. */
export function atMost(value: number, limit: number, unit: string): string[] {
  return [`${value.toFixed(value < 20 ? 2 : 0)}${unit}`, `≤ ${limit}${unit}${value <= limit ? '' : ' MISSED'}`];
}

export function megabytesPerSecond(bytes: number, seconds: number): number {
  return bytes / seconds / 1e6;
}
