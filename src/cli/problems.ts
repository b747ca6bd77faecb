import { outputLimitError } from '../inflate/errors.js';
import { reasonOf } from '../node/system-calls.js';
import type { ByteString } from './byte-string.js';

// The message of each of these is a ByteString, since it holds a file's name.

/** Stops the work on one file, with exit status 1. */
export class Failure extends Error {}

/** Passes over one file, with exit status 2. */
export class Refusal extends Error {}

/** A refusal that `-q` does not hide, since the file under the output's name is not what the user will take it for. */
export class OutputExists extends Refusal {
  constructor(path: ByteString) {
    super(`${path} already exists; not overwritten`);
  }
}

/** Passes over one file, with no effect on the exit status. */
export class Notice extends Error {}

/** Stops the command before it starts. */
export class UsageError extends Error {}

/** The name of a system call's error, such as `ENOENT`, also when it is the cause of a {@link Failure}. */
export function codeOf(error: unknown): string | undefined {
  return ((error instanceof Failure ? error.cause : error) as NodeJS.ErrnoException | undefined)?.code;
}

/** A system call's error as a {@link Failure} that names the file. Any other error stays as it is. */
export function failureOf(name: ByteString, cause: unknown): unknown {
  const isSystemError = (cause as NodeJS.ErrnoException).errno !== undefined;
  return isSystemError ? new Failure(`${name}: ${reasonOf(cause)}`, { cause }) : cause;
}

export function outputLimitFailure(name: ByteString, limit: number): Failure {
  return new Failure(`${name}: ${outputLimitError(limit).message}`);
}

/** Makes system calls on the file `name`, and turns their error into a {@link Failure} that names it. */
export function onFile<T>(name: ByteString, calls: () => T): T {
  try {
    return calls();
  } catch (cause) {
    throw failureOf(name, cause);
  }
}

/** Makes system calls that may fail with one of `codes`, and tells whether they succeeded. */
export function tolerating(codes: readonly string[], calls: () => void): boolean {
  try {
    calls();
    return true;
  } catch (error) {
    if (!codes.includes(codeOf(error) ?? '')) throw error;
    return false;
  }
}
