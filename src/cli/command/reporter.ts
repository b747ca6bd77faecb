import { type ByteString, printable } from './byte-string.js';
import { writeAll } from './descriptors.js';
import type { Verbosity } from './options.js';
import { Failure, OutputExists, Refusal } from './problems.js';

/** gzip's exit statuses. An error outranks a warning. */
export const enum ExitStatus {
  Success = 0,
  Error = 1,
  Warning = 2,
}

/** Writes to standard error, and keeps the exit status. */
export class Reporter {
  status = ExitStatus.Success;
  verbosity: Verbosity = 'normal';
  readonly #fd: number;

  constructor(fd: number) {
    this.#fd = fd;
  }

  error(message: ByteString): void {
    this.status = ExitStatus.Error;
    this.#complain(message);
  }

  warn(message: ByteString, isShown = this.verbosity !== 'quiet'): void {
    this.status ||= ExitStatus.Warning;
    if (isShown) this.#complain(message);
  }

  /** Reports what ended the work on one file. Anything else is a bug, and is thrown again. */
  report(problem: unknown): void {
    if (problem instanceof OutputExists) this.warn(problem.message, true);
    else if (problem instanceof Refusal) this.warn(problem.message);
    else if (problem instanceof Failure) this.error(problem.message);
    else throw problem;
  }

  /** Writes text as it is: names in it must have been made {@link printable}. */
  print(text: string): void {
    try {
      writeAll(this.#fd, Buffer.from(text));
    } catch {
      // There is nowhere left to say so, and the exit status still tells how the work went.
    }
  }

  #complain(message: ByteString): void {
    this.print(`jinflate: ${printable(message)}\n`);
  }
}
