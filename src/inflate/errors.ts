import { EOFException, OutputLimitException, ZipException } from '../io/exceptions.js';

// The errors that the Java classes and the rest word alike.

export function truncatedDataError(): EOFException {
  return new EOFException('Unexpected end of ZLIB input stream');
}

export function outputLimitError(limit: number): OutputLimitException {
  return new OutputLimitException(`Output is longer than the limit of ${limit} bytes`);
}

export function trailingDataError(offset: number): ZipException {
  return new ZipException(`Trailing data at offset ${offset}`);
}
