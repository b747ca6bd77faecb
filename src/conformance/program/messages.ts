// What the program under test says on its standard error.

/** How many characters are kept at each end of a long text. Python names its error last, and most others first. */
const KEPT_LENGTH = 2000;

/** The start and the end of a text of any length. */
export class Transcript {
  #text = '';

  add(text: string): void {
    const all = this.#text + text;
    this.#text = all.length > 2 * KEPT_LENGTH ? `${all.slice(0, KEPT_LENGTH)}\n…\n${all.slice(-KEPT_LENGTH)}` : all;
  }

  /** Returns the text so far, and forgets it. */
  take(): string {
    const text = this.#text.trim();
    this.#text = '';
    return text;
  }
}

/** How runtimes report an error that nothing caught. The group is the line that names it. */
const UNCAUGHT_ERRORS = [
  // Python: the line after the last frame
  /^ {2}File ".*\n(?: .*\n)*(\S.*)(?![^]*^ {2}File ")/m,
  // Rust, whose message is on the next line
  /^(thread .* panicked at (?:.*:\n)?.*)/m,
  // Java, .NET and Go
  /^((?:Exception in thread |Unhandled exception|panic: ).*)/m,
  // JavaScript: the line before the first frame
  /^(\S.*)\n\s+at .*:\d+/m,
  // The sanitizers of C compilers
  /^(.*(?:ERROR: \w+Sanitizer|: runtime error: ).*)/m,
];

/** The line that names an uncaught error, if the text holds a stack trace or a panic. */
export function uncaughtError(message: string): string | undefined {
  const text = message.replaceAll('\r\n', '\n');
  const line = UNCAUGHT_ERRORS.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  return line?.replace('\n', ' ');
}

/** The one line of a message that is most worth showing. */
export function mainLine(message: string): string {
  const lines = message.split(/\r?\n/);
  return uncaughtError(message) ?? lines.find((line) => /(error|exception)\b/i.test(line)) ?? lines[0];
}
