// What the runner asks of the program under test, which is a command or an adapter.
import type { Steps } from '../steps.js';

export interface Request {
  verb: 'decode' | 'encode' | 'encode-flush';
  input: Uint8Array;
  dictionary?: Uint8Array;
  steps: Steps;
}

/** How the program dealt with one request. */
export interface Run {
  /** A command's exit status; 0 for an adapter's `ok` and 1 for its `error`; or in words why there is none. */
  status: number | string;
  output: Buffer;
  /** Its standard error, or the message of an adapter's `error`. */
  message: string;
  /** The first word of an adapter's reply. */
  reply?: 'ok' | 'error';
  /** How many bytes of the input belong to the stream, if an adapter says. */
  used?: number;
}

export interface Program {
  /** Resolves to `undefined` if the program can't do what is asked. Rejects only if it cannot be started. */
  run(request: Request): Promise<Run | undefined>;
  close(): Promise<void>;
}

/** Far more than any vector holds, and little enough to stop a program that writes for ever. */
export const OUTPUT_LIMIT = 16 * 2 ** 20;
export const TOO_MUCH_OUTPUT = `more than ${OUTPUT_LIMIT / 2 ** 20} MiB`;

export function describeEnding({ status, reply }: Run): string {
  return reply ? `answered "${reply}"` : `exited with status ${status}`;
}
