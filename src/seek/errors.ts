import { withCode } from '../inflate/errors.js';
import { ZipException } from '../io/exceptions.js';

/** The error for an index that cannot be used. */
export function indexError(message: string, cause?: unknown): ZipException {
  return withCode(new ZipException(message, cause));
}

/** The error for any sign that a file is not the one that its index was made from. */
export function mismatchError(detail: string, cause?: unknown): ZipException {
  return indexError(`The file has changed since it was indexed, or the index is another file's: ${detail}`, cause);
}
