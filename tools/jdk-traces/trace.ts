// A trace is text. Its first line holds the input; each line after it holds a call and what the JDK answered:
//
//   trace 17 eJxLBAAAYgBi
//   inflate b8 2 5 -> 1 e8b7be43
//   reset ->
//   inflate b8 2 7 -> !ArrayIndexOutOfBoundsException: Range [2, 2 + 7) out of bounds for length 8
//
// An argument is a whole number, `true`, `false`, `null`, `b8` (a new array of 8 bytes), `x6162` (bytes in hex) or
// `'text` (a string, URL-encoded). In an answer, bytes stand as their count and CRC-32.

/** What to play: an input, and the calls to make. */
export interface Script {
  data: Uint8Array;
  calls: string[];
}

export interface Step {
  call: string;
  answer: string;
}

/** A script with the JDK's answers. */
export interface Trace {
  seed: number;
  data: Uint8Array;
  steps: Step[];
}

/** The recorder's input, which is a trace with no answers. */
export function formatScript(seed: number, { data, calls }: Script): string {
  return [`trace ${seed} ${Buffer.from(data).toString('base64')}`, ...calls, ''].join('\n');
}

export function parseTraces(text: string): Trace[] {
  const traces: Trace[] = [];
  for (const line of text.split('\n').filter(Boolean)) {
    const [, seed, data] = /^trace (\d+) ?(.*)/.exec(line) ?? [];
    if (seed) {
      traces.push({ seed: Number(seed), data: Buffer.from(data, 'base64'), steps: [] });
    } else {
      const arrow = line.indexOf(' ->');
      traces[traces.length - 1].steps.push({ call: line.slice(0, arrow), answer: line.slice(arrow + ' -> '.length) });
    }
  }
  return traces;
}
