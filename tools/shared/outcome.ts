import { strictEqual } from 'node:assert';

/** What a decoder made of an input. */
export interface Outcome {
  /** The output. After an error it is as much as the decoder shows, which may be none. */
  output: Uint8Array;
  /** An exception's name and message, such as `ZipException: invalid block type`. */
  error?: string;
  /** Where the compressed data ended, if there was no error. */
  bytesRead?: number;
}

export const TRUNCATED = 'EOFException: Unexpected end of ZLIB input stream';

/**
 * Words an error for an {@link Outcome}, without the one-call functions' guess at the format. One that has no message,
 * as in Java, is worded by its cause.
 */
export function describeError(error: unknown): string {
  const { name, message, cause } = error as Error;
  if (!message && cause) return describeError(cause);
  return `${name}: ${message.replace(/ \(the data looks like .*\)$/, '')}`;
}

/** Throws unless the two agree. After an error, one output need only be the start of the other. */
export function assertSameOutcome(api: string, actual: Outcome, expected: Outcome): void {
  const compare = (what: string, ours: unknown, theirs: unknown): void =>
    strictEqual(ours, theirs, `${api}: ${what} is ${ours}, and should be ${theirs}`);
  compare('the error', actual.error, expected.error);
  compare('the count of bytes read', actual.bytesRead, expected.bytesRead);
  if (!expected.error) compare("the output's length", actual.output.length, expected.output.length);
  const length = Math.min(actual.output.length, expected.output.length);
  if (Buffer.compare(actual.output.subarray(0, length), expected.output.subarray(0, length)) === 0) return;
  const offset = actual.output.findIndex((byte, i) => byte !== expected.output[i]);
  compare(`output byte ${offset}`, actual.output[offset], expected.output[offset]);
}

/** Throws unless the two agree, and also show the same bytes before an error. */
export function assertIdenticalOutcome(api: string, actual: Outcome, expected: Outcome): void {
  assertSameOutcome(api, actual, expected);
  assertSameOutcome(api, { output: actual.output }, { output: expected.output });
}
