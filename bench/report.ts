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

/** Two cells: a ratio, and its target. */
export function atLeast(ratio: number, target: number): string[] {
  return [times(ratio), `≥ ${target}×${ratio >= target ? '' : ' MISSED'}`];
}

/** Two cells: a figure, and its limit. */
export function atMost(value: number, limit: number, unit: string): string[] {
  return [`${value.toFixed(value < 20 ? 2 : 0)}${unit}`, `≤ ${limit}${unit}${value <= limit ? '' : ' MISSED'}`];
}

export function megabytesPerSecond(bytes: number, seconds: number): number {
  return bytes / seconds / 1e6;
}
