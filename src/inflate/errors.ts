import { EOFException, OutputLimitException, ZipException } from '../io/exceptions.js';

// The errors that the Java classes and the rest word alike.

/**
 * Gives a fault in the data the `code` that `node:zlib` has for it, and adds `hint` to its message. The Java classes
 * throw theirs without either.
 */
export function withCode<T>(error: T, hint = ''): T {
  const isCut = error instanceof EOFException;
  if (isCut || error instanceof ZipException) {
    (error as { code?: string }).code ??= isCut ? 'Z_BUF_ERROR' : 'Z_DATA_ERROR';
    error.message += hint;
  }
  return error;
}

export function truncatedDataError(): EOFException {
  return new EOFException('Unexpected end of ZLIB input stream');
}

export function outputLimitError(limit: number): OutputLimitException {
  return new OutputLimitException(`Output is longer than the limit of ${limit} bytes`);
}

export function trailingDataError(offset: number): ZipException {
  return new ZipException(`Trailing data at offset ${offset}`);
}
