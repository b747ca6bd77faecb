// Zip's parsers do no I/O. Each is a generator that yields what it wants and is sent the bytes, so one parser serves
// the synchronous readers and the asynchronous ones. Fewer bytes than it wanted mean that the input has ended.
import { describeData } from '../../codec/sniff.js';
import { ZipException } from '../../io/exceptions.js';

export interface Range {
  readonly position: number;
  readonly length: number;
  /** If reading is likely to go on from here in order: how far. A remote source can then be asked once for it all. */
  readonly runEnd?: number;
}

/** Reads an archive by position. */
export type RangeParser<Result> = Generator<Range, Result, Uint8Array>;

/** Reads an archive from front to back. It yields a count of bytes to read, or bytes to put back. */
export type StreamParser<Result> = Generator<number | Uint8Array, Result, Uint8Array>;

/** Runs a parser whose requests can be answered at once. */
export function runParser<Request, Result>(
  parser: Generator<Request, Result, Uint8Array>,
  answer: (request: Request) => Uint8Array,
): Result {
  let step = parser.next();
  while (!step.done) step = parser.next(answer(step.value));
  return step.value;
}

/** The error for data that starts with `head` and has turned out to be no archive. */
export function notZipError(head: Uint8Array, otherwise: string): ZipException {
  const format = describeData(head);
  return new ZipException(
    `Not a zip archive: ${format && format !== 'a zip archive' ? `it looks like ${format}` : otherwise}`,
  );
}
