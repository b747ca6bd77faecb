// The file of `--known`: ids that are expected to fail, one a line, with `*` for any text and `#` for comments.
import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';

interface Outcome {
  id: string;
  passed: boolean;
}

const HEADING = '# Vectors that are expected to fail: an id on each line, with * for any text.\n';

function patternOf(line: string): string {
  return line.replace(/#.*/s, '').trim();
}

function matches(pattern: string, id: string): boolean {
  const [first, ...parts] = pattern.split('*');
  const last = parts.pop();
  if (last === undefined) return id === first;
  if (!id.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    const found = id.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return id.slice(position).endsWith(last);
}

export class KnownFailures {
  private readonly patterns: string[];

  /** `leftOut` are the ids that `--only` keeps from running. A line that covers one of them may still be needed. */
  constructor(
    readonly text: string,
    private readonly leftOut: string[],
  ) {
    this.patterns = text.split('\n').map(patternOf).filter(Boolean);
  }

  includes(id: string): boolean {
    return this.patterns.some((pattern) => matches(pattern, id));
  }

  /** The lines whose vectors ran and all passed. */
  stale(results: Outcome[]): string[] {
    return this.patterns.filter((pattern) => {
      const own = results.filter(({ id }) => matches(pattern, id));
      return own.length > 0 && own.every(({ passed }) => passed) && !this.leftOut.some((id) => matches(pattern, id));
    });
  }

  /** Drops the stale lines and adds the new failures. Comments stay, and so do the lines for other runs. */
  updated(results: Outcome[]): KnownFailures {
    const stale = this.stale(results);
    const kept = this.text.split(/(?<=\n)/).filter((line) => !stale.includes(patternOf(line)));
    const added = results.filter(({ passed, id }) => !passed && !this.includes(id));
    const lineEnd = this.text.includes('\r\n') ? '\r\n' : '\n';
    const lines = [...kept, ...added.map(({ id }) => id)].filter(Boolean);
    return new KnownFailures(lines.map((line) => (line.endsWith('\n') ? line : line + lineEnd)).join(''), this.leftOut);
  }
}

export function readKnownFile(file: string, mayBeNew: boolean): string {
  if (mayBeNew && !existsSync(file)) return HEADING;
  const bytes = readFileSync(file);
  // Windows PowerShell writes UTF-16.
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** The file holds its owner's comments, so it is replaced whole or not at all. */
export function writeKnownFile(file: string, text: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, text);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
