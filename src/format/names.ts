import { checkChoice } from '../io/options.js';

/** A format, by its name on the web: `'deflate'` is zlib. */
export type Format = 'gzip' | 'deflate' | 'deflate-raw';

export function checkFormat(value: Format): Format {
  return checkChoice('format', value, ['gzip', 'deflate', 'deflate-raw']);
}
