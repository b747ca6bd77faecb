// BGZF (the SAM specification, §4.1) is gzip in small members, and ends with an empty one. Without that marker, a file
// that was cut between two members is still valid gzip, and nothing else shows the loss.
import type { GzipHeader } from '../../gzip/header.js';

export const END_MARKER = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');
export const NO_END_MARKER = 'the BGZF end marker is missing: the file may be cut short';

/** Whether the extra field has the subfield `BC`. Each has two bytes of id and two of length, and then its data. */
export function isBgzfHeader({ extra }: GzipHeader): boolean {
  for (let at = 0; extra && at + 4 <= extra.length; at += 4 + extra[at + 2] + 256 * extra[at + 3]) {
    if (String.fromCharCode(extra[at], extra[at + 1]) === 'BC') return true;
  }
  return false;
}
