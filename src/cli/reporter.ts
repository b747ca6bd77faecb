import { setTimeout as sleep } from 'node:timers/promises';
import { type ByteString, printable } from './byte-string.js';
import { writeInBackground } from './descriptors.js';
import type { Verbosity } from './options.js';
import { Failure, Notice, OutputExists, Refusal } from './problems.js';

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

  async error(message: ByteString): Promise<void> {
    this.status = ExitStatus.Error;
    await this.#say(message);
  }

  async warn(message: ByteString, isShown = this.verbosity !== 'quiet'): Promise<void> {
    this.status ||= ExitStatus.Warning;
    if (isShown) await this.#say(message);
  }

  /** Says something that has no effect on the exit status. */
  async note(message: ByteString): Promise<void> {
    if (this.verbosity !== 'quiet') await this.#say(message);
  }

  /** Reports what ended the work on one file. Anything else is a bug, and is thrown again. */
  report(problem: unknown): Promise<void> {
    if (problem instanceof OutputExists) return this.warn(problem.message, true);
    if (problem instanceof Refusal) return this.warn(problem.message);
    if (problem instanceof Notice) return this.note(problem.message);
    if (problem instanceof Failure) return this.error(problem.message);
    throw problem;
  }

  /**
   * Writes text as it is: names in it must have been made {@link printable}. Standard error may be a full pipe or a
   * stopped terminal, so the write leaves the event loop free to deliver signals.
   */
  async print(text: string): Promise<void> {
    try {
      for (let rest = Buffer.from(text); rest.length > 0;) {
        rest = rest.subarray(await writeInBackground(this.#fd, rest));
        if (rest.length > 0) await sleep(1);
      }
    } catch {
      // There is nowhere left to say so, and the exit status still tells how the work went.
    }
  }

  #say(message: ByteString): Promise<void> {
    return this.print(`jinflate: ${printable(message)}\n`);
  }
}
